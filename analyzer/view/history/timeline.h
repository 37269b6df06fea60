/* Turns the model's changing state into a series of events, by comparing it with what it was. */
#pragma once

#include "analyzer/view/history/change.h"

typedef struct Timeline Timeline;

/* Free it before the network. */
Timeline *timeline_new(const Network *network, SpfOptions spf, ChangeHandler *handler,
                       void *context);
void timeline_free(Timeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Timeline, timeline_free)

/* Call after each packet, and with NULL after time has passed. All routes cost about the square of
 * the number of routers, so in a large network this works them out only every so many frames. */
void timeline_follow(Timeline *timeline, const Packet *packet);

/* Works out the routes now, if they may have changed. */
void timeline_catch_up(Timeline *timeline);

/* The same, and reports on the changes that are still spreading. */
void timeline_finish(Timeline *timeline);
