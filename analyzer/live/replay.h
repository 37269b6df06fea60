/* Capture files, played at the pace at which they were made, or faster. */
#pragma once

#include "analyzer/capture/files/merge.h"

typedef struct {
    Merge *merge;
    double speed; /* 0: as fast as it can be read */
    Frame next;
    bool has_next;
    Time first_time; /* on the capture's clock */
    Time started;    /* on ours: when the first frame is due, which the caller sets */
} Replay;

Replay *replay_open(const char *const *paths, double speed, GError **error);
void replay_close(Replay *replay);

/* How long until `next` is due; 0 or less once it is. */
Time replay_wait(const Replay *replay, Time now);

/* The capture's clock at this moment of ours, which never passes `next`. */
Time replay_time(const Replay *replay, Time now);

void replay_advance(Replay *replay);
