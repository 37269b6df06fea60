#include "analyzer/live/replay.h"

Replay *replay_open(const char *const *paths, double speed, GError **error)
{
    Merge *merge = merge_open(paths, error);
    if (!merge) {
        return NULL;
    }
    Replay *replay = g_new(Replay, 1);
    *replay = (Replay){.merge = merge, .speed = speed};
    replay_advance(replay);
    replay->first_time = replay->next.time;
    return replay;
}

void replay_close(Replay *replay)
{
    merge_close(replay->merge);
    g_free(replay);
}

Time replay_time(const Replay *replay, Time now)
{
    const double elapsed = (double)(now - replay->started) * replay->speed;
    const bool due = replay->speed == 0 || !replay->next.timed ||
                     elapsed >= (double)(replay->next.time - replay->first_time);
    return due ? replay->next.time : replay->first_time + (Time)elapsed;
}

Time replay_wait(const Replay *replay, Time now)
{
    const Time ahead = replay->next.time - replay_time(replay, now);
    return ahead > 0 ? (Time)MIN((double)ahead / replay->speed + 1, (double)SECOND) : 0;
}

void replay_advance(Replay *replay)
{
    Frame frame;
    replay->has_next = merge_next(replay->merge, &frame);
    replay->next = replay->has_next ? frame : replay->next;
}
