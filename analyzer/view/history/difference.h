/* How one router's database and routes differ between two moments. */
#pragma once

#include "analyzer/view/history/route_changes.h"
#include "analyzer/view/view.h"

typedef struct {
    uint32_t origin;
    const Advertisement *old; /* NULL: not held */
    const Advertisement *new;
    GArray *links; /* LinkChange, by prefix */
} AdvertisementChange;

typedef struct {
    const char *old_status; /* NULL if the router was not known then */
    const char *new_status;
    uint32_t restarts;
    GArray *advertisements; /* AdvertisementChange, for those whose links differ */
    uint32_t refreshed;     /* how many others have only a new number */
    GArray *routes;         /* RouteChange */
    GArray *old_database;
    GArray *new_database;
    RouteTable *old_table;
    RouteTable *new_table;
} Difference;

/* The views may be of two readings of a capture. */
Difference difference_since(const View *earlier, const ViewRouter *router);
void difference_clear(Difference *difference);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Difference, difference_clear)

/* Periodic refreshes alone are no difference. */
bool difference_is_empty(const Difference *difference);
