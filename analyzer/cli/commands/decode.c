/* The command that prints each frame as it is read. */
#include "analyzer/report/decode.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

typedef struct {
    const Invocation *invocation;
    const Analysis *analysis;
    GString *text;
    bool *name_used;
    bool flush; /* the input may be live */
} PacketPrinter;

static bool is_named(const Network *network, const RouterName *name, uint32_t address,
                     Callsign callsign)
{
    const Router *router = router_find(network, address);
    return name_matches(name, address, callsign) || (router && router_has_name(router, name));
}

static bool carries_update_from(const Network *network, const Packet *packet,
                                const RouterName *name)
{
    g_autoptr(GArray) updates = g_array_new(false, false, sizeof(CarriedUpdate));
    if (packet->protocol) {
        packet->protocol->decoder->list_updates(packet, updates);
    }
    FOR_EACH_VALUE (const CarriedUpdate, update, updates) {
        if (is_named(network, name, update->origin, (Callsign){{0}, 0})) {
            return true;
        }
    }
    return false;
}

static bool involves(const Network *network, const Packet *packet, const RouterName *name,
                     bool as_sender)
{
    const Callsign callsign = as_sender ? packet_sender(packet) : packet_receiver(packet);
    const Station *station = station_find(network, packet->channel, callsign);
    uint32_t address = 0;
    if (packet_has(packet, LAYER_IP)) {
        address = as_sender ? packet->ip.source : packet->ip.destination;
    } else if (packet_has(packet, LAYER_ARP)) {
        address = as_sender ? packet->arp.sender.address : packet->arp.target.address;
    }
    return is_named(network, name, address, callsign) ||
           (station && is_named(network, name, station->address, callsign));
}

/* --router keeps the frames from or to a router, and those that carry its bulletin. */
static bool is_wanted(PacketPrinter *printer, const Network *network, const Packet *packet)
{
    const GArray *names = printer->invocation->options->router_names;
    bool wanted = names->len == 0;
    for (guint i = 0; i < names->len; i++) {
        const RouterName *name = &g_array_index(names, RouterName, i);
        if (involves(network, packet, name, true) || involves(network, packet, name, false) ||
            carries_update_from(network, packet, name)) {
            wanted = printer->name_used[i] = true;
        }
    }
    return wanted;
}

static void print_packet(void *context, const Network *network, const Packet *packet)
{
    PacketPrinter *printer = context;
    const Options *options = printer->invocation->options;
    const Output *output = &printer->invocation->output;
    if (!is_wanted(printer, network, packet) || printer->analysis->before_from) {
        return;
    }
    if (options->json) {
        json_print_line(output, decode_json(packet));
    } else {
        decode_append_line(g_string_truncate(printer->text, 0), output, packet);
        g_string_append_c(printer->text, '\n');
        if (options->verbose) {
            decode_append_fields(printer->text, packet);
        }
        output_write(output, printer->text);
    }
    if (printer->flush) {
        (void)fflush(output->stream);
    }
}

ExitCode command_decode(const Invocation *invocation)
{
    const Options *options = invocation->options;
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree bool *name_used = AUTO_NEW(bool, options->router_names->len);
    PacketPrinter printer = {invocation, NULL, text, name_used,
                             g_strv_contains(invocation->captures, "-")};
    g_autoptr(Analysis) analysis = invocation_prepare(
        invocation, (AnalysisOptions){.skip_model = options->router_names->len == 0,
                                      .keep_timestamps = true,
                                      .from = options->from,
                                      .on_packet = print_packet,
                                      .context = &printer});
    printer.analysis = analysis;
    if (!invocation_read_until(invocation, analysis, options->at)) {
        return EXIT_TROUBLE;
    }
    for (guint i = 0; i < options->router_names->len; i++) {
        if (!name_used[i]) {
            complain_of_unknown_router(analysis->network, options->routers[i]);
            return EXIT_TROUBLE;
        }
    }
    return EXIT_DONE;
}
