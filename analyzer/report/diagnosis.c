#include "analyzer/report/diagnosis.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/port_silence.h"
#include "analyzer/stations/router.h"

static bool offers(const ViewRouter *router, uint32_t address)
{
    for (guint i = 0; router->own.links && i < router->own.links->len; i++) {
        const AdvertisedLink *listed = &g_array_index(router->own.links, AdvertisedLink, i);
        const Link *link =
            listed->prefix.bits == IPV4_HOST_BITS ? link_find(router, address) : NULL;
        if (!listed->withdrawn && prefix_contains(listed->prefix, address) &&
            !(link && link->cut)) {
            return true;
        }
    }
    return false;
}

/* A running router that offers the address: one whose offer `here` holds, if there is any. */
static const ViewRouter *find_advertiser(const ViewRouter *here, uint32_t address)
{
    g_autoptr(GArray) database = view_database(here);
    const ViewRouter *found = NULL;
    FOR_EACH_VALUE (const ViewRouter, router, here->view->routers) {
        if (!router->down && !router->gone && offers(router, address) &&
            (!found || advertisement_find(database, router->own.origin))) {
            found = router;
        }
    }
    return found;
}

static bool withholds(const RouteTable *table, uint32_t address)
{
    FOR_EACH_VALUE (const Route, route, table->routes) {
        if (prefix_contains(route->prefix, address)) {
            return true;
        }
    }
    return false;
}

static bool is_advertised(const Link *link)
{
    return link->advertised;
}

/* `hops` tells the routers that can be reached from those that cannot. */
static void explain_split(GString *text, const View *view, const guint *hops)
{
    const Link *latest = NULL;
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        FOR_EACH_VALUE (const Link, link, router->links) {
            if (link->lost_frame > (latest ? latest->lost_frame : 0) &&
                hops[router->place] != UNREACHED && hops[link->to->place] == UNREACHED) {
                latest = link;
            }
        }
    }
    g_string_append(text, "the network is split");
    if (latest) {
        g_string_append_printf(text, "; %s lost its link to %s at frame %u",
                               network_name_of(view->network, latest->from->address).text,
                               network_name_of(view->network, latest->to->address).text,
                               latest->lost_frame);
    }
}

static void explain_no_route(GString *text, const Path *path, const ViewRouter *here)
{
    const ViewRouter *advertiser = find_advertiser(here, path->destination);
    if (withholds(view_routes(here), path->destination)) {
        g_string_append(text, "it works one out, but its dialect does not install it");
        return;
    }
    if (!advertiser) {
        g_string_append(text, "no running router lists that address, or a node group with it");
        return;
    }
    g_string_append_printf(text, "%s lists it, but ",
                           network_name_of(here->view->network, advertiser->own.origin).text);
    g_autofree guint *hops = AUTO_NEW(guint, here->view->routers->len);
    graph_count_hops(here, is_advertised, hops);
    if (hops[advertiser->place] == UNREACHED) {
        explain_split(text, here->view, hops);
    } else {
        here->router->protocol->view->explain_path(text, path, advertiser);
    }
}

static void explain_loop(GString *text, const Path *path, const ViewRouter *start)
{
    const Network *network = start->view->network;
    const Hop *hop = path_loop_hop(path);
    if (!hop->sighting) {
        start->router->protocol->view->explain_path(text, path, NULL);
        return;
    }
    g_string_append_printf(text, "%s was seen to send it to %s in frame %u, though ",
                           network_name_of(network, hop->from->address).text,
                           network_name_of(network, hop->next_hop).text, hop->sighting->frame);
    if (hop->route && hop->route->hop_count > 0) {
        g_string_append_printf(text, "its route leads to %s",
                               network_name_of(network, hop->route->next_hop).text);
    } else {
        g_string_append(text, hop->route ? "it is in its own node group" : "we predict no route");
    }
    g_string_append(text, "; look for a manual route there");
}

static void explain_dead_link(GString *text, const Network *network, Health health)
{
    const Router *from = router_find(network, health.from);
    const Port *port = silent_port_between(from, router_find(network, health.to), health.to);
    if (port) {
        g_string_append_printf(text, "%s has been silent on %s since frame %u",
                               network_name_of(network, port->router->address).text,
                               port->channel->name, port->last_frame);
        return;
    }
    const Adjacency *test = adjacency_find(from, health.to);
    const Adjacency *back = adjacency_to_router(test->neighbour->router, from);
    g_string_append_printf(text,
                           "%s and %s have pinged each other without an answer since frame %u",
                           network_name_of(network, health.from).text,
                           network_name_of(network, health.to).text, MIN(test->frame, back->frame));
}

static void explain_doubt(GString *text, const Network *network, Health health)
{
    const bool near = router_suspects(network, health.from, health.to);
    const uint32_t doubter = near ? health.from : health.to;
    const uint32_t doubted = near ? health.to : health.from;
    const Router *router = router_find(network, doubter);
    const Adjacency *test = router ? adjacency_find(router, doubted) : NULL;
    g_string_printf(text, "%s seems to have stopped hearing %s",
                    network_name_of(network, doubter).text, network_name_of(network, doubted).text);
    if (test && adjacency_shown_state(network, test) == ADJACENCY_SUSPECT) {
        g_string_append_printf(text, ", and has had no answer to its ping of frame %u",
                               test->frame);
    }
}

