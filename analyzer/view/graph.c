#include "analyzer/view/graph.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/link_tests.h"
#include "analyzer/stations/router.h"

ViewRouter *view_router_of(const View *view, const Router *router)
{
    ViewRouter *found = array_search(view->routers, &router->address, compare_addresses);
    while (found && found->place > 0 && found[-1].address == router->address) {
        found--;
    }
    while (found && found->router != router && found->place + 1 < view->routers->len) {
        found++;
    }
    return found;
}

ViewRouter *view_router_find(const View *view, uint32_t address)
{
    const Router *router = router_find(view->network, address);
    return router ? view_router_of(view, router) : NULL;
}

/* Several routers may use the address, and then the adjacency says which is meant. */
static const Router *neighbour_at(const Router *from, uint32_t address)
{
    const Adjacency *adjacency =
        from->network->has_namesakes ? adjacency_find(from, address) : NULL;
    return adjacency ? adjacency->neighbour->router : router_find(from->network, address);
}

static Link *link_with_prefix(const ViewRouter *from, Prefix prefix)
{
    return array_search(from->links, &prefix, compare_prefixes);
}

Link *link_find(const ViewRouter *from, uint32_t address)
{
    const Router *router = neighbour_at(from->router, address);
    return link_with_prefix(from, prefix_of_host(router ? router->address : address));
}

static void add_routers(View *view)
{
    view->routers =
        g_array_sized_new(false, false, sizeof(ViewRouter), view->network->routers->len);
    FOR_EACH (const Router, router, view->network->routers) {
        const ViewRouter added = {.address = router->address,
                                  .view = view,
                                  .router = router,
                                  .own = router->protocol->view->advertisement(router),
                                  .links = g_array_new(false, false, sizeof(Link)),
                                  .down = router_is_down(view->network, router)};
        g_array_append_val(view->routers, added);
    }
    g_array_sort(view->routers, compare_addresses);
    for (guint place = 0; place < view->routers->len; place++) {
        view_router_at(view, place)->place = place;
    }
}

/* Between two routers it adds both directions. It may add one that is there already. */
static void add_link(ViewRouter *from, Prefix prefix)
{
    const Router *far =
        prefix.bits == IPV4_HOST_BITS ? neighbour_at(from->router, prefix.address) : NULL;
    ViewRouter *to = far ? view_router_of(from->view, far) : NULL;
    const Link link = {to ? prefix_of_host(to->address) : prefix, from, to, .state = LINK_ABSENT};
    const Link reverse = {prefix_of_host(from->address), to, from, .state = LINK_ABSENT};
    g_array_append_vals(from->links, &link, to != from);
    if (to && to != from) {
        g_array_append_val(to->links, reverse);
    }
}

static void add_links(ViewRouter *from)
{
    for (guint i = 0; from->own.links && i < from->own.links->len; i++) {
        add_link(from, prefix_masked(g_array_index(from->own.links, AdvertisedLink, i).prefix));
    }
    FOR_EACH (const Adjacency, adjacency, from->router->adjacencies) {
        if (adjacency->neighbour->router) {
            add_link(from, prefix_of_host(adjacency->address));
        }
    }
}

static void apply_advertisement(const ViewRouter *from)
{
    for (guint i = 0; from->own.links && i < from->own.links->len; i++) {
        const AdvertisedLink *listed = &g_array_index(from->own.links, AdvertisedLink, i);
        const Prefix prefix = prefix_masked(listed->prefix);
        Link *link = prefix.bits == IPV4_HOST_BITS ? link_find(from, prefix.address)
                                                   : link_with_prefix(from, prefix);
        if (link && !listed->withdrawn) {
            link->cost = link->advertised ? MIN(link->cost, listed->cost) : listed->cost;
            link->advertised = true;
        }
    }
}

