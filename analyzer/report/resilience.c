/* What a network would lose: by a what-if, or by any single failure. */
#include "analyzer/report/answers.h"
#include "analyzer/stations/router.h"
#include "analyzer/view/weak_points.h"

enum {
    PREFIXES_SHOWN = 6,
    WEAK_POINTS_SHOWN = 12
};

static void add_prefixes(Table *table, const GArray *prefixes)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(prefixes->len, PREFIXES_SHOWN); i++) {
        g_string_append_printf(text, "%s%s", i > 0 ? " " : "",
                               prefix_text(g_array_index(prefixes, Prefix, i)).text);
    }
    if (prefixes->len > PREFIXES_SHOWN) {
        g_string_append_printf(text, " and %u more", prefixes->len - PREFIXES_SHOWN);
    }
    table_add(table, text->str);
}

void losses_print(const Report *report)
{
    if (!report->losses) {
        return;
    }
    report_print_section(report, "What the change would cut off");
    Table *table = table_new("ROUTER|NO LONGER REACHES");
    FOR_EACH_VALUE (const Loss, loss, report->losses) {
        table_add(table, network_name_of(report->view->network, loss->router->address).text);
        add_prefixes(table, loss->prefixes);
    }
    table_print(table, report->output);
    bool any_gone = false;
    FOR_EACH_VALUE (const ViewRouter, router, report->view->routers) {
        any_gone |= router->gone;
    }
    if (report->losses->len == 0) {
        output_line(report->output, STYLE_GOOD, "  Nothing%s.",
                    any_gone ? " but the routers that are gone" : "");
    }
}

void losses_put_json(const Report *report, JsonDocument *document)
{
    if (!report->losses) {
        return;
    }
    json_document_start_list(document, "losses");
    FOR_EACH_VALUE (const Loss, loss, report->losses) {
        json_t *prefixes = json_array();
        FOR_EACH_VALUE (const Prefix, prefix, loss->prefixes) {
            json_push(prefixes, json_of_prefix(*prefix));
        }
        json_document_push(document,
                           json_pack("{so so so}", "router", json_of_address(loss->router->address),
                                     "callsign", json_of_callsign(loss->router->callsign),
                                     "prefixes", prefixes));
    }
}

static void add_weak_point(Table *table, const Network *network, const WeakPoint *point)
{
    const NameText name = network_name_of(network, point->router->address);
    if (point->far_end) {
        table_add_format(table, "link %s - %s", name.text,
                         network_name_of(network, point->far_end->address).text);
    } else {
        table_add_format(table, "router %s", name.text);
    }
    table_add_format(table, "%u router%s", point->cut_off, plural(point->cut_off));
}

void weak_points_print(const Report *report)
{
    g_autoptr(GArray) points = weak_points_of(report->view);
    if (report->view->routers->len < 2) {
        return;
    }
    report_print_section(report, "Single points of failure");
    Table *table = table_new("THE LOSS OF|WOULD CUT OFF");
    for (guint i = 0; i < MIN(points->len, WEAK_POINTS_SHOWN); i++) {
        add_weak_point(table, report->view->network, &g_array_index(points, WeakPoint, i));
    }
    table_print(table, report->output);
    if (points->len == 0) {
        output_line(report->output, STYLE_PLAIN, "  None among the links that work both ways.");
    } else if (points->len > WEAK_POINTS_SHOWN) {
        output_line(report->output, STYLE_PLAIN, "  and %u more; --json lists them all",
                    points->len - WEAK_POINTS_SHOWN);
    }
}

void weak_points_put_json(const Report *report, JsonDocument *document)
{
    g_autoptr(GArray) points = weak_points_of(report->view);
    json_document_start_list(document, "weak_points");
    FOR_EACH_VALUE (const WeakPoint, point, points) {
        json_document_push(
            document,
            json_pack("{ss so so sI}", "kind", point->far_end ? "link" : "router", "router",
                      json_of_address(point->router->address), "far_end",
                      point->far_end ? json_of_address(point->far_end->address) : json_null(),
                      "cut_off", (json_int_t)point->cut_off));
    }
}
