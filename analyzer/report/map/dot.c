#include "analyzer/report/map/dot.h"

#include "analyzer/base/time_text.h"
#include "analyzer/report/map/graphviz.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/path.h"

enum {
    HELLO_CHARACTERS = 32,
    LOSSES_NAMED = 3,
    SITES_IN_RANKS = 40 /* beyond this, `dot` makes a picture too wide to read */
};

#define RED "\"#b3261e\""
#define AMBER "\"#a15c00\""
#define GREY "\"#6b7280\""
#define BLUE "\"#1d4ed8\""

typedef struct {
    const char *attributes;
    const char *words; /* a site's remark, or an arc's line in the key; or NULL */
} Look;

static const Look site_looks[] = {
    [SITE_HEARD] = {"", NULL},
    [SITE_UNHEARD] = {", style=\"rounded,filled,dashed\"", "never heard"},
    [SITE_SILENT] = {", fillcolor=\"#fef3c7\"", "silent"},
    [SITE_DOWN] = {", fillcolor=\"#fee2e2\", color=" RED ", fontcolor=" RED, "DOWN"},
    [SITE_GONE] = {", style=\"rounded,dotted\", color=" BLUE ", fontcolor=" BLUE, "supposed gone"},
    [SITE_END_NODE] = {", shape=ellipse, fillcolor=white", NULL},
    [SITE_GROUP] = {", shape=folder, style=filled, fillcolor=white", NULL},
};

static const Look arc_looks[] = {
    [ARC_MUTUAL] = {"", NULL},
    [ARC_ONE_WAY] = {", style=dashed, color=" RED ", fontcolor=" RED,
                     "Red, dashed: one-way. The far router does not list the link."},
    [ARC_TENTATIVE] =
        {", style=dashed, color=" AMBER ", fontcolor=" AMBER,
         "Amber, dashed: heard, but no answer yet. If that lasts, the link is one-way."},
    [ARC_UNCONFIRMED] = {", arrowhead=empty",
                         "Hollow arrow: the far router's whole list was not heard."},
    [ARC_STUB] = {", len=0.6, color=" GREY, NULL},
    [ARC_DEAD] = {", style=dotted, color=" GREY ", fontcolor=" GREY,
                  "Grey, dotted: still listed, though one end is down."},
    [ARC_CUT] = {", style=dotted, color=" BLUE ", fontcolor=" BLUE, NULL},
};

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

static void append_hello(GString *dot, const Site *site)
{
    g_autofree char *text = site_hello_text(site);
    const bool is_long = g_utf8_strlen(text, -1) > HELLO_CHARACTERS;
    if (is_long) {
        *g_utf8_offset_to_pointer(text, HELLO_CHARACTERS) = '\0';
    }
    if (*text) {
        append_quoted(g_string_append(dot, "\\n“"), text);
        g_string_append(dot, is_long ? "…”" : "”");
    }
}

static const Loss *loss_of(const GArray *losses, const Site *site)
{
    for (guint i = 0; losses && i < losses->len; i++) {
        if (g_array_index(losses, Loss, i).router == site->router) {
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
                               site_name(g_array_index(loss->prefixes, Prefix, i)).text);
    }
    if (count > LOSSES_NAMED) {
        g_string_append_printf(dot, "\\nand %u more", count - LOSSES_NAMED);
    }
}

static void append_site(GString *dot, const Network *network, const Site *site, const Loss *loss)
{
    const Callsign callsign = network_callsign_of(network, site->prefix.address);
    const Look look = site_looks[site->kind];
    g_string_append_printf(dot, "  \"%s\" [label=\"", site_name(site->prefix).text);
    if (site->kind != SITE_GROUP && callsign_is_set(callsign)) {
        append_quoted(dot, callsign_text(callsign).text);
        g_string_append(dot, "\\n");
    }
    g_string_append(dot, site_name(site->prefix).text);
    append_hello(dot, site);
    if (look.words) {
        g_string_append_printf(dot, "\\n%s", look.words);
    }
    if (loss) {
        append_loss(dot, loss);
    }
    g_string_append_printf(dot, "\", class=\"%s\"%s%s];\n", site_kind_name(site->kind),
                           look.attributes, loss ? ", penwidth=2.5, color=" RED : "");
}

static bool looks_the_same(const Arc *arc, const Arc *reverse)
{
    return reverse && arc->kind == reverse->kind && arc->cost == reverse->cost &&
           arc->actual_cost == reverse->actual_cost;
}

static bool runs_upward(const Arc *arc)
{
    return prefix_key(arc->from) < prefix_key(arc->to);
}

