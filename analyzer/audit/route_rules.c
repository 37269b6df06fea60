/* What the routers' tables add up to, found by walking each hop's own table. */
#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/protocols/rspf/rules/rules.h"
#include "analyzer/stations/liveness.h"

/* Routers by their place in the snapshot. */
typedef struct {
    Audit *audit;
    Snapshot *snapshot;
    guint count;
    GPtrArray *tables;
    bool *known;    /* we are sure of this router's database */
    guint *scratch; /* a number for each router, for the rule in hand */
} Survey;

static bool is_running(const Survey *survey, const Router *router)
{
    return router && own_belief(router) &&
           router_status(survey->audit->network, router) == ROUTER_HEARD;
}

static void review_table(const Survey *survey, guint index)
{
    Audit *audit = survey->audit;
    const Router *router = snapshot_view_at(survey->snapshot, index)->router;
    const RouteTable *table = survey->tables->pdata[index];
    FOR_EACH_VALUE (const Route, route, table->routes) {
        const Severity severity =
            route->evidence == EVIDENCE_ASSUMED ? SEVERITY_NOTE : SEVERITY_WARNING;
        if (route->shortest_cost < route->cost) {
            report(audit,
                   (Fault){RULE_ROUTE_NOT_SHORTEST,
                           severity,
                           router->address,
                           route->prefix.address,
                           {route->frame},
                           true},
                   "routes to %s directly at cost %u, expected the detour at cost %u",
                   name_of(audit, route->prefix.address).text, route->cost, route->shortest_cost);
        } else if (route->kind == ROUTE_NOT_INSTALLED) {
            report(
                audit,
                (Fault){
                    RULE_DEFAULT_ROUTE_IGNORED, severity, router->address, 0, {route->frame}, true},
                "holds the default route of %s, which its dialect does not install, expected a "
                "route via %s",
                name_of(audit, route->parent).text, name_of(audit, route->next_hop).text);
        }
    }
}

/* Follows one datagram. `scratch` holds the walk that last passed each router, so that walks to
 * one destination stop where they join an earlier one. */
static void walk(const Survey *survey, guint start, uint32_t destination)
{
    Audit *audit = survey->audit;
    const guint mark = start + 1;
    const Router *previous = NULL;
    const Route *followed = NULL;
    bool sure = true;
    for (guint at = start; survey->scratch[at] == 0;) {
        const Router *router = snapshot_view_at(survey->snapshot, at)->router;
        const Route *route = route_table_lookup(survey->tables->pdata[at], destination);
        if (router_find(audit->network, destination) == router || !own_belief(router) ||
            (route && route->hop_count == 0)) {
            return;
        }
        sure &= survey->known[at];
        if (!route) {
            if (followed && sure) {
                report(audit,
                       (Fault){RULE_BLACK_HOLE,
                               SEVERITY_ERROR,
                               router->address,
                               0,
                               {followed->frame},
                               true},
                       "has no route to %s, for which %s sends it traffic, expected one",
                       prefix_text(followed->prefix).text, name_of(audit, previous->address).text);
            }
            return;
        }
        survey->scratch[at] = mark;
        const Router *next = router_find(audit->network, route->next_hop);
        if (!next) {
            return;
        }
        sure &= route->hop_count == 1 || dialect_of(router)->lower_first_hop_wins;
        at = snapshot_place(survey->snapshot, next);
        if (survey->scratch[at] == mark && sure) {
            report(
                audit,
                (Fault){RULE_ROUTING_LOOP,
                        SEVERITY_ERROR,
                        MIN(router->address, next->address),
                        MAX(router->address, next->address),
                        {route->frame, followed ? followed->frame : 0},
                        true},
                "traffic for %s goes round: %s sends it back to %s, expected each hop to be nearer",
                prefix_text(route->prefix).text, name_of(audit, router->address).text,
                name_of(audit, next->address).text);
        }
        previous = router;
        followed = route;
    }
}

