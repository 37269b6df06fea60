/* Follows each change of a router's list until all the routers that we hear hold it. */
#pragma once

#include "analyzer/view/advertisement.h"
#include "analyzer/view/history/change.h"

typedef struct Spreads Spreads;

typedef enum {
    SPREADS_ON_THE_AIR, /* at the sender and receivers of the latest update; if many changes are
                           open, only those whose origin it names */
    SPREADS_ALL,
    SPREADS_FINAL /* all, and they end here */
} SpreadScope;

Spreads *spreads_new(const Network *network, ChangeHandler *handler, void *context);
void spreads_free(Spreads *spreads);

/* The router's own list has just changed. */
void spreads_start(Spreads *spreads, const Router *origin, Advertisement news);

/* Call after each update, and as time passes. */
void spreads_follow(Spreads *spreads, SpreadScope scope);
