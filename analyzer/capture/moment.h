/* A point in a capture, as the user gives it. */
#pragma once

#include "analyzer/capture/frame.h"

typedef enum {
    MOMENT_END,
    MOMENT_FRAME,
    MOMENT_TIME,
    MOMENT_TIME_OF_DAY,
    MOMENT_OFFSET
} MomentKind;

typedef struct {
    MomentKind kind;
    uint32_t frame;
    Time time;
    bool names_zone;
    bool anchored;
    Time start; /* the first frame's time */
} Moment;

/* Accepts "frame:N", "+" and a duration, an ISO 8601 date and time, or a time of day. A time that
 * names no zone is in the one that times are shown in. */
bool moment_from_text(const char *text, Moment *moment, GError **error);

/* Call with the first frame's time. Later calls change nothing. */
void moment_anchor(Moment *moment, Time start);

/* When an anchored moment is, on the steady clock, while the timestamps are this far ahead of that.
 * TIME_LIMIT for one that is no time. */
Time moment_time(const Moment *moment, Time clock_offset);

/* True if the frame comes after an anchored moment. */
bool moment_is_before(const Moment *moment, const Frame *frame, Time clock_offset);
