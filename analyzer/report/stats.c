/* Counts, intervals, loss and airtime, by channel, router and link. */
#include <inttypes.h>

#include "analyzer/report/answers.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

/* The sums of a channel's ports, kept as a port so that both are shown in the same way. */
typedef struct {
    Port sum;
    uint32_t routers;
} ChannelTotal;

static ChannelTotal total_of(const Report *report, const Channel *channel)
{
    const ProtocolId id = report_protocol(report)->id;
    ChannelTotal total = {0};
    FOR_EACH (const Router, router, report->view->network->routers) {
        total.routers += router_port_on(router, channel) != NULL;
        FOR_EACH (const Port, port, router->ports) {
            if (port->channel == channel) {
                total.sum.load[id].packets += port->load[id].packets;
                total.sum.load[id].octets += port->load[id].octets;
                total.sum.coverage.frames_sent += port->coverage.frames_sent;
                total.sum.coverage.frames_heard += port->coverage.frames_heard;
            }
        }
    }
    return total;
}

/* 0 without timestamps. */
static Time span_of(const Report *report)
{
    const FrameCounts *counts = unwrapper_counts(report->analysis->unwrapper);
    return counts->timed ? MAX(counts->last_time - counts->first_time, 0) : 0;
}

static double share_of(const Report *report, const Port *port)
{
    return (double)port_octets_on_air(port, report_protocol(report)->id) * 8 / report->baud /
           time_seconds(span_of(report));
}

static void add_load(Table *table, const Report *report, const Port *port)
{
    table_add_loss(table, port);
    table_add_format(table, "%" PRIu64, port_octets_on_air(port, report_protocol(report)->id));
    const bool timed = span_of(report) > 0;
    table_add_format(table, timed ? "%.2f%%" : "-", timed ? 100 * share_of(report, port) : 0);
}

/* Each @ in the headings stands for the protocol's name. */
static Table *table_for(const Report *report, const char *headings)
{
    g_autoptr(GString) named = g_string_new(headings);
    (void)g_string_replace(named, "@", report_protocol(report)->name, 0);
    return table_new(named->str);
}

static void print_channels(const Report *report)
{
    output_line(report->output, STYLE_HEADING, "Channels");
    Table *table =
        table_for(report, "CHANNEL|>ROUTERS|>FRAMES|>@|>LOSS AT MONITOR|>@ OCTETS|>AIRTIME");
    FOR_EACH (const Channel, channel, unwrapper_channels(report->analysis->unwrapper)) {
        if (channel->packets > 0) {
            const ChannelTotal total = total_of(report, channel);
            table_add(table, channel->name);
            table_add_format(table, "%u", total.routers);
            table_add_format(table, "%" PRIu64, channel->packets);
            table_add_format(table, "%" PRIu64,
                             total.sum.load[report_protocol(report)->id].packets);
            add_load(table, report, &total.sum);
        }
    }
    table_print(table, report->output);
}

static void add_port(Table *table, const Report *report, const Port *port)
{
    table_add(table, address_text(port->address).text);
    table_add(table, callsign_or_dash(port->callsign).text);
    table_add(table, port->channel->name);
    table_add_format(table, "%" PRIu64, port->frames);
    table_add_format(table, "%" PRIu64, port->load[report_protocol(report)->id].packets);
    table_add_format(table, "%" PRIu64, port->hellos);
    table_add_period(table, port->hello_interval.period);
    table_add_period(table, port->router->update_interval.period);
    add_load(table, report, port);
}

static LinkLoss loss_over(const Report *report, const Adjacency *adjacency)
{
    return adjacency->router->protocol->rules->link_loss(report->analysis->audit, adjacency);
}

static void print_links(const Report *report)
{
    const Network *network = report->view->network;
    Table *table = table_new("SENDER|RECEIVER|>UPDATES|>LOST|>LOSS AT RECEIVER");
    guint links = 0;
    FOR_EACH (const ViewRouter, receiver, report->routers) {
        FOR_EACH (const Adjacency, adjacency, receiver->router->adjacencies) {
            const LinkLoss loss = loss_over(report, adjacency);
            if (loss.sent > 0) {
                table_add(table, network_name_of(network, adjacency->address).text);
                table_add(table, network_name_of(network, receiver->address).text);
                table_add_format(table, "%u", loss.sent);
                table_add_format(table, "%u", loss.lost);
                table_add_format(table, "%.0f%%", 100.0 * loss.lost / loss.sent);
                links++;
            }
        }
    }
    report_print_section(report, "Links");
    table_print(table, report->output);
    output_line(report->output, STYLE_PLAIN, "%s",
                links > 0 ? "  An update counts as lost if the receiver did not relay it. Few "
                            "updates give a rough estimate."
                          : "  No estimate of loss: too few relayed updates were heard.");
}