static void apply_adjacencies(const ViewRouter *from)
{
    const Network *network = from->view->network;
    FOR_EACH (const Adjacency, adjacency, from->router->adjacencies) {
        Link *link = link_find(from, adjacency->address);
        if (!link || !link->to) {
            continue;
        }
        const AdjacencyState state = adjacency_state(network, adjacency);
        link->reverse->received |= adjacency_receives(network, adjacency);
        link->state = state == ADJACENCY_TENTATIVE ? LINK_TENTATIVE : link->state;
        if (state == ADJACENCY_LOST && !link->advertised) {
            link->lost_frame = MAX(link->lost_frame, adjacency->frame);
        }
    }
}

static bool is_whole(const Advertisement *advertisement)
{
    return advertisement->links && !advertisement->partial;
}

/* Every address under which the far router is listed lies behind a dead link. */
static bool is_dead(const Link *link)
{
    const Router *from = link->from->router;
    bool dead = false;
    FOR_EACH_VALUE (const uint32_t, address, link->to->router->addresses) {
        if (link_is_dead(from, link->to->router, *address)) {
            dead = true;
        } else if (advertised_cost(&link->from->own, prefix_of_host(*address)) > 0) {
            return false;
        }
    }
    return dead;
}

static LinkState state_of_advertised(const Link *link)
{
    if (link->from->down || (link->to && (link->to->down || is_dead(link)))) {
        return LINK_DEAD;
    }
    if (!link->to) {
        return LINK_STUB;
    }
    if (link->reverse->advertised) {
        return LINK_MUTUAL;
    }
    return is_whole(&link->to->own) ? LINK_ONE_WAY : LINK_UNCONFIRMED;
}

void graph_build(View *view)
{
    add_routers(view);
    FOR_EACH_VALUE (ViewRouter, router, view->routers) {
        add_links(router);
    }
    FOR_EACH_VALUE (ViewRouter, router, view->routers) {
        array_sort_unique(router->links, compare_prefixes);
        apply_advertisement(router);
    }
    FOR_EACH_VALUE (ViewRouter, router, view->routers) {
        FOR_EACH_VALUE (Link, link, router->links) {
            link->reverse =
                link->to ? link_with_prefix(link->to, prefix_of_host(router->address)) : NULL;
        }
        apply_adjacencies(router);
        FOR_EACH_VALUE (Link, link, router->links) {
            link->state = link->advertised ? state_of_advertised(link) : link->state;
        }
    }
}

bool link_is_unheard(const Link *link)
{
    return (is_whole(&link->to->own) || link->reverse->lost_frame != 0) &&
           !link->reverse->advertised && !link->received;
}

void graph_count_hops(const ViewRouter *from, LinkFilter *passes, guint *hops)
{
    const guint count = from->view->routers->len;
    g_autofree const ViewRouter **queue = AUTO_NEW(const ViewRouter *, count);
    memset(hops, 0xFF, count * sizeof *hops);
    hops[from->place] = 0;
    queue[0] = from;
    for (guint next = 0, queued = 1; next < queued; next++) {
        FOR_EACH_VALUE (const Link, link, queue[next]->links) {
            if (link->to && hops[link->to->place] == UNREACHED && passes(link)) {
                hops[link->to->place] = hops[link->from->place] + 1;
                queue[queued++] = link->to;
            }
        }
    }
}

GArray *graph_destinations(const View *view, RouterFilter *passes)
{
    GArray *prefixes = g_array_new(false, false, sizeof(Prefix));
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        const GArray *links = passes(router) ? router->own.links : NULL;
        for (guint i = 0; links && i < links->len; i++) {
            const AdvertisedLink *link = &g_array_index(links, AdvertisedLink, i);
            const Prefix prefix = prefix_masked(link->prefix);
            g_array_append_vals(prefixes, &prefix, !link->withdrawn);
        }
    }
    array_sort_unique(prefixes, compare_prefixes);
    return prefixes;
}

const char *link_state_name(LinkState state)
{
    static const char *const names[] = {"mutual", "one-way", "tentative", "unconfirmed",
                                        "stub",   "dead",    "cut",       "absent"};
    return names[state];
}
