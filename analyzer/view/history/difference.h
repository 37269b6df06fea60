/* How one router's database and routes differ between two moments. */
#pragma once

#include "analyzer/protocols/rspf/inference/snapshot.h"
#include "analyzer/view/history/change.h"

typedef struct {
    Prefix prefix;
    uint8_t old_cost; /* 0: not listed */
    uint8_t new_cost;
} LinkDifference;

typedef struct {
    uint32_t origin;
    const LsdbEntry *old; /* NULL: not held */
    const LsdbEntry *new;
    GArray *links; /* LinkDifference */
} BulletinDifference;

typedef struct {
    Prefix prefix;
    RouteChoice old;
    RouteChoice new;
} RouteDifference;

typedef struct {
    const char *old_status; /* NULL if the router was not known then */
    const char *new_status;
    uint32_t restarts;
    GArray *bulletins;  /* those whose lists differ */
    uint32_t refreshed; /* how many others have only a new number */
    GArray *routes;
    RouteTable *old_table;
    RouteTable *new_table;
} Difference;

/* The snapshots may be of two readings of a capture. `view` is one of the later's. */
Difference difference_between(const Snapshot *earlier, const Snapshot *later,
                              const RouterView *view, SpfOptions spf);
void difference_clear(Difference *difference);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Difference, difference_clear)

/* Periodic refreshes alone are no difference. */
bool difference_is_empty(const Difference *difference);
