#include "analyzer/audit/view_rules.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/view/path.h"

bool router_is_running(const ViewRouter *router)
{
    return router->own.links &&
           router_status(router->view->network, router->router) == ROUTER_HEARD;
}

/* These rules judge the tables. A hop that was seen to go elsewhere is an unexpected next hop. */
static bool is_certain(const Audit *audit, const Path *path)
{
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        if (!audit->known[hop->from->place] || hop->sighting ||
            (hop->route->hop_count > 1 && !view_routes(hop->from)->first_hop_wins)) {
            return false;
        }
    }
    return path->hops->len > 0 && audit->known[path->last_router->place];
}

/* A path that ends at a dead or one-way hop is that link's fault, which its protocol reports. */
static void review_path(void *context, const Path *path)
{
    Audit *audit = context;
    if ((path->end != PATH_NO_ROUTE && path->end != PATH_LOOP) || !is_certain(audit, path)) {
        return;
    }
    const Hop *hop = path_hop_from_end(path, 0);
    const uint32_t sender = hop->from->address;
    const Router *last = path->last_router->router;
    const uint32_t receiver = last->address;
    /* Where the sender's route has not been refreshed, the receiver may have had it unheard. */
    if (path->end == PATH_NO_ROUTE && router_was_missed_since(last, hop->route->frame)) {
        return;
    }
    if (path->end == PATH_NO_ROUTE) {
        report(audit,
               fault_state(&rule_black_hole, SEVERITY_ERROR, receiver, 0, hop->route->frame, 0),
               "has no route to %s, so the traffic that %s sends it for that destination is lost",
               prefix_text(hop->route->prefix).text, name_of(audit, sender).text);
    } else {
        report(audit,
               fault_state(&rule_routing_loop, SEVERITY_ERROR, MIN(sender, receiver),
                           MAX(sender, receiver), hop->route->frame,
                           path_hop_from_end(path, 1)->route->frame),
               "traffic for %s goes round in a circle, because %s sends it back to %s",
               prefix_text(hop->route->prefix).text, name_of(audit, sender).text,
               name_of(audit, receiver).text);
    }
}

void review_paths(Audit *audit)
{
    g_autoptr(GArray) destinations = graph_destinations(audit->view, router_is_running);
    FOR_EACH_VALUE (const Prefix, destination, destinations) {
        paths_trace_all(audit->view, audit->known, prefix_of_host(destination->address),
                        review_path, audit);
    }
}

/* What a router out of earshot advertises is out of date, once the far end has withdrawn it. */
static bool may_be_up(const Link *link)
{
    return link->advertised && (link->reverse->lost_frame == 0 || router_is_running(link->from));
}

static bool may_join(const Link *link)
{
    return may_be_up(link) || may_be_up(link->reverse);
}

/* Routers that never were connected may be separate networks. Those that have lost their links to
 * this one were connected through it. */
static void review_partition(Audit *audit, const ViewRouter *router, guint *hops)
{
    const ViewRouter *anchor = router_is_running(router) ? router : NULL;
    bool counted = false;
    FOR_EACH_VALUE (const Link, link, router->links) {
        const ViewRouter *other = link->to;
        if (!other || link->reverse->lost_frame == 0 || !router_is_running(other)) {
            continue;
        }
        anchor = anchor ? anchor : other;
        if (!counted) {
            graph_count_hops(anchor, may_join, hops);
            counted = true;
        }
        if (hops[other->place] == UNREACHED) {
            report(audit,
                   fault_state(&rule_partition, SEVERITY_ERROR,
                               MIN(other->address, anchor->address),
                               MAX(other->address, anchor->address), link->reverse->lost_frame, 0),
                   "the network has split: no path is left between %s and %s",
                   name_of(audit, anchor->address).text, name_of(audit, other->address).text);
        }
    }
}

void review_partitions(Audit *audit)
{
    g_autofree guint *hops = AUTO_NEW(guint, audit->view->routers->len);
    FOR_EACH_VALUE (const ViewRouter, router, audit->view->routers) {
        review_partition(audit, router, hops);
    }
}
