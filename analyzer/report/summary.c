/* The summary: what the capture holds, who is on it, and where they will send packets. */
#include <inttypes.h>

#include "analyzer/report/answers.h"
#include "analyzer/report/causes.h"
#include "analyzer/report/findings.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

/* Beyond these sizes the summary points to the command that shows everything. */
enum {
    ROUTERS_WITH_ROUTES = 16,
    OTHER_STATIONS_SHOWN = 40
};

static uint64_t noise_octets(const Analysis *analysis)
{
    return analysis->merge ? merge_noise_octets(analysis->merge) : 0;
}

typedef struct {
    Traffic traffic;
    const Protocol *protocol;
    uint32_t frames;
} TrafficCount;

/* First each protocol's sound frames; then the other kinds of which there were any. */
static GArray *traffic_counts(const Analysis *analysis)
{
    const FrameCounts *counts = unwrapper_counts(analysis->unwrapper);
    GArray *list = g_array_new(false, false, sizeof(TrafficCount));
    for (Traffic traffic = 0; traffic < TRAFFIC_COUNT; traffic++) {
        const bool routing = traffic <= TRAFFIC_BAD_ROUTING;
        for (ProtocolId id = 0; id < (routing ? PROTOCOL_COUNT : 1); id++) {
            const TrafficCount count = {traffic, analysis->network->protocols[id],
                                        routing ? counts->by_protocol[id][traffic]
                                                : counts->by_traffic[traffic]};
            g_array_append_vals(list, &count, count.frames > 0 || traffic == TRAFFIC_ROUTING);
        }
    }
    return list;
}

char *summary_of_frames(const Analysis *analysis)
{
    const uint32_t frames = unwrapper_counts(analysis->unwrapper)->frames;
    g_autoptr(GArray) counts = traffic_counts(analysis);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%u frame%s read", frames, plural(frames));
    for (guint i = 0; i < counts->len; i++) {
        const TrafficCount *count = &g_array_index(counts, TrafficCount, i);
        g_string_append_printf(text, "%s%u %s", i == PROTOCOL_COUNT ? "; skipped: " : ", ",
                               count->frames, traffic_label(count->traffic, count->protocol).text);
    }
    if (noise_octets(analysis) > 0) {
        g_string_append_printf(text, "; %" PRIu64 " octets of noise between frames",
                               noise_octets(analysis));
    }
    return g_string_free(text, false);
}

static void print_capture(const Report *report)
{
    const FrameCounts *counts = unwrapper_counts(report->analysis->unwrapper);
    g_autofree char *frames = summary_of_frames(report->analysis);
    output_line(report->output, STYLE_HEADING, "Capture");
    output_line(report->output, STYLE_PLAIN, "  %s", frames);
    if (counts->timed) {
        const Time offset = report->analysis->network->clock_offset;
        output_line(report->output, STYLE_PLAIN, "  %s to %s (%s)",
                    time_text(counts->first_time + offset).text,
                    zoned_time_text(counts->last_time + offset).text,
                    duration_text(counts->last_time - counts->first_time).text);
    } else if (counts->frames > 0) {
        output_line(report->output, STYLE_PLAIN,
                    "  No timestamps, so nothing that depends on a timer is judged.");
    }
    if (counts->by_traffic[TRAFFIC_TRUNCATED] > 0) {
        output_line(report->output, STYLE_WARNING,
                    "  Truncated frames change no table. Capture again with a larger snap length "
                    "(tcpdump -s 0), or in JNOS with a hex dump (trace 0x211).");
    }
    if (counts->by_traffic[TRAFFIC_BAD_ROUTING] + counts->by_traffic[TRAFFIC_MALFORMED] > 0) {
        output_line(
            report->output, STYLE_WARNING,
            "  Bad packets change no table. `rspfscope decode` says what is wrong with each.");
    }
}

static Bytes hello_text_of(const Port *port)
{
    gsize length = 0;
    const uint8_t *data =
        port && port->hello.text ? g_bytes_get_data(port->hello.text, &length) : NULL;
    return (Bytes){data, length};
}

void text_append_hello(GString *text, const Port *port)
{
    Bytes bytes = hello_text_of(port);
    while (bytes.length > 0 && g_ascii_isspace(bytes.data[bytes.length - 1])) {
        bytes.length--;
    }
    text_append_escaped(text, bytes);
}

void table_add_hello_text(Table *table, const Port *port)
{
    g_autoptr(GString) text = g_string_new(NULL);
    text_append_hello(text, port);
    table_add(table, text->str);
}