/* Two directions that are alike share one line. */
static void append_arc(GString *dot, const Arc *arc, const Arc *reverse)
{
    const bool both = looks_the_same(arc, reverse);
    const bool repriced = arc->cost != arc->actual_cost;
    if (both && !runs_upward(arc)) {
        return;
    }
    g_string_append_printf(dot, "  \"%s\" -> \"%s\" [label=\" ", site_name(arc->from).text,
                           site_name(arc->to).text);
    if (arc->kind == ARC_TENTATIVE) {
        g_string_append_c(dot, '?');
    } else {
        g_string_append_printf(dot, "%u", arc->cost);
    }
    if (repriced) {
        g_string_append_printf(dot, " (was %u)", arc->actual_cost);
    }
    g_string_append_printf(dot, "%s \"%s, class=\"%s\"%s%s];\n", arc->kind == ARC_CUT ? " cut" : "",
                           both ? ", dir=both" : "", arc_kind_name(arc->kind),
                           arc_looks[arc->kind].attributes,
                           repriced ? ", penwidth=2, color=" BLUE ", fontcolor=" BLUE : "");
}

static void append_line(GString *dot, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void append_line(GString *dot, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    append_quoted(dot, line);
    g_string_append(dot, "\\l");
}

static void append_supposed_link(GString *dot, const Topology *topology, const Arc *arc)
{
    const NameText from = network_name_of(topology->network, arc->from.address);
    const NameText to = network_name_of(topology->network, arc->to.address);
    const Arc *reverse = topology_reverse(topology, arc);
    const bool an_end_is_gone = topology_site(topology, arc->from)->kind == SITE_GONE ||
                                topology_site(topology, arc->to)->kind == SITE_GONE;
    if (arc->cost != arc->actual_cost) {
        append_line(dot, "Supposed: %s charges %u for %s.", from.text, arc->cost, to.text);
    } else if (arc->kind == ARC_CUT && !an_end_is_gone &&
               (runs_upward(arc) || !reverse || reverse->kind != ARC_CUT)) {
        append_line(dot, "Supposed: no link between %s and %s.", from.text, to.text);
    }
}

static void append_supposals(GString *dot, const Topology *topology, const GArray *losses)
{
    FOR_EACH_VALUE (const Site, site, topology->sites) {
        if (site->kind == SITE_GONE) {
            append_line(dot, "Supposed: %s is gone.",
                        network_name_of(topology->network, site->prefix.address).text);
        }
    }
    FOR_EACH_VALUE (const Arc, arc, topology->arcs) {
        append_supposed_link(dot, topology, arc);
    }
    if (losses->len == 0) {
        append_line(dot, "No router loses a destination that is still there.");
    } else {
        append_line(dot, "Red outline: the %u router%s that would lose destinations.", losses->len,
                    plural(losses->len));
    }
}

static void append_key(GString *dot, const Topology *topology)
{
    bool used[G_N_ELEMENTS(arc_looks)] = {false};
    FOR_EACH_VALUE (const Arc, arc, topology->arcs) {
        used[arc->kind] = true;
    }
    append_line(dot, topology->sites->len == 0
                         ? "No RSPF routers."
                         : "An arrow leads from a router to what it lists, with the cost.");
    for (size_t kind = 0; kind < G_N_ELEMENTS(arc_looks); kind++) {
        if (used[kind] && arc_looks[kind].words) {
            append_line(dot, "%s", arc_looks[kind].words);
        }
    }
}

GString *dot_of(const Topology *topology, const GArray *losses)
{
    const guint sites = topology->sites->len;
    GString *dot = g_string_new("digraph rspf {\n");
    g_string_append_printf(
        dot,
        "  graph [layout=%s, overlap=false, sep=\"+24\", nodesep=0.5, pad=0.2,\n"
        "         outputorder=edgesfirst, fontname=Helvetica, fontsize=10, labeljust=l,\n"
        "         label=\"\\l",
        sites <= SITES_IN_RANKS ? "dot" : graphviz_spring_layout(sites));
    if (losses) {
        append_supposals(dot, topology, losses);
    }
    append_key(dot, topology);
    g_string_append(dot, "\"];\n"
                         "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#eef2f7\",\n"
                         "        fontname=Helvetica, fontsize=11];\n"
                         "  edge [fontname=Helvetica, fontsize=11, arrowsize=0.7];\n");
    FOR_EACH_VALUE (const Site, site, topology->sites) {
        append_site(dot, topology->network, site, loss_of(losses, site));
    }
    FOR_EACH_VALUE (const Arc, arc, topology->arcs) {
        append_arc(dot, arc, topology_reverse(topology, arc));
    }
    return g_string_append(dot, "}\n");
}
