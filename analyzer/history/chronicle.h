/* Turns the model's changing state into a series of events, by comparing it with what it was. */
#pragma once

#include "analyzer/history/change.h"

typedef struct Chronicle Chronicle;

/* Free it before the network. */
Chronicle *chronicle_new(const Network *network, SpfOptions spf, ChangeHandler *handler,
                         void *context);
void chronicle_free(Chronicle *chronicle);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Chronicle, chronicle_free)

/* Call after each packet, and with NULL after time has passed. All routes cost about the square of
 * the number of routers, so in a large network this works them out only every so many frames. */
void chronicle_follow(Chronicle *chronicle, const Packet *packet);

/* Works out the routes now, if they may have changed. */
void chronicle_catch_up(Chronicle *chronicle);

/* The same, and reports on the changes that are still spreading. */
void chronicle_finish(Chronicle *chronicle);