/* A router on Ethernet or a tunnel has no callsign, but still is a station of its channel. */
GArray *all_stations(const View *view)
{
    GArray *all = g_array_new(false, false, sizeof(Station));
    g_autoptr(GPtrArray) stations = stations_sorted(view->network);
    FOR_EACH (const Station, station, stations) {
        g_array_append_vals(all, station, 1);
    }
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        FOR_EACH (Port, port, router->router->ports) {
            if (!callsign_is_set(port->callsign)) {
                const Station station = {.channel = port->channel,
                                         .address = port->address,
                                         .port = port,
                                         .frames = port->frames};
                g_array_append_val(all, station);
            }
        }
    }
    return all;
}

static void print_stations(const Report *report)
{
    g_autoptr(GArray) stations = all_stations(report->view);
    if (stations->len == 0) {
        return;
    }
    report_print_section(report, "Stations");
    Table *table = table_new("CHANNEL|CALLSIGN|ADDRESS|ROLE|>FRAMES|>LOSS AT MONITOR|HELLO TEXT");
    unsigned others = 0;
    FOR_EACH_VALUE (const Station, station, stations) {
        if (!station->port && ++others > OTHER_STATIONS_SHOWN) {
            continue;
        }
        table_add(table, station->channel->name);
        table_add(table, callsign_or_dash(station->callsign).text);
        table_add(table, station->address != 0 ? address_text(station->address).text : "-");
        table_add(table, station->port ? "router" : "-");
        table_add_format(table, "%" PRIu64, station->frames);
        table_add_loss(table, station->port);
        table_add_hello_text(table, station->port);
    }
    table_print(table, report->output);
    if (others > OTHER_STATIONS_SHOWN) {
        output_line(report->output, STYLE_PLAIN,
                    "  and %u more that are not routers; --json lists them all",
                    others - OTHER_STATIONS_SHOWN);
    }
}

void table_add_neighbours(Table *table, const Network *network, const Router *router)
{
    unsigned counts[ADJACENCY_LOST + 1] = {0};
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router);
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        const Router *neighbour = adjacency->neighbour->router;
        counts[adjacency_state(network, adjacency)] +=
            !neighbour || adjacency == adjacency_to_router(router, neighbour);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%u good", counts[ADJACENCY_GOOD]);
    for (AdjacencyState state = ADJACENCY_TENTATIVE; state <= ADJACENCY_LOST; state++) {
        if (state != ADJACENCY_GOOD && counts[state] > 0) {
            g_string_append_printf(text, ", %u %s", counts[state], adjacency_state_name(state));
        }
    }
    table_add(table, text->str);
}

static guint database_size(const ViewRouter *router)
{
    g_autoptr(GArray) database = view_database(router);
    return database->len;
}

static void add_other_addresses(Table *table, const Router *router)
{
    g_autoptr(GString) text = g_string_new(NULL);
    FOR_EACH_VALUE (const uint32_t, address, router->addresses) {
        if (*address != router->address) {
            g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "",
                                   address_text(*address).text);
        }
    }
    table_add(table, text->str);
}

static void print_routers(const Report *report)
{
    const Network *network = report->view->network;
    Table *table = table_new("ADDRESS|CALLSIGN|DIALECT|STATUS|>HELLO|>UPDATE|NEIGHBOURS|>BULLETINS|"
                             ">RESTARTS|OTHER ADDRESSES");
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        const Router *router = view_router->router;
        const Implementation implementation = implementation_of(router);
        const RouterStatus status = router_status(network, router);
        table_add(table, address_text(router->address).text);
        table_add(table, callsign_or_dash(router->callsign).text);
        if (router->heard) {
            table_add_format(table, "%s v%u", implementation.dialect, implementation.version);
        } else {
            table_add_format(table, "%s%s", implementation.dialect,
                             implementation.source == DIALECT_ASSUMED ? "?" : "");
        }
        table_add_styled(table, status == ROUTER_SILENT ? STYLE_WARNING : STYLE_PLAIN,
                         router_status_name(network, router));
        table_add_period(table, router->hello_period);
        table_add_period(table, router->update_interval.period);
        table_add_neighbours(table, network, router);
        table_add_format(table, "%u", database_size(view_router));
        table_add_format(table, router->restarts.count > 0 ? "%u" : "-", router->restarts.count);
        add_other_addresses(table, router);
    }
    table_print(table, report->output);
}

