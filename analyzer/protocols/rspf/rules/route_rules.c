/* Where a dialect's routes, or a router's horizon, fall short (2.1 V.2, IV.2). */
#include "analyzer/audit/view_rules.h"
#include "analyzer/base/auto_new.h"
#include "analyzer/protocols/rspf/beliefs/offline_flooding.h"
#include "analyzer/protocols/rspf/rules/checks.h"

static void review_table(Audit *audit, const ViewRouter *router)
{
    const RouteTable *table = view_routes(router);
    FOR_EACH_VALUE (const Route, route, table->routes) {
        const Severity severity =
            route->evidence == EVIDENCE_ASSUMED ? SEVERITY_NOTE : SEVERITY_WARNING;
        if (route->shortest_cost < route->cost) {
            report(audit,
                   fault_state(rspf_rule(RULE_ROUTE_NOT_SHORTEST), severity, router->address,
                               route->prefix.address, route->frame, 0),
                   "routes to %s directly at cost %u, though a detour would cost only %u",
                   name_of(audit, route->prefix.address).text, route->cost, route->shortest_cost);
        } else if (route->kind == ROUTE_NOT_INSTALLED) {
            report(audit,
                   fault_state(rspf_rule(RULE_DEFAULT_ROUTE_IGNORED), severity, router->address, 0,
                               route->frame, 0),
                   "holds the default route of %s, but its dialect does not install it, so it has "
                   "no such route via %s",
                   name_of(audit, route->parent).text, name_of(audit, route->next_hop).text);
        }
    }
}

/* Any other dialect's routes are the shortest, and all are installed. */
void review_tables(Audit *audit)
{
    FOR_EACH_VALUE (const ViewRouter, router, audit->view->routers) {
        const Dialect *dialect = dialect_of(router->router);
        if (dialect->neighbours_always_direct || !dialect->installs_default_route) {
            review_table(audit, router);
        }
    }
}

/* Entries with a shorter horizon than the bulletin's longest are meant to stay local. */
static const RspfEntry *unreached_entry(const Bulletin *bulletin, const ViewRouter *router)
{
    for (uint32_t i = 0; i < bulletin->count; i++) {
        const RspfEntry *entry = &bulletin->entries[i];
        if (entry->horizon == bulletin->horizon &&
            router_find(router->view->network, entry->address) != router->router &&
            !route_table_lookup(view_routes(router), entry->address)) {
            return entry;
        }
    }
    return NULL;
}

static void review_horizon(Audit *audit, const ViewRouter *origin)
{
    const LsdbEntry *own = &own_belief(origin->router)->held;
    const uint8_t horizon = own->bulletin->horizon;
    if (own->evidence != EVIDENCE_PROVEN || own->partial ||
        horizon + 1U >= audit->view->routers->len) {
        return;
    }
    g_autofree guint *hops = AUTO_NEW(guint, audit->view->routers->len);
    graph_count_hops(origin, link_carries_bulletins, hops);
    const ViewRouter *furthest = origin;
    unsigned unreached = 0;
    FOR_EACH_VALUE (const ViewRouter, router, audit->view->routers) {
        const guint distance = hops[router->place];
        if (distance != UNREACHED && distance > horizon && audit->known[router->place] &&
            unreached_entry(own->bulletin, router)) {
            unreached++;
            furthest = distance > hops[furthest->place] ? router : furthest;
        }
    }
    if (unreached > 0) {
        report(audit,
               fault_state(rspf_rule(RULE_HORIZON_TOO_SHORT), SEVERITY_WARNING, origin->address, 0,
                           own->frame, 0),
               "sends its bulletin with horizon %u, but needs %u to reach %s, which therefore has "
               "no route "
               "to %s; %u router%s cut off in that way",
               horizon, hops[furthest->place], name_of(audit, furthest->address).text,
               prefix_text(rspf_entry_prefix(unreached_entry(own->bulletin, furthest))).text,
               unreached, unreached == 1 ? " is" : "s are");
    }
}

void review_horizons(Audit *audit)
{
    FOR_EACH_VALUE (const ViewRouter, router, audit->view->routers) {
        if (router_is_running(router)) {
            review_horizon(audit, router);
        }
    }
}