static void explain_one_way(GString *text, const View *view, Health health)
{
    const Link *back = link_find(view_router_find(view, health.to), health.from);
    const NameText from = network_name_of(view->network, health.from);
    if (back->lost_frame != 0) {
        g_string_append_printf(text, "withdrew its link to %s at frame %u", from.text,
                               back->lost_frame);
    } else {
        g_string_append_printf(
            text, "gives no sign of hearing %s: the link works one way only, or is new", from.text);
    }
}

static void explain_end(GString *text, const View *view, Health health)
{
    const ViewRouter *at = view_router_find(view, health.to);
    const NameText from = network_name_of(view->network, health.from);
    const NameText to = network_name_of(view->network, health.to);
    if (health.end == PATH_LOOP) {
        g_string_printf(text, "it leads into a loop, where %s sends it back to %s", from.text,
                        to.text);
    } else if (health.end == PATH_DEAD_LINK) {
        explain_dead_link(text, view->network, health);
    } else if (health.end == PATH_ONE_WAY) {
        g_string_printf(text, "%s ", to.text);
        explain_one_way(text, view, health);
    } else if (health.end == PATH_NO_ROUTE) {
        g_string_printf(text, "%s has no route there", to.text);
    } else {
        g_string_printf(text,
                        at->down ? "%s has been silent since frame %u" : "%s is supposed gone",
                        to.text, at->router->last_frame);
    }
}

char *health_reason(const View *view, Health health)
{
    if (health.level == HEALTH_GOOD) {
        return NULL;
    }
    GString *text = g_string_new(NULL);
    if (health.end != PATH_ARRIVED) {
        explain_end(text, view, health);
    } else {
        explain_doubt(text, view->network, health);
    }
    return g_string_free(text, false);
}

Style health_style(HealthLevel level)
{
    static const Style styles[] = {STYLE_GOOD, STYLE_WARNING, STYLE_BAD};
    return styles[level];
}

char *path_diagnose(const Path *path)
{
    const Health health = path_health(path);
    const bool doubtful = health.level == HEALTH_DOUBTFUL && health.end == PATH_ARRIVED;
    const Network *network = path->from->view->network;
    const ViewRouter *at = path->last_router;
    const NameText last = network_name_of(network, path->last);
    const guint hops = path->hops->len - (path->end == PATH_IN_GROUP);
    GString *text = g_string_new(NULL);
    switch (path->end) {
    case PATH_ARRIVED:
        g_string_printf(text, "%s after %u hop%s, at cost %u", doubtful ? "May arrive" : "Arrives",
                        hops, plural(hops), path_cost(path));
        break;
    case PATH_IN_GROUP:
        g_string_printf(text,
                        "Enters the node group of %s after %u hop%s, at cost %u; %s does not say "
                        "what happens there",
                        last.text, hops, plural(hops), path_cost(path), at->router->protocol->name);
        break;
    case PATH_NO_ROUTE:
        g_string_printf(text, "Ends at %s, which has no %s route: ", last.text,
                        at->router->protocol->name);
        explain_no_route(text, path, at);
        break;
    case PATH_LOOP:
        g_string_printf(text, "Loops back to %s: ", last.text);
        explain_loop(text, path, at);
        break;
    case PATH_DEAD_HOP:
        g_string_printf(text,
                        at->down ? "Ends at %s, which has been silent since frame %u"
                                 : "Ends at %s, which is supposed gone",
                        last.text, at->router->last_frame);
        break;
    case PATH_DEAD_LINK:
        g_string_printf(text, "Ends before %s, on a dead link: ", last.text);
        explain_dead_link(text, network, health);
        break;
    case PATH_ONE_WAY:
        g_string_printf(text, "Ends before %s, which ", last.text);
        explain_one_way(text, path->from->view, health);
        break;
    case PATH_JOINS:
    case PATH_UNKNOWN:
        g_string_printf(text, "Cannot be followed past %s: no bulletin of its own was heard",
                        last.text);
        break;
    }
    if (doubtful) {
        g_autofree char *reason = health_reason(path->from->view, health);
        g_string_append_printf(text, ". The way is doubtful: %s", reason);
    }
    return g_string_free(g_string_append_c(text, '.'), false);
}

/* The routers that a path which arrives passes, both ends included. */
static GPtrArray *routers_on(const Path *path)
{
    GPtrArray *routers = g_ptr_array_new();
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        g_ptr_array_add(routers, without_const(hop->from->router));
    }
    const Router *last = path->last_router ? path->last_router->router : NULL;
    if (last && !g_ptr_array_find(routers, last, NULL)) {
        g_ptr_array_add(routers, without_const(last));
    }
    return routers;
}

bool paths_mirror(const Path *out, const Path *back)
{
    g_autoptr(GPtrArray) there = routers_on(out);
    g_autoptr(GPtrArray) home = routers_on(back);
    bool same = there->len == home->len;
    for (guint i = 0; same && i < there->len; i++) {
        same = there->pdata[i] == home->pdata[home->len - 1 - i];
    }
    return same;
}