static void print_routers_and_routes(const Report *report)
{
    report_print_section(report, "Routers");
    if (report->routers->len == 0) {
        output_line(report->output, STYLE_PLAIN, "  None: no sound %s packet (%s) was found.",
                    report_protocol(report)->name, report_protocol(report)->carrier);
        return;
    }
    print_routers(report);
    output_line(report->output, STYLE_PLAIN, "%s", "");
    if (report->chosen || report->routers->len <= ROUTERS_WITH_ROUTES) {
        routes_print(report);
    } else {
        output_line(report->output, STYLE_PLAIN,
                    "For the routes of these %u routers use `rspfscope routes`, or choose one with "
                    "--router.",
                    report->routers->len);
    }
}

void summary_print(const Report *report)
{
    causes_print(report);
    print_capture(report);
    print_stations(report);
    print_routers_and_routes(report);
    weak_points_print(report);
    output_line(report->output, STYLE_PLAIN, "%s", "");
    findings_print(report);
}

static json_t *capture_json(const Analysis *analysis)
{
    const FrameCounts *counts = unwrapper_counts(analysis->unwrapper);
    json_t *object = json_pack("{sI}", "frames", (json_int_t)counts->frames);
    json_t *skipped = json_object();
    g_autoptr(GArray) traffic = traffic_counts(analysis);
    FOR_EACH_VALUE (const TrafficCount, count, traffic) {
        json_put_number(count->traffic == TRAFFIC_ROUTING ? object : skipped,
                        traffic_key(count->traffic, count->protocol).text, count->frames);
    }
    json_t *warnings = json_array();
    FOR_EACH (const char, warning, analysis->warnings) {
        json_push(warnings, json_of_text(bytes_of_string(warning)));
    }
    json_object_update_new(
        object,
        json_pack("{so sI so so so}", "skipped", skipped, "noise_octets",
                  (json_int_t)noise_octets(analysis), "start",
                  counts->timed ? json_of_time(counts->first_time + analysis->network->clock_offset)
                                : json_null(),
                  "end",
                  counts->timed ? json_of_time(counts->last_time + analysis->network->clock_offset)
                                : json_null(),
                  "warnings", warnings));
    return object;
}

static json_t *station_json(const Station *station)
{
    const Port *port = station->port;
    json_t *object = json_pack("{ss so so so sI}", "channel", station->channel->name, "callsign",
                               json_of_callsign(station->callsign), "address",
                               json_of_known_address(station->address), "router",
                               port ? json_of_address(port->router->address) : json_null(),
                               "frames", (json_int_t)station->frames);
    json_put_loss(object, port);
    json_put(object, "hello_text",
             port && port->hello.text ? json_of_text(hello_text_of(port)) : json_null());
    return object;
}

static json_t *summarised_router_json(const Report *report, const ViewRouter *view_router)
{
    const Router *router = view_router->router;
    const Implementation implementation = implementation_of(router);
    json_t *object = router_json(report, router);
    json_put(object, "version", router->heard ? json_integer(implementation.version) : json_null());
    json_put(object, "hello_interval", json_of_period(router->hello_period));
    json_put(object, "update_interval", json_of_period(router->update_interval.period));
    json_put_number(object, "restarts", router->restarts.count);
    json_put_number(object, "bulletin_count", database_size(view_router));
    json_put(object, "adjacencies", adjacencies_json(report, router));
    routes_put_json(view_router, object);
    return object;
}

void summary_print_json(const Report *report)
{
    JsonDocument document = report_start_json(report);
    json_document_put(&document, "capture", capture_json(report->analysis));
    json_document_start_list(&document, "channels");
    FOR_EACH (const Channel, channel, unwrapper_channels(report->analysis->unwrapper)) {
        if (channel->packets > 0) {
            json_t *object =
                json_pack("{ss sI}", "name", channel->name, "frames", (json_int_t)channel->packets);
            FOR_EACH_PROTOCOL (id) {
                json_put_number(object, report->view->network->protocols[id]->key,
                                channel->routing_packets[id]);
            }
            json_document_push(&document, object);
        }
    }
    json_document_start_list(&document, "stations");
    g_autoptr(GArray) stations = all_stations(report->view);
    FOR_EACH_VALUE (const Station, station, stations) {
        json_document_push(&document, station_json(station));
    }
    json_document_start_list(&document, "routers");
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        json_document_push(&document, summarised_router_json(report, view_router));
    }
    weak_points_put_json(report, &document);
    causes_put_json(report, &document);
    findings_put_json(report, &document);
    json_document_end(&document);
}
