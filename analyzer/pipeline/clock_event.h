/* What was found wrong with the monitors' clocks and hearing, and done about it. */
#pragma once

#include "analyzer/base/json.h"

typedef enum {
    CLOCK_OFFSET, /* a file was moved to agree with another */
    CLOCK_STEP,
    CLOCK_GAP,    /* routers sent frames, and none was recorded */
    CLOCK_SILENCE /* nothing was recorded, and nothing shows why */
} ClockEventKind;

typedef struct {
    ClockEventKind kind;
    Time size;        /* of an offset or step, negative for backwards */
    Time final_size;  /* of an offset, at the end of the file */
    bool by_relays;   /* of an offset: it is an estimate, since the files share no frames */
    uint32_t frame;   /* the first after it; 0 for an offset */
    Time time;        /* that frame's timestamp */
    const char *name; /* of the file that was moved, or the one channel with a gap; or NULL */
} ClockEvent;

typedef struct {
    GArray *kept; /* ClockEvent */
    uint64_t count;
} ClockEvents;

ClockEvents clock_events_new(void);
void clock_events_clear(ClockEvents *events);

/* The event's name must outlive the list. */
void clock_events_add(ClockEvents *events, ClockEvent event);

/* By how much the clock was stepped after this frame. */
Time clock_events_steps_after(const ClockEvents *events, uint32_t frame);

char *clock_event_message(const ClockEvent *event);

/* Adds a line for each, which the array must free. */
void clock_events_describe(const ClockEvents *events, GPtrArray *lines);
json_t *clock_events_json(const ClockEvents *events);
