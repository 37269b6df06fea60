#include "analyzer/view/path.h"

#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

struct Atlas {
    const Snapshot *snapshot;
    SpfOptions options;
    RouteTable **tables; /* by place */
};

Atlas *atlas_new(const Snapshot *snapshot, SpfOptions options)
{
    Atlas *atlas = g_new(Atlas, 1);
    *atlas = (Atlas){snapshot, options, g_new0(RouteTable *, snapshot->views->len + 1)};
    return atlas;
}

void atlas_free(Atlas *atlas)
{
    for (guint place = 0; place < atlas->snapshot->views->len; place++) {
        g_clear_pointer(&atlas->tables[place], route_table_free);
    }
    g_free(atlas->tables);
    g_free(atlas);
}

static guint place_of(const Atlas *atlas, const RouterView *view)
{
    return (guint)(view - snapshot_view_at(atlas->snapshot, 0));
}

const RouteTable *atlas_table(Atlas *atlas, const RouterView *view)
{
    RouteTable **table = &atlas->tables[place_of(atlas, view)];
    return *table ? *table : (*table = snapshot_routes(atlas->snapshot, view, atlas->options));
}

/* What one router does with a datagram. With `next` NULL, the path ends as `end` says. */
typedef struct {
    Hop hop; /* without a route if it does not send it on */
    const RouterView *next;
    PathEnd end;
    uint32_t last;
} Turn;

static Hop hop_by(const RouterView *view, const RouteTable *table, const Route *route)
{
    const LsdbEntry *own = view_own(view);
    const RspfEntry *link = own && route->hop_count > 0
                                ? bulletin_find(own->bulletin, prefix_of_host(route->next_hop))
                                : NULL;
    /* A neighbour that is not listed yet has only its route to show the cost. */
    const Route *direct =
        route->hop_count == 0 ? route : route_table_find(table, prefix_of_host(route->next_hop));
    return (Hop){view, table, route,
                 link     ? link->cost
                 : direct ? (uint8_t)direct->cost
                          : 0,
                 lsdb_find(view->database, route->parent)};
}

/* True if the receiver's whole list is known, and neither that nor its frames show the sender. */
static bool is_deaf_to(const Network *network, const RouterView *receiver, const Router *sender)
{
    const LsdbEntry *own = view_own(receiver);
    if (!own || own->partial) {
        return false;
    }
    FOR_EACH_VALUE (const uint32_t, address, sender->addresses) {
        const Adjacency *adjacency = adjacency_find(receiver->router, *address);
        if (bulletin_lists_host(own->bulletin, *address) ||
            (adjacency && adjacency_hears(network, adjacency))) {
            return false;
        }
    }
    return true;
}

static Turn turn_at(Atlas *atlas, const RouterView *view, uint32_t destination)
{
    const Network *network = atlas->snapshot->network;
    const uint32_t here = view->router->address;
    if (router_find(network, destination) == view->router) {
        return (Turn){.end = PATH_ARRIVED, .last = destination};
    }
    const RouteTable *table = atlas_table(atlas, view);
    const Route *route = route_table_lookup(table, destination);
    if (!route) {
        return (Turn){.end = view_own(view) ? PATH_NO_ROUTE : PATH_UNKNOWN, .last = here};
    }
    Turn turn = {hop_by(view, table, route), NULL, PATH_IN_GROUP, here};
    if (route->hop_count > 0) {
        const Router *next = router_find(network, route->next_hop);
        turn.last = route->next_hop;
        turn.next =
            next && !router_is_down(network, next) ? snapshot_view(atlas->snapshot, next) : NULL;
        turn.end = next                             ? PATH_DEAD_HOP
                   : route->next_hop == destination ? PATH_ARRIVED
                                                    : PATH_UNKNOWN;
    }
    if (turn.next && is_deaf_to(network, turn.next, view->router)) {
        turn.next = NULL;
        turn.end = PATH_ONE_WAY;
    }
    return turn;
}

Path atlas_trace(Atlas *atlas, const Router *from, uint32_t destination)
{
    Path path = {g_array_new(false, false, sizeof(Hop)), PATH_DEAD_HOP, from->address, 0};
    bool *visited = g_new0(bool, atlas->snapshot->views->len + 1);
    for (const RouterView *view = snapshot_view(atlas->snapshot, from); view;) {
        if (visited[place_of(atlas, view)]) {
            path.end = PATH_LOOP;
            break;
        }
        visited[place_of(atlas, view)] = true;
        const Turn turn = turn_at(atlas, view, destination);
        g_array_append_vals(path.hops, &turn.hop, turn.hop.route != NULL);
        path.cost += turn.hop.link_cost;
        path.end = turn.end;
        path.last = turn.last;
        view = turn.next;
    }
    g_free(visited);
    return path;
}