void stats_print(const Report *report)
{
    print_channels(report);
    report_print_section(report, "Routers");
    Table *table = table_for(
        report, "ADDRESS|CALLSIGN|CHANNEL|>FRAMES|>@|>HELLOS|>HELLO|>UPDATE|>LOSS AT MONITOR|"
                ">@ OCTETS|>AIRTIME");
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        FOR_EACH (const Port, port, view_router->router->ports) {
            add_port(table, report, port);
        }
    }
    table_print(table, report->output);
    print_links(report);
    output_line(report->output, STYLE_PLAIN, "%s", "");
    if (span_of(report) > 0) {
        output_line(report->output, STYLE_PLAIN,
                    "Airtime is %s's share of %s at %u baud, without the time to key up.",
                    report_protocol(report)->name, duration_text(span_of(report)).text,
                    report->baud);
    } else {
        output_line(report->output, STYLE_PLAIN, "No time passes here, so airtime is not known.");
    }
}

static json_t *with_load(json_t *object, const Report *report, const Port *port)
{
    g_autofree char *octets_key = g_strconcat(report_protocol(report)->key, "_octets", NULL);
    json_put_number(object, report_protocol(report)->key,
                    port->load[report_protocol(report)->id].packets);
    json_put_number(object, octets_key, port_octets_on_air(port, report_protocol(report)->id));
    json_put(object, "airtime",
             span_of(report) > 0 ? json_real(share_of(report, port)) : json_null());
    json_put_loss(object, port);
    return object;
}

static json_t *ports_json(const Report *report, const Router *router)
{
    json_t *ports = json_array();
    FOR_EACH (const Port, port, router->ports) {
        json_t *object =
            json_pack("{ss so so sI sI so}", "channel", port->channel->name, "address",
                      json_of_address(port->address), "callsign", json_of_callsign(port->callsign),
                      "frames", (json_int_t)port->frames, "hellos", (json_int_t)port->hellos,
                      "hello_interval", json_of_period(port->hello_interval.period));
        json_push(ports, with_load(object, report, port));
    }
    return ports;
}

static void put_links_json(const Report *report, JsonDocument *document)
{
    json_document_start_list(document, "links");
    FOR_EACH (const ViewRouter, receiver, report->routers) {
        FOR_EACH (const Adjacency, adjacency, receiver->router->adjacencies) {
            const LinkLoss loss = loss_over(report, adjacency);
            if (loss.sent > 0) {
                json_document_push(document,
                                   json_pack("{so so sI sI so}", "sender",
                                             json_of_address(adjacency->address), "receiver",
                                             json_of_address(receiver->address), "updates",
                                             (json_int_t)loss.sent, "lost", (json_int_t)loss.lost,
                                             "loss", json_of_share((double)loss.lost / loss.sent)));
            }
        }
    }
}

void stats_print_json(const Report *report)
{
    JsonDocument document = report_start_json(report);
    json_document_put(&document, "baud", json_integer(report->baud));
    json_document_put(&document, "seconds", json_of_period(span_of(report)));
    json_document_start_list(&document, "channels");
    FOR_EACH (const Channel, channel, unwrapper_channels(report->analysis->unwrapper)) {
        if (channel->packets > 0) {
            const ChannelTotal total = total_of(report, channel);
            json_t *object =
                json_pack("{ss sI sI}", "name", channel->name, "routers", (json_int_t)total.routers,
                          "frames", (json_int_t)channel->packets);
            json_document_push(&document, with_load(object, report, &total.sum));
        }
    }
    json_document_start_list(&document, "routers");
    FOR_EACH (const ViewRouter, view_router, report->routers) {
        json_t *object = router_json(report, view_router->router);
        json_put(object, "update_interval",
                 json_of_period(view_router->router->update_interval.period));
        json_put(object, "ports", ports_json(report, view_router->router));
        json_document_push(&document, object);
    }
    put_links_json(report, &document);
    json_document_end(&document);
}
