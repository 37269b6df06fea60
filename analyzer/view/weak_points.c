/* Cut vertices and bridges, by one depth-first search. */
#include "analyzer/view/weak_points.h"

#include "analyzer/base/auto_new.h"

typedef struct {
    guint found;  /* its number in the search, from 1 */
    guint lowest; /* the lowest number that its subtree has a link to */
    guint size;   /* of its subtree */
    guint parent;
    guint root;
} Vertex;

/* Without the far router's whole advertisement, we take the near one's word. */
static bool works_both_ways(const Link *link)
{
    return link->to && (link->state == LINK_MUTUAL || link->state == LINK_UNCONFIRMED ||
                        link->reverse->state == LINK_UNCONFIRMED);
}

static void search(const View *view, Vertex *vertices, guint place, guint parent, guint root,
                   guint *count)
{
    Vertex *vertex = &vertices[place];
    *vertex = (Vertex){*count + 1, *count + 1, 1, parent, root};
    ++*count;
    FOR_EACH_VALUE (const Link, link, view_router_at(view, place)->links) {
        if (!works_both_ways(link)) {
            continue;
        }
        const guint next = link->to->place;
        if (vertices[next].found == 0) {
            search(view, vertices, next, place, root, count);
            vertex->size += vertices[next].size;
            vertex->lowest = MIN(vertex->lowest, vertices[next].lowest);
        } else if (next != parent) {
            vertex->lowest = MIN(vertex->lowest, vertices[next].found);
        }
    }
}

static void judge(const View *view, const Vertex *vertices, guint place, GArray *weak)
{
    const Vertex *vertex = &vertices[place];
    const Router *router = view_router_at(view, place)->router;
    const guint total = vertices[vertex->root].size;
    guint rest = total - 1;
    guint largest = 0;
    FOR_EACH_VALUE (const Link, link, view_router_at(view, place)->links) {
        if (!works_both_ways(link)) {
            continue;
        }
        const guint next = link->to->place;
        const Vertex *child = &vertices[next];
        if (child->parent != place || next == vertex->root || child->lowest < vertex->found) {
            continue;
        }
        rest -= child->size;
        largest = MAX(largest, child->size);
        if (child->lowest > vertex->found) {
            const Router *other = view_router_at(view, next)->router;
            const bool smaller = child->size <= total - child->size;
            const WeakPoint bridge = {smaller ? router : other, smaller ? other : router,
                                      MIN(child->size, total - child->size)};
            g_array_append_val(weak, bridge);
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

GArray *weak_points_of(const View *view)
{
    const guint count = view->routers->len;
    g_autofree Vertex *vertices = AUTO_NEW(Vertex, count);
    GArray *weak = g_array_new(false, false, sizeof(WeakPoint));
    for (guint place = 0, found = 0; place < count; place++) {
        if (vertices[place].found == 0) {
            search(view, vertices, place, place, place, &found);
        }
    }
    for (guint place = 0; place < count; place++) {
        judge(view, vertices, place, weak);
    }
    g_array_sort(weak, worst_first);
    return weak;
}
