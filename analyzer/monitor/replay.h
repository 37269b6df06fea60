/* Capture files, played at the pace at which they were made, or faster. */
#pragma once

#include "analyzer/pipeline/analysis.h"

typedef struct {
    Analysis *analysis;
    double speed; /* 0: as fast as it can be read */
    SteadyFrame next;
    bool has_next;
    Time first_time; /* on the capture's clock */
    Time started;    /* on ours: when the first frame is due, which the caller sets */
} Replay;

/* The analysis reads the files, and must have each frame before the replay advances. */
Replay *replay_open(Analysis *analysis, const char *const *paths, double speed, GError **error);

/* How long until `next` is due; 0 or less once it is. */
Time replay_wait(const Replay *replay, Time now);

/* The capture's clock at this moment of ours, which never passes `next`. */
Time replay_time(const Replay *replay, Time now);

/* A gap in the recording takes no time to play. */
void replay_advance(Replay *replay);
