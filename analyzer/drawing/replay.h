/* Reads the captures again: to find where the network changed, and to record its state there. */
#pragma once

#include "analyzer/drawing/film.h"

typedef struct {
    Film *film;
    guint steps;
    guint steps_without_limit;
} Replay;

/* `paths` are the files that the report was made from. Its state is the last step. */
bool replay_run(Replay *replay, const Report *report, const char *const *paths, GError **error);
void replay_clear(Replay *replay);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Replay, replay_clear)
