#include "analyzer/monitor/replay.h"

Replay *replay_open(Analysis *analysis, const char *const *paths, double speed, GError **error)
{
    if (!analysis_open(analysis, paths, error)) {
        return NULL;
    }
    Replay *replay = g_new(Replay, 1);
    *replay = (Replay){.analysis = analysis, .speed = speed};
    replay_advance(replay);
    replay->first_time = replay->next.frame.time;
    return replay;
}

Time replay_time(const Replay *replay, Time now)
{
    const double elapsed = (double)(now - replay->started) * replay->speed;
    const bool due = replay->speed == 0 || !replay->next.frame.timed ||
                     elapsed >= (double)(replay->next.frame.time - replay->first_time);
    return due ? replay->next.frame.time : replay->first_time + (Time)elapsed;
}

Time replay_wait(const Replay *replay, Time now)
{
    const Time ahead = replay->next.frame.time - replay_time(replay, now);
    return ahead > 0 ? (Time)MIN((double)ahead / replay->speed + 1, (double)SECOND) : 0;
}

void replay_advance(Replay *replay)
{
    const SteadyFrame *next = analysis_next(replay->analysis);
    replay->has_next = next != NULL;
    if (next) {
        replay->next = *next;
        replay->first_time += next->jump.silence;
        analysis_follow_jump(replay->analysis, next, next->frame.time);
    }
}
