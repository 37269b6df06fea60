#include "analyzer/report/map/dot.h"

#include "analyzer/base/time_text.h"
#include "analyzer/report/map/graphviz.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/health.h"
#include "analyzer/view/what_if.h"

enum {
    HELLO_CHARACTERS = 32,
    LOSSES_NAMED = 3,
    NODES_IN_RANKS = 40 /* beyond this, `dot` makes a picture too wide to read */
};

#define RED "\"#b3261e\""
#define AMBER "\"#a15c00\""
#define GREY "\"#6b7280\""
#define BLUE "\"#1d4ed8\""

typedef struct {
    const char *attributes;
    const char *caption; /* a node's remark, or a link's line in the key; or NULL */
} DotStyle;

static const DotStyle node_styles[] = {
    [MAP_HEARD] = {"", NULL},
    [MAP_UNHEARD] = {", style=\"rounded,filled,dashed\"", "never heard"},
    [MAP_SILENT] = {", fillcolor=\"#fef3c7\"", "silent"},
    [MAP_DOWN] = {", fillcolor=\"#fee2e2\", color=" RED ", fontcolor=" RED, "DOWN"},
    [MAP_GONE] = {", style=\"rounded,dotted\", color=" BLUE ", fontcolor=" BLUE, "supposed gone"},
    [MAP_END_NODE] = {", shape=ellipse, fillcolor=white", NULL},
    [MAP_GROUP] = {", shape=folder, style=filled, fillcolor=white", NULL},
};

static const DotStyle link_styles[] = {
    [LINK_MUTUAL] = {"", NULL},
    [LINK_ONE_WAY] = {", style=dashed, color=" RED ", fontcolor=" RED,
                      "Red, dashed: one-way. The far router does not list the link."},
    [LINK_TENTATIVE] =
        {", style=dashed, color=" AMBER ", fontcolor=" AMBER,
         "Amber, dashed: heard, but no answer yet. If that lasts, the link is one-way."},
    [LINK_UNCONFIRMED] = {", arrowhead=empty",
                          "Hollow arrow: the far router's whole list was not heard."},
    [LINK_STUB] = {", len=0.6, color=" GREY, NULL},
    [LINK_DEAD] = {", style=dotted, penwidth=2, color=" RED ", fontcolor=" RED,
                   "Red, dotted: broken. It is still listed, though the link or one end is down."},
    [LINK_CUT] = {", style=dotted, color=" BLUE ", fontcolor=" BLUE, NULL},
};

static const DotStyle doubtful_style = {
    ", penwidth=2, color=" AMBER ", fontcolor=" AMBER,
    "Amber: doubtful. One end seems to have stopped hearing the other."};

/* In a quoted label, Graphviz reads \N and the like, and &lt; and the like. */
static void append_quoted(GString *dot, const char *text)
{
    for (; *text; text++) {
        if (*text == '&') {
            g_string_append(dot, "&amp;");
        } else {
            g_string_append(dot, *text == '"' || *text == '\\' ? "\\" : "");
            g_string_append_c(dot, *text);
        }
    }
}

static void append_hello(GString *dot, const MapNode *node)
{
    g_autofree char *text = map_node_hello_text(node);
    const bool is_long = g_utf8_strlen(text, -1) > HELLO_CHARACTERS;
    if (is_long) {
        *g_utf8_offset_to_pointer(text, HELLO_CHARACTERS) = '\0';
    }
    if (*text) {
        append_quoted(g_string_append(dot, "\\n“"), text);
        g_string_append(dot, is_long ? "…”" : "”");
    }
}

static const Loss *loss_of(const GArray *losses, const MapNode *node)
{
    for (guint i = 0; losses && i < losses->len; i++) {
        if (g_array_index(losses, Loss, i).router == node->router) {
            return &g_array_index(losses, Loss, i);
        }
    }
    return NULL;
}

static void append_loss(GString *dot, const Loss *loss)
{
    const guint count = loss->prefixes->len;
    for (guint i = 0; i < MIN(count, LOSSES_NAMED); i++) {
        g_string_append_printf(dot, "\\n%s %s", i == 0 ? "loses" : "and",
                               map_prefix_name(g_array_index(loss->prefixes, Prefix, i)).text);
    }
    if (count > LOSSES_NAMED) {
        g_string_append_printf(dot, "\\nand %u more", count - LOSSES_NAMED);
    }
}

static void append_node(GString *dot, const Network *network, const MapNode *node, const Loss *loss)
{
    const Callsign callsign = map_node_callsign(network, node);
    const DotStyle style = node_styles[node->kind];
    g_string_append_printf(dot, "  \"%s\" [label=\"", map_node_name(node).text);
    if (callsign_is_set(callsign)) {
        append_quoted(dot, callsign_text(callsign).text);
        g_string_append(dot, "\\n");
    }
    g_string_append(dot, map_node_name(node).text);
    append_hello(dot, node);
    if (style.caption) {
        g_string_append_printf(dot, "\\n%s", style.caption);
    }
    if (loss) {
        append_loss(dot, loss);
    }
    g_string_append_printf(dot, "\", class=\"%s\"%s%s];\n", map_node_kind_name(node->kind),
                           style.attributes, loss ? ", penwidth=2.5, color=" RED : "");
}

