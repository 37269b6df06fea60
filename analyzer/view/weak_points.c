/* Cut vertices and bridges, by one depth-first search. */
#include "analyzer/view/weak_points.h"

#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

typedef struct {
    GArray *neighbours; /* places, each once */
    guint found;        /* its number in the search, from 1 */
    guint lowest;       /* the lowest number that its subtree has a link to */
    guint size;         /* of its subtree */
    guint parent;
    guint root;
} Point;

static bool lists(const RouterView *view, const Router *neighbour)
{
    const LsdbEntry *own = view_own(view);
    FOR_EACH_VALUE (const uint32_t, address, neighbour->addresses) {
        if (!own || own->partial || bulletin_lists_host(own->bulletin, *address)) {
            return true; /* without its whole list, we take the other end's word */
        }
    }
    return false;
}

static void join(Point *points, guint a, guint b)
{
    FOR_EACH_VALUE (const guint, known, points[a].neighbours) {
        if (*known == b) {
            return;
        }
    }
    g_array_append_val(points[a].neighbours, b);
    g_array_append_val(points[b].neighbours, a);
}

static void find_links(const Snapshot *snapshot, Point *points)
{
    const Network *network = snapshot->network;
    for (guint place = 0; place < snapshot->views->len; place++) {
        const RouterView *view = snapshot_view_at(snapshot, place);
        const LsdbEntry *own = router_is_down(network, view->router) ? NULL : view_own(view);
        for (uint32_t i = 0; own && i < own->bulletin->count; i++) {
            const RspfEntry *entry = &own->bulletin->entries[i];
            const Router *other = entry->bits == IPV4_HOST_BITS && entry->cost != RSPF_COST_LOST
                                      ? router_find(network, entry->address)
                                      : NULL;
            const RouterView *far =
                other && other != view->router ? snapshot_view(snapshot, other) : NULL;
            if (far && !router_is_down(network, other) && lists(far, view->router)) {
                join(points, place, snapshot_place(snapshot, other));
            }
        }
    }
}

static void search(Point *points, guint place, guint parent, guint root, guint *count)
{
    Point *point = &points[place];
    *point = (Point){point->neighbours, *count + 1, *count + 1, 1, parent, root};
    ++*count;
    FOR_EACH_VALUE (const guint, next, point->neighbours) {
        if (points[*next].found == 0) {
            search(points, *next, place, root, count);
            point->size += points[*next].size;
            point->lowest = MIN(point->lowest, points[*next].lowest);
        } else if (*next != parent) {
            point->lowest = MIN(point->lowest, points[*next].found);
        }
    }
}

static void judge(const Snapshot *snapshot, const Point *points, guint place, GArray *weak)
{
    const Point *point = &points[place];
    const Router *router = snapshot_view_at(snapshot, place)->router;
    const guint total = points[point->root].size;
    guint rest = total - 1;
    guint largest = 0;
    FOR_EACH_VALUE (const guint, next, point->neighbours) {
        const Point *child = &points[*next];
        if (child->parent != place || *next == point->root || child->lowest < point->found) {
            continue;
        }
        rest -= child->size;
        largest = MAX(largest, child->size);
        if (child->lowest > point->found) {
            const Router *other = snapshot_view_at(snapshot, *next)->router;
            const bool smaller = child->size <= total - child->size;
            const WeakPoint link = {smaller ? router : other, smaller ? other : router,
                                    MIN(child->size, total - child->size)};
            g_array_append_val(weak, link);
        }
    }
    const WeakPoint whole = {router, NULL, total - 1 - MAX(largest, rest)};
    g_array_append_vals(weak, &whole, whole.cut_off > 0);
}

static gint worst_first(const void *first, const void *second)
{
    const WeakPoint *a = first;
    const WeakPoint *b = second;
    if (a->cut_off != b->cut_off || a->router != b->router) {
        return a->cut_off != b->cut_off ? COMPARE(b->cut_off, a->cut_off)
                                        : COMPARE(a->router->address, b->router->address);
    }
    return COMPARE(a->far_end ? a->far_end->address : 0, b->far_end ? b->far_end->address : 0);
}

GArray *weak_points_of(const Snapshot *snapshot)
{
    const guint count = snapshot->views->len;
    Point *points = g_new0(Point, count + 1);
    GArray *weak = g_array_new(false, false, sizeof(WeakPoint));
    for (guint place = 0; place < count; place++) {
        points[place].neighbours = g_array_new(false, false, sizeof(guint));
    }
    find_links(snapshot, points);
    for (guint place = 0, found = 0; place < count; place++) {
        if (points[place].found == 0) {
            search(points, place, place, place, &found);
        }
    }
    for (guint place = 0; place < count; place++) {
        judge(snapshot, points, place, weak);
    }
    for (guint place = 0; place < count; place++) {
        g_array_unref(points[place].neighbours);
    }
    g_free(points);
    g_array_sort(weak, worst_first);
    return weak;
}