/* One address for each prefix that a running router says it serves or hears. */
static GArray *destinations_of(const Survey *survey)
{
    GArray *addresses = g_array_new(false, false, sizeof(uint32_t));
    FOR_EACH_VALUE (const RouterView, view, survey->snapshot->views) {
        const Bulletin *own =
            is_running(survey, view->router) ? own_belief(view->router)->held.bulletin : NULL;
        for (uint32_t i = 0; own && i < own->count; i++) {
            const uint32_t address = prefix_masked(rspf_entry_prefix(&own->entries[i])).address;
            g_array_append_val(addresses, address);
        }
    }
    g_array_sort(addresses, compare_addresses);
    return addresses;
}

static void review_paths(const Survey *survey)
{
    g_autoptr(GArray) destinations = destinations_of(survey);
    for (guint i = 0; i < destinations->len; i++) {
        const uint32_t destination = g_array_index(destinations, uint32_t, i);
        if (i > 0 && destination == g_array_index(destinations, uint32_t, i - 1)) {
            continue;
        }
        memset(survey->scratch, 0, survey->count * sizeof *survey->scratch);
        for (guint start = 0; start < survey->count; start++) {
            if (survey->known[start]) {
                walk(survey, start, destination);
            }
        }
    }
}

/* Fills `scratch` with each router's hops from the origin, as a bulletin travels. */
static void measure_flooding(const Survey *survey, guint origin)
{
    g_autoptr(GArray) queue = g_array_new(false, false, sizeof(guint));
    memset(survey->scratch, 0xFF, survey->count * sizeof *survey->scratch);
    survey->scratch[origin] = 0;
    g_array_append_val(queue, origin);
    for (guint next = 0; next < queue->len; next++) {
        const guint sender = g_array_index(queue, guint, next);
        FOR_EACH (const Node, node, snapshot_view_at(survey->snapshot, sender)->router->nodes) {
            FOR_EACH (const Adjacency, listener, node->listeners) {
                const guint hearer = snapshot_place(survey->snapshot, listener->router);
                if (listener->listed && survey->scratch[hearer] == G_MAXUINT) {
                    survey->scratch[hearer] = survey->scratch[sender] + 1;
                    g_array_append_val(queue, hearer);
                }
            }
        }
    }
}

/* Entries with a shorter horizon than the bulletin's longest are meant to stay local. */
static const RspfEntry *unreached_entry(const Survey *survey, const Bulletin *bulletin, guint index)
{
    for (uint32_t i = 0; i < bulletin->count; i++) {
        const RspfEntry *entry = &bulletin->entries[i];
        if (entry->horizon == bulletin->horizon &&
            router_find(survey->audit->network, entry->address) !=
                snapshot_view_at(survey->snapshot, index)->router &&
            !route_table_lookup(survey->tables->pdata[index], entry->address)) {
            return entry;
        }
    }
    return NULL;
}

static void review_horizon(const Survey *survey, guint origin)
{
    const Router *router = snapshot_view_at(survey->snapshot, origin)->router;
    const LsdbEntry *own = &own_belief(router)->held;
    if (own->evidence != EVIDENCE_PROVEN || own->partial ||
        own->bulletin->horizon + 1U >= survey->count) {
        return;
    }
    measure_flooding(survey, origin);
    guint furthest = origin;
    unsigned unreached = 0;
    for (guint i = 0; i < survey->count; i++) {
        const guint hops = survey->scratch[i];
        if (hops != G_MAXUINT && hops > own->bulletin->horizon && survey->known[i] &&
            unreached_entry(survey, own->bulletin, i)) {
            unreached++;
            furthest = hops > survey->scratch[furthest] ? i : furthest;
        }
    }
    if (unreached > 0) {
        report(
            survey->audit,
            (Fault){
                RULE_HORIZON_TOO_SHORT, SEVERITY_WARNING, router->address, 0, {own->frame}, true},
            "sends horizon %u, expected %u to reach %s, which has no route to %s; routers cut off "
            "like that: %u",
            own->bulletin->horizon, survey->scratch[furthest],
            name_of(survey->audit, snapshot_view_at(survey->snapshot, furthest)->router->address)
                .text,
            prefix_text(rspf_entry_prefix(unreached_entry(survey, own->bulletin, furthest))).text,
            unreached);
    }
}

