#include "analyzer/view/what_if.h"

#include "analyzer/stations/router.h"
#include "analyzer/view/path.h"

/* Some routers route to a neighbour before they advertise it. */
static bool is_in_use(const Link *link)
{
    bool used = link->advertised;
    FOR_EACH_VALUE (const Route, route, view_routes(link->from)->routes) {
        used |= route->hop_count > 0 && link_find(link->from, route->next_hop) == link;
    }
    return used;
}

static bool check_links(const View *view, const GArray *changes, GError **error)
{
    FOR_EACH_VALUE (const WhatIf, change, changes) {
        const Link *link = link_find(view_router_find(view, change->first), change->second);
        if (change->kind != WHAT_IF_WITHOUT &&
            !(link &&
              (is_in_use(link) || (change->kind == WHAT_IF_CUT && is_in_use(link->reverse))))) {
            return FAIL_WITH(error, "%s lists no link to %s",
                             network_name_of(view->network, change->first).text,
                             network_name_of(view->network, change->second).text);
        }
    }
    return true;
}

/* Routers go on using a link that they advertise, so it is taken to work unless it is cut. */
static void settle_link(Link *link)
{
    link->cut |= link->from->gone || (link->to && link->to->gone);
    link->state = link->cut && link->advertised ? LINK_CUT : link->state;
    link->received = !link->cut && (link->received || (link->to && link->reverse->advertised));
    link->advertised &= !link->cut;
    link->supposed_cost = link->cut ? 0 : link->supposed_cost;
}

static void apply_changes(View *view, const GArray *changes)
{
    FOR_EACH_VALUE (ViewRouter, router, view->routers) {
        router->gone = router->down;
    }
    FOR_EACH_VALUE (const WhatIf, change, changes) {
        ViewRouter *first = view_router_find(view, change->first);
        Link *link = link_find(first, change->second);
        if (change->kind == WHAT_IF_WITHOUT) {
            first->gone = true;
        } else if (change->kind == WHAT_IF_CUT) {
            link->cut = link->reverse->cut = true;
        } else {
            link->supposed_cost = change->cost;
        }
    }
    FOR_EACH_VALUE (ViewRouter, router, view->routers) {
        FOR_EACH_VALUE (Link, link, router->links) {
            settle_link(link);
        }
    }
}

View *what_if(const View *actual, const GArray *changes, GError **error)
{
    return check_links(actual, changes, error) ? view_new_altered(actual, apply_changes, changes)
                                               : NULL;
}

/* Which routers get a datagram to one destination. */
typedef struct {
    Prefix destination;
    bool *reaches; /* by place */
} Reachability;

static bool delivers(const Reachability *reachability, const Path *path)
{
    switch (path->end) {
    case PATH_JOINS:
        return reachability->reaches[path->last_router->place];
    case PATH_IN_GROUP: /* a wider group, such as a default route, gets it no nearer */
        return path_hop_from_end(path, 0)->route->prefix.bits >= reachability->destination.bits;
    case PATH_UNKNOWN:
        return path->hops->len > 0;
    default:
        return path->end == PATH_ARRIVED;
    }
}

static void note_path(void *context, const Path *path)
{
    const Reachability *reachability = context;
    const bool delivered = delivers(reachability, path);
    reachability->reaches[path->from->place] = delivered;
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        reachability->reaches[hop->from->place] = delivered;
    }
}

static bool *find_reachability(const View *view, Prefix destination)
{
    Reachability reachability = {destination, g_new0(bool, view->routers->len + 1)};
    paths_trace_all(view, NULL, prefix_of_host(destination.address), note_path, &reachability);
    return reachability.reaches;
}

static void add_losses(GArray *losses, const View *settled, const View *supposed,
                       Prefix destination)
{
    const ViewRouter *target =
        destination.bits == IPV4_HOST_BITS ? view_router_find(supposed, destination.address) : NULL;
    if (target && target->gone) {
        return;
    }
    g_autofree bool *before = find_reachability(settled, destination);
    g_autofree bool *after = find_reachability(supposed, destination);
    FOR_EACH_VALUE (const ViewRouter, router, supposed->routers) {
        if (before[router->place] && !after[router->place] && !router->gone) {
            g_array_append_val(g_array_index(losses, Loss, router->place).prefixes, destination);
        }
    }
}

static bool is_left(const ViewRouter *router)
{
    return !router->gone;
}

static void clear_loss(void *loss)
{
    g_array_unref(((Loss *)loss)->prefixes);
}

GArray *what_if_losses(const View *supposed)
{
    g_autoptr(GArray) no_changes = g_array_new(false, false, sizeof(WhatIf));
    g_autoptr(View) settled = view_new_altered(supposed->actual, apply_changes, no_changes);
    g_autoptr(GArray) destinations = graph_destinations(settled, is_left);
    GArray *losses = g_array_new(false, false, sizeof(Loss));
    g_array_set_clear_func(losses, clear_loss);
    FOR_EACH_VALUE (const ViewRouter, router, supposed->routers) {
        const Loss loss = {router->router, g_array_new(false, false, sizeof(Prefix))};
        g_array_append_val(losses, loss);
    }
    FOR_EACH_VALUE (const Prefix, destination, destinations) {
        add_losses(losses, settled, supposed, *destination);
    }
    for (guint place = losses->len; place > 0; place--) {
        if (g_array_index(losses, Loss, place - 1).prefixes->len == 0) {
            g_array_remove_index(losses, place - 1);
        }
    }
    return losses;
}
