/* Every router's database at one moment: what the frames showed, and what flooding out of the
 * monitor's earshot must have added. Taking one does not change the model. */
#pragma once

#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/protocols/rspf/routing/spf.h"

typedef struct {
    const Router *router;
    GArray *database; /* LsdbEntry, sorted by origin */
    GArray *unlisted; /* in a supposed network, what is left of reach_unlisted(); otherwise NULL */
} RouterView;

typedef struct {
    const Network *network;
    GArray *views; /* RouterView, sorted by address */
} Snapshot;

/* Valid until the model next changes. */
Snapshot *snapshot_take(const Network *network);

/* Only what the frames showed, and nothing for routers that were never heard. */
Snapshot *snapshot_take_without_assumptions(const Network *network);

void snapshot_free(Snapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Snapshot, snapshot_free)

RouterView *snapshot_view(const Snapshot *snapshot, const Router *router);

/* The index of a router's view, by which callers can keep arrays beside the snapshot. */
guint snapshot_place(const Snapshot *snapshot, const Router *router);

static inline RouterView *snapshot_view_at(const Snapshot *snapshot, guint place)
{
    return &g_array_index(snapshot->views, RouterView, place);
}

/* The router's own list; NULL if we have none. */
static inline const LsdbEntry *view_own(const RouterView *view)
{
    const Belief *own = own_belief(view->router);
    return own ? lsdb_find(view->database, own->held.bulletin->origin) : NULL;
}

/* Runs SPF on demand. The caller frees the table. */
RouteTable *snapshot_routes(const Snapshot *snapshot, const RouterView *view, SpfOptions options);
