#include "analyzer/report/page/layout.h"

#include <math.h>

#include "analyzer/base/json.h"
#include "analyzer/report/map/graphviz.h"

enum {
    PIXELS_PER_INCH = 72,
    RING_SPACING = 190 /* pixels between neighbours: a box, and room for two costs */
};

static void join(json_t *graph, AddressText node, AddressText neighbour)
{
    json_put(json_object_get(graph, node.text), neighbour.text, json_true());
}

void layout_include(json_t *graph, const Topology *topology)
{
    FOR_EACH_VALUE (const MapNode, node, topology->nodes) {
        if (!json_object_get(graph, map_node_name(node).text)) {
            json_put(graph, map_node_name(node).text, json_object());
        }
    }
    FOR_EACH (const Link, link, topology->links) {
        join(graph, map_start_name(link), map_end_name(link));
        join(graph, map_end_name(link), map_start_name(link));
    }
}

/* A node at the end of a single link stays close, which leaves room between the routers. */
static void append_links(GString *dot, json_t *graph, const char *name, json_t *neighbours)
{
    const char *other;
    json_t *unused;
    json_object_foreach (neighbours, other, unused) {
        const bool is_leaf = json_object_size(neighbours) == 1 ||
                             json_object_size(json_object_get(graph, other)) == 1;
        if (strcmp(name, other) < 0) {
            g_string_append_printf(dot, "\"%s\" -- \"%s\" [len=%s];\n", name, other,
                                   is_leaf ? "2" : "2.4");
        }
    }
}

/* The boxes are square, because web/map.js may turn the map before it stretches it sideways.
 * From a random start, even a ring of four comes out twisted. Names need no escaping. */
static GString *layout_graph_of(json_t *graph)
{
    GString *dot = g_string_new(NULL);
    g_string_printf(dot,
                    "graph {\ngraph [layout=%s, start=self, overlap=false, sep=\"+26\"];\n"
                    "node [shape=box, fixedsize=true, width=1.3, height=1.3, label=\"\"];\n",
                    graphviz_spring_layout(json_object_size(graph)));
    const char *name;
    json_t *neighbours;
    json_object_foreach (graph, name, neighbours) {
        g_string_append_printf(dot, "\"%s\";\n", name);
        append_links(dot, graph, name, neighbours);
    }
    return g_string_append(dot, "}\n");
}

static json_t *place_json(double x, double y)
{
    return json_pack("[II]", (json_int_t)llround(x), (json_int_t)llround(y));
}

/* Reads the lines `node "NAME" X Y ...` of Graphviz's plain format. */
static json_t *places_in(const char *plain)
{
    json_t *places = json_object();
    g_auto(GStrv) lines = g_strsplit(plain, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) words = g_strsplit(*line, " ", 5);
        if (g_strv_length(words) == 5 && g_str_equal(words[0], "node")) {
            json_put(places, g_strstrip(g_strdelimit(words[1], "\"", ' ')),
                     place_json(g_ascii_strtod(words[2], NULL) * PIXELS_PER_INCH,
                                g_ascii_strtod(words[3], NULL) * PIXELS_PER_INCH));
        }
    }
    return places;
}

static json_t *places_by_graphviz(json_t *graph, GError **error)
{
    g_autoptr(GString) dot = layout_graph_of(graph);
    g_autoptr(GString) plain = graphviz_render(dot, "plain", error);
    json_auto_t *places = plain ? places_in(plain->str) : NULL;
    if (places && json_object_size(places) != json_object_size(graph)) {
        SET_ERROR(error, "Graphviz's dot did not place every router");
        return NULL;
    }
    return json_incref(places);
}

/* Depth first, so that most neighbours on the ring are neighbours on the air. */
static void walk_ring(json_t *graph, const char *start, json_t *places)
{
    const double count = (double)json_object_size(graph);
    const double radius = RING_SPACING / (2 * sin(G_PI / MAX(count, 2)));
    g_autoptr(GPtrArray) stack = g_ptr_array_new();
    g_ptr_array_add(stack, without_const(start));
    while (stack->len > 0) {
        const char *name = g_ptr_array_remove_index(stack, stack->len - 1);
        if (json_object_get(places, name)) {
            continue;
        }
        const double angle = 2 * G_PI * (double)json_object_size(places) / count;
        json_put(places, name, place_json(-radius * cos(angle), -radius * sin(angle)));
        const char *other;
        json_t *unused;
        json_object_foreach (json_object_get(graph, name), other, unused) {
            g_ptr_array_add(stack, without_const(other));
        }
    }
}

static json_t *places_on_ring(json_t *graph)
{
    json_t *places = json_object();
    const char *name;
    json_t *unused;
    json_object_foreach (graph, name, unused) {
        walk_ring(graph, name, places);
    }
    return places;
}

json_t *layout_places(json_t *graph, GError **layout_error)
{
    json_t *places = json_object_size(graph) > 0 ? places_by_graphviz(graph, layout_error) : NULL;
    return places ? places : places_on_ring(graph);
}
