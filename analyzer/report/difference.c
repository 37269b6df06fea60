/* What changed in each router's database and routes between two moments. */
#include "analyzer/view/history/difference.h"

#include "analyzer/report/answers.h"
#include "analyzer/report/events.h"
#include "analyzer/stations/router.h"

static void append_moment(GString *text, const Network *network)
{
    g_string_append_printf(text, "frame %u", network->frame);
    if (network->timed) {
        g_string_append_printf(text, " (%s)",
                               zoned_time_text(network->now + network->clock_offset).text);
    }
}

static void add_number(Table *table, const Advertisement *held)
{
    if (held) {
        table_add_format(table, "%u.%u", held->sequence, held->subsequence);
    } else {
        table_add(table, "none");
    }
}

static void add_link(Table *table, const LinkChange *link)
{
    const AddressText prefix = prefix_text(link->prefix);
    if (link->old_cost != 0 && link->new_cost != 0) {
        table_add_format(table, "%s cost %u -> %u", prefix.text, link->old_cost, link->new_cost);
    } else if (link->new_cost != 0) {
        table_add_format(table, "%s added, cost %u", prefix.text, link->new_cost);
    } else {
        table_add_format(table, "%s removed (cost was %u)", prefix.text, link->old_cost);
    }
}

static void print_advertisements(const Report *report, const GArray *changes)
{
    Table *table = table_new("BULLETIN OF|>WAS|>IS|>FRAME|CHANGE");
    FOR_EACH_VALUE (const AdvertisementChange, change, changes) {
        table_add(table, network_name_of(report->view->network, change->origin).text);
        add_number(table, change->old);
        add_number(table, change->new);
        table_add_format(table, change->new ? "%u" : "-", change->new ? change->new->frame : 0);
        if (!change->new || change->links->len == 0) {
            table_add(table, change->new ? "lists nothing" : "no longer held");
            continue;
        }
        for (guint i = 0; i < change->links->len; i++) {
            table_add_blanks(table, i == 0 ? 0 : 4);
            add_link(table, &g_array_index(change->links, LinkChange, i));
        }
    }
    table_print(table, report->output);
}

static void print_routes(const Report *report, const GArray *routes)
{
    Table *table = table_new("ROUTE TO|WAS|IS");
    g_autoptr(GString) text = g_string_new(NULL);
    FOR_EACH_VALUE (const RouteChange, route, routes) {
        table_add(table, prefix_text(route->prefix).text);
        route_choice_append(g_string_truncate(text, 0), route->old);
        table_add(table, text->str);
        route_choice_append(g_string_truncate(text, 0), route->new);
        table_add(table, text->str);
    }
    table_print(table, report->output);
}

static void print_router(const Report *report, const Router *router, const Difference *difference)
{
    output_line(report->output, STYLE_PLAIN, "%s", "");
    router_print_heading(report, "Changes at", router);
    if (g_strcmp0(difference->old_status, difference->new_status) != 0) {
        output_line(report->output, STYLE_WARNING, "  Was %s, is %s.",
                    difference->old_status ? difference->old_status : "not known",
                    difference->new_status);
    }
    if (difference->restarts > 0) {
        output_line(report->output, STYLE_WARNING, "  Restarted %u time%s.", difference->restarts,
                    plural(difference->restarts));
    }
    print_advertisements(report, difference->advertisements);
    print_routes(report, difference->routes);
}

void difference_print(const Report *earlier, const Report *later)
{
    g_autoptr(GString) title = g_string_new("From ");
    append_moment(title, earlier->view->network);
    append_moment(g_string_append(title, " to "), later->view->network);
    output_line(later->output, STYLE_HEADING, "%s", title->str);
    guint unchanged = 0;
    FOR_EACH (const ViewRouter, view_router, later->routers) {
        g_auto(Difference) difference = difference_since(earlier->view, view_router);
        if (difference_is_empty(&difference)) {
            unchanged++;
        } else {
            print_router(later, view_router->router, &difference);
        }
    }
    if (unchanged > 0) {
        output_line(later->output, STYLE_PLAIN, "\nNo list or route changed at %u %srouter%s.",
                    unchanged, unchanged < later->routers->len ? "other " : "", plural(unchanged));
    }
}

static json_t *moment_json(const Network *network)
{
    return json_pack("{sI so}", "frame", (json_int_t)network->frame, "time",
                     network->timed ? json_of_time(network->now + network->clock_offset)
                                    : json_null());
}

static json_t *number_json(const Advertisement *held)
{
    if (!held) {
        return json_null();
    }
    return json_pack("{si si sI ss}", "sequence", held->sequence, "subsequence", held->subsequence,
                     "frame", (json_int_t)held->frame, "evidence", evidence_name(held->evidence));
}

static json_t *advertisement_change_json(const AdvertisementChange *change)
{
    json_t *links = json_array();
    FOR_EACH_VALUE (const LinkChange, link, change->links) {
        json_push(links,
                  json_pack("{so so so}", "prefix", json_of_prefix(link->prefix), "old",
                            json_of_cost(link->old_cost), "new", json_of_cost(link->new_cost)));
    }
    return json_pack("{so so so so}", "origin", json_of_address(change->origin), "old",
                     number_json(change->old), "new", number_json(change->new), "adjacencies",
                     links);
}

static json_t *difference_json(const Report *report, const Router *router,
                               const Difference *difference)
{
    json_t *changes = json_array();
    FOR_EACH_VALUE (const AdvertisementChange, change, difference->advertisements) {
        json_push(changes, advertisement_change_json(change));
    }
    json_t *routes = json_array();
    FOR_EACH_VALUE (const RouteChange, route, difference->routes) {
        json_push(routes,
                  json_pack("{so so so}", "prefix", json_of_prefix(route->prefix), "old",
                            route_choice_json(route->old), "new", route_choice_json(route->new)));
    }
    json_t *object = router_json(report, router);
    json_object_update_new(object,
                           json_pack("{ss? sI sI so so}", "old_status", difference->old_status,
                                     "restarts", (json_int_t)difference->restarts, "refreshed",
                                     (json_int_t)difference->refreshed, "bulletins", changes,
                                     "routes", routes));
    return object;
}

void difference_print_json(const Report *earlier, const Report *later)
{
    JsonDocument document = report_start_json(later);
    json_document_put(&document, "from", moment_json(earlier->view->network));
    json_document_put(&document, "to", moment_json(later->view->network));
    json_document_start_list(&document, "routers");
    FOR_EACH (const ViewRouter, view_router, later->routers) {
        g_auto(Difference) difference = difference_since(earlier->view, view_router);
        if (!difference_is_empty(&difference)) {
            json_document_push(&document, difference_json(later, view_router->router, &difference));
        }
    }
    json_document_end(&document);
}