static guint part_of(const Survey *survey, guint index)
{
    while (survey->scratch[index] != index) {
        index = survey->scratch[index] = survey->scratch[survey->scratch[index]];
    }
    return index;
}

/* Any link that might still work joins two parts, including those of routers out of earshot. */
static void find_parts(const Survey *survey)
{
    const Network *network = survey->audit->network;
    for (guint i = 0; i < survey->count; i++) {
        survey->scratch[i] = i;
    }
    for (guint i = 0; i < survey->count; i++) {
        const Router *router = snapshot_view_at(survey->snapshot, i)->router;
        FOR_EACH (const Node, node, router->nodes) {
            FOR_EACH (const Adjacency, listener, node->listeners) {
                const Adjacency *back = adjacency_find(router, listener->router->address);
                const bool out_of_date = router_status(network, listener->router) != ROUTER_HEARD &&
                                         back && back->state == ADJACENCY_LOST;
                if (listener->listed && !out_of_date) {
                    survey->scratch[part_of(survey, i)] =
                        part_of(survey, snapshot_place(survey->snapshot, listener->router));
                }
            }
        }
    }
}

/* Routers that never were connected may be separate networks. These two were: through this one. */
static void review_partition(const Survey *survey, guint index)
{
    const Router *router = snapshot_view_at(survey->snapshot, index)->router;
    const Router *anchor = is_running(survey, router) ? router : NULL;
    FOR_EACH (const Node, node, router->nodes) {
        FOR_EACH (const Adjacency, listener, node->listeners) {
            if (listener->state != ADJACENCY_LOST || !is_running(survey, listener->router)) {
                continue;
            }
            const Router *loser = listener->router;
            anchor = anchor ? anchor : loser;
            if (part_of(survey, snapshot_place(survey->snapshot, anchor)) !=
                part_of(survey, snapshot_place(survey->snapshot, loser))) {
                report(survey->audit,
                       (Fault){RULE_PARTITION,
                               SEVERITY_ERROR,
                               MIN(loser->address, anchor->address),
                               MAX(loser->address, anchor->address),
                               {listener->frame},
                               true},
                       "the network has split: no path is left between %s and %s, expected one",
                       name_of(survey->audit, anchor->address).text,
                       name_of(survey->audit, loser->address).text);
            }
        }
    }
}

static void free_table(void *table)
{
    route_table_free(table);
}

void review_routes(Audit *audit, bool settled)
{
    g_autoptr(Snapshot) snapshot = snapshot_take_without_assumptions(audit->network);
    g_autoptr(GPtrArray) tables = g_ptr_array_new_with_free_func(free_table);
    const guint count = snapshot->views->len;
    const Survey survey = {
        audit, snapshot, count, tables, g_new0(bool, count + 1), g_new0(guint, count + 1)};
    find_parts(&survey);
    for (guint i = 0; i < count; i++) {
        const Router *router = snapshot_view_at(snapshot, i)->router;
        g_ptr_array_add(tables,
                        snapshot_routes(snapshot, snapshot_view_at(snapshot, i), (SpfOptions){0}));
        survey.known[i] = settled && witness_knows_database(audit, router);
        review_table(&survey, i);
        review_partition(&survey, i);
    }
    audit->reviewing = REVIEW_PATHS;
    if (settled) {
        review_paths(&survey);
    }
    for (guint i = 0; settled && i < count; i++) {
        if (is_running(&survey, snapshot_view_at(snapshot, i)->router)) {
            review_horizon(&survey, i);
        }
    }
    g_free(survey.known);
    g_free(survey.scratch);
}
