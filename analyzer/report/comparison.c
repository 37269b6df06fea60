/* A router's real route table beside the predicted one. */
#include "analyzer/view/compare/comparison.h"

#include "analyzer/report/answers.h"
#include "analyzer/report/events.h"

static const struct {
    const char *key;
    const char *phrase;
    Style style;
} verdicts[] = {
    [ROUTE_AGREES] = {"agrees", "agrees", STYLE_GOOD},
    [ROUTE_NOT_RSPF] = {"not-rspf", "not RSPF's", STYLE_FAINT},
    [ROUTE_OTHER_HOP] = {"other-hop", "another next hop", STYLE_BAD},
    [ROUTE_OTHER_COST] = {"other-cost", "another cost", STYLE_WARNING},
    [ROUTE_OVERRIDDEN] = {"overridden", "overridden by another route", STYLE_WARNING},
    [ROUTE_MISSING] = {"missing", "missing from the router", STYLE_BAD},
    [ROUTE_UNFORESEEN] = {"unforeseen", "not predicted", STYLE_BAD},
};

static void add_real(Table *table, const PastedRoute *real)
{
    g_autoptr(GString) text = g_string_new(!real ? "none" : real->gateway == 0 ? "direct" : "via ");
    if (real && real->gateway != 0) {
        g_string_append(text, address_text(real->gateway).text);
    }
    if (real && real->has_cost) {
        g_string_append_printf(text, ", cost %u", real->cost);
    }
    table_add(table, text->str);
}

static void add_line(Table *table, const ComparedRoute *line)
{
    g_autoptr(GString) predicted = g_string_new(NULL);
    route_choice_append(predicted, line->predicted);
    table_add(table, prefix_text(line->prefix).text);
    table_add(table, predicted->str);
    if (line->predicted.route) {
        table_add_evidence(table, line->predicted.route->evidence);
    } else {
        table_add_blanks(table, 1);
    }
    add_real(table, line->real);
    table_add_styled(table, verdicts[line->agreement].style, verdicts[line->agreement].phrase);
}

void comparison_print(const Report *report, const Router *router, const GArray *compared)
{
    router_print_heading(report, "Predicted and real routes of", router);
    Table *table = table_new("DESTINATION|PREDICTED|EVIDENCE|REAL|RESULT");
    guint agreeing = 0;
    FOR_EACH_VALUE (const ComparedRoute, line, compared) {
        add_line(table, line);
        agreeing += line->agreement == ROUTE_AGREES;
    }
    table_print(table, report->output);
    const guint differences = comparison_differences(compared);
    output_line(report->output, differences > 0 ? STYLE_BAD : STYLE_GOOD,
                "  %u agree%s, %u differ%s.", agreeing, agreeing == 1 ? "s" : "", differences,
                differences == 1 ? "s" : "");
    if (differences > 0) {
        output_line(report->output, STYLE_PLAIN,
                    "  If the table was taken before the capture ended, say when with --at.");
    }
}

static json_t *real_json(const PastedRoute *real)
{
    if (!real) {
        return json_null();
    }
    return json_pack("{so so sI}", "gateway", json_of_known_address(real->gateway), "cost",
                     real->has_cost ? json_integer(real->cost) : json_null(), "line",
                     (json_int_t)real->line);
}

static json_t *predicted_json(const ViewRouter *router, RouteChoice predicted)
{
    return predicted.route ? route_json(router, predicted.table, predicted.route,
                                        route_status(router, predicted.table, predicted.route))
                           : json_null();
}

void comparison_print_json(const Report *report, const Router *router, const GArray *compared)
{
    JsonDocument document = report_start_json(report);
    json_document_put(&document, "router", router_json(report, router));
    json_document_put(&document, "differences", json_integer(comparison_differences(compared)));
    json_document_start_list(&document, "comparison");
    FOR_EACH_VALUE (const ComparedRoute, line, compared) {
        json_document_push(&document,
                           json_pack("{so ss so so}", "prefix", json_of_prefix(line->prefix),
                                     "result", verdicts[line->agreement].key, "predicted",
                                     predicted_json(view_router_find(report->view, router->address),
                                                    line->predicted),
                                     "real", real_json(line->real)));
    }
    json_document_end(&document);
}