void path_clear(Path *path)
{
    g_clear_pointer(&path->hops, g_array_unref);
}

typedef enum {
    FATE_OPEN,
    FATE_LOST,
    FATE_DELIVERED
} Fate;

/* A wider group, such as a default route, takes the datagram without getting it any nearer. */
static bool delivers(const Turn *turn, Prefix destination)
{
    if (turn->end == PATH_IN_GROUP) {
        return turn->hop.route->prefix.bits >= destination.bits;
    }
    return turn->end == PATH_ARRIVED || turn->end == PATH_UNKNOWN;
}

/* Sets a Fate for each router. A walk stops where it joins an earlier one, or itself. */
static void find_fates(Atlas *atlas, Prefix destination, uint8_t *fates)
{
    const guint count = atlas->snapshot->views->len;
    g_autoptr(GArray) walk = g_array_new(false, false, sizeof(guint));
    memset(fates, FATE_OPEN, count);
    for (guint start = 0; start < count; start++) {
        guint place = start;
        g_array_set_size(walk, 0);
        while (fates[place] == FATE_OPEN) {
            const Turn turn =
                turn_at(atlas, snapshot_view_at(atlas->snapshot, place), destination.address);
            const bool blind = place == start && turn.end == PATH_UNKNOWN && !turn.hop.route;
            g_array_append_val(walk, place);
            fates[place] =
                !turn.next && !blind && delivers(&turn, destination) ? FATE_DELIVERED : FATE_LOST;
            place = turn.next ? place_of(atlas, turn.next) : place;
        }
        FOR_EACH_VALUE (const guint, passed, walk) {
            fates[*passed] = fates[place];
        }
    }
}

static gint compare_prefixes(const void *a, const void *b)
{
    return COMPARE(prefix_key(*(const Prefix *)a), prefix_key(*(const Prefix *)b));
}

static GArray *destinations_of(const Atlas *before, const Atlas *after)
{
    GArray *prefixes = g_array_new(false, false, sizeof(Prefix));
    FOR_EACH_VALUE (const RouterView, view, before->snapshot->views) {
        const LsdbEntry *own = view_own(view);
        for (uint32_t i = 0; own && i < own->bulletin->count; i++) {
            const Prefix prefix = prefix_masked(rspf_entry_prefix(&own->bulletin->entries[i]));
            const Router *router = prefix.bits == IPV4_HOST_BITS
                                       ? router_find(before->snapshot->network, prefix.address)
                                       : NULL;
            g_array_append_vals(prefixes, &prefix,
                                !router || snapshot_view(after->snapshot, router));
        }
    }
    g_array_sort(prefixes, compare_prefixes);
    return prefixes;
}

static void clear_loss(void *loss)
{
    g_array_unref(((Loss *)loss)->prefixes);
}

GArray *atlas_losses(Atlas *before, Atlas *after)
{
    g_autoptr(GArray) destinations = destinations_of(before, after);
    uint8_t *old = g_malloc0(before->snapshot->views->len + 1);
    uint8_t *new = g_malloc0(after->snapshot->views->len + 1);
    GArray *losses = g_array_new(false, false, sizeof(Loss));
    g_array_set_clear_func(losses, clear_loss);
    FOR_EACH_VALUE (const RouterView, view, after->snapshot->views) {
        const Loss loss = {view->router, g_array_new(false, false, sizeof(Prefix))};
        g_array_append_val(losses, loss);
    }
    FOR_EACH_VALUE (const Prefix, prefix, destinations) {
        if (prefix != &g_array_index(destinations, Prefix, 0) &&
            compare_prefixes(prefix, prefix - 1) == 0) {
            continue;
        }
        find_fates(before, *prefix, old);
        find_fates(after, *prefix, new);
        for (guint place = 0; place < losses->len; place++) {
            Loss *loss = &g_array_index(losses, Loss, place);
            if (new[place] == FATE_LOST &&
                old[snapshot_place(before->snapshot, loss->router)] == FATE_DELIVERED) {
                g_array_append_val(loss->prefixes, *prefix);
            }
        }
    }
    g_free(old);
    g_free(new);
    for (guint place = losses->len; place > 0; place--) {
        const Loss *loss = &g_array_index(losses, Loss, place - 1);
        if (loss->prefixes->len == 0 || router_is_down(after->snapshot->network, loss->router)) {
            g_array_remove_index(losses, place - 1);
        }
    }
    return losses;
}