/* A link that is not advertised has no cost to show. */
static bool is_repriced(const Link *link)
{
    return link->advertised && link->supposed_cost != 0 && link->supposed_cost != link->cost;
}

static uint32_t drawn_cost(const Link *link)
{
    return is_repriced(link) ? link->supposed_cost : link->cost;
}

static bool is_drawn_with_reverse(const Link *link)
{
    const Link *reverse = link->reverse;
    return reverse && link->state == reverse->state && link->cost == reverse->cost &&
           drawn_cost(link) == drawn_cost(reverse);
}

/* Two directions that are alike share one line. */
static void append_link(GString *dot, const Link *link)
{
    const bool both = is_drawn_with_reverse(link);
    if (both && link->from->address > link->to->address) {
        return;
    }
    g_string_append_printf(dot, "  \"%s\" -> \"%s\" [label=\" ", map_start_name(link).text,
                           map_end_name(link).text);
    g_string_append_printf(dot, link->state == LINK_TENTATIVE ? "?" : "%u", drawn_cost(link));
    if (is_repriced(link)) {
        g_string_append_printf(dot, " (was %u)", link->cost);
    }
    g_string_append_printf(
        dot, "%s \"%s, class=\"%s\"%s%s%s];\n", link->state == LINK_CUT ? " cut" : "",
        both ? ", dir=both" : "", map_link_class(link).text, link_styles[link->state].attributes,
        link_is_doubtful(link) ? doubtful_style.attributes : "",
        is_repriced(link) ? ", penwidth=2, color=" BLUE ", fontcolor=" BLUE : "");
}

G_GNUC_PRINTF(2, 3) static void append_line(GString *dot, const char *format, ...)
{
    g_autofree char *line = FORMATTED(format);
    append_quoted(dot, line);
    g_string_append(dot, "\\l");
}

static void append_supposed_link(GString *dot, const Network *network, const Link *link)
{
    const NameText from = network_name_of(network, link->from->address);
    const NameText to = network_name_of(network, link->prefix.address);
    if (is_repriced(link)) {
        append_line(dot, "Supposed: %s charges %u for %s.", from.text, link->supposed_cost,
                    to.text);
    } else if (link->state == LINK_CUT && !link->from->gone && !link->to->gone &&
               (link->from->address < link->to->address || link->reverse->state != LINK_CUT)) {
        append_line(dot, "Supposed: no link between %s and %s.", from.text, to.text);
    }
}

static void append_what_if(GString *dot, const Topology *topology, const GArray *losses)
{
    FOR_EACH_VALUE (const MapNode, node, topology->nodes) {
        if (node->kind == MAP_GONE) {
            append_line(dot, "Supposed: %s is gone.",
                        network_name_of(topology->network, node->prefix.address).text);
        }
    }
    FOR_EACH (const Link, link, topology->links) {
        append_supposed_link(dot, topology->network, link);
    }
    if (losses->len == 0) {
        append_line(dot, "No router loses a destination that is still there.");
    } else {
        append_line(dot, "Red outline: the %u router%s that would lose destinations.", losses->len,
                    plural(losses->len));
    }
}

static void append_key(GString *dot, const Topology *topology, const Protocol *protocol)
{
    bool used[G_N_ELEMENTS(link_styles)] = {false};
    bool any_doubtful = false;
    FOR_EACH (const Link, link, topology->links) {
        any_doubtful |= link_is_doubtful(link);
        used[link->state] = true;
    }
    append_line(dot,
                topology->nodes->len == 0
                    ? "No %s routers."
                    : "An arrow leads from a router to what it lists, with the cost.",
                protocol->name);
    for (size_t kind = 0; kind < G_N_ELEMENTS(link_styles); kind++) {
        if (used[kind] && link_styles[kind].caption) {
            append_line(dot, "%s", link_styles[kind].caption);
        }
    }
    if (any_doubtful) {
        append_line(dot, "%s", doubtful_style.caption);
    }
}

GString *dot_of(const Topology *topology, const Protocol *protocol, const GArray *losses)
{
    const guint nodes = topology->nodes->len;
    GString *dot = g_string_new(NULL);
    g_string_printf(dot, "digraph %s {\n", protocol->key);
    g_string_append_printf(
        dot,
        "  graph [layout=%s, overlap=false, sep=\"+24\", nodesep=0.5, pad=0.2,\n"
        "         outputorder=edgesfirst, fontname=Helvetica, fontsize=10, labeljust=l,\n"
        "         label=\"\\l",
        nodes <= NODES_IN_RANKS ? "dot" : graphviz_spring_layout(nodes));
    if (losses) {
        append_what_if(dot, topology, losses);
    }
    append_key(dot, topology, protocol);
    g_string_append(dot, "\"];\n"
                         "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#eef2f7\",\n"
                         "        fontname=Helvetica, fontsize=11];\n"
                         "  edge [fontname=Helvetica, fontsize=11, arrowsize=0.7];\n");
    FOR_EACH_VALUE (const MapNode, node, topology->nodes) {
        append_node(dot, topology->network, node, loss_of(losses, node));
    }
    FOR_EACH (const Link, link, topology->links) {
        append_link(dot, link);
    }
    return g_string_append(dot, "}\n");
}
