/* Turns the model's changing state into a series of events, by comparing it with what it was. */
#pragma once

#include "analyzer/view/history/change.h"

typedef struct Timeline Timeline;

/* Free it before the network. */
Timeline *timeline_new(const Network *network, SpfOptions spf, ChangeHandler *handler,
                       void *context);
/* Has the tables worked out at the next chance, as after a change. */
void timeline_ask_for_tables(Timeline *timeline);

void timeline_free(Timeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Timeline, timeline_free)

/* Called each time that the routes have been worked out, after their changes have been told. */
typedef void RoutesHandler(void *context, const View *view);

/* For a caller that wants the tables. Spreads change none, and are then not followed. */
void timeline_watch_tables(Timeline *timeline, RoutesHandler *handler);

/* For a RoutesHandler: the routes of a router of its view. */
const RouteTable *timeline_routes(const Timeline *timeline, const Router *router);

/* Call after each packet, and with NULL after time has passed. In a large network this works out
 * the routes only every so many frames. */
void timeline_follow(Timeline *timeline, const Packet *packet);

/* Works out the routes now, if they may have changed. */
void timeline_catch_up(Timeline *timeline);

/* The same, and reports on the changes that are still spreading. */
void timeline_finish(Timeline *timeline);
