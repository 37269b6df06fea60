#include "conformance/mutants/virtual_host.h"

#include "dissector/hash.h"
#include "dissector/link/arp.h"
#include "dissector/link/kiss.h"
#include "dissector/link/transport.h"

enum {
    REPLY_TTL = 64
};

static const Mac own_mac = {{2, 0xFF, 0, 0, 0, 1}};

static void add_to_digest(VirtualHost *host, guint port, const Ethernet *frame)
{
    Ipv4 ip = {0};
    (void)ipv4_parse(frame->payload, &ip);
    const uint64_t numbers[] = {
        (uint64_t)(host->now / MILLISECOND), port, ip.source, ip.destination, ip.protocol, ip.ttl};
    host->digest = hash_bytes(host->digest, (Bytes){(const uint8_t *)numbers, sizeof numbers});
    host->digest = hash_bytes(host->digest, (Bytes){frame->destination.octets, MAC_SIZE});
    if (ip.protocol == IP_PROTOCOL_RSPF) {
        host->digest = hash_bytes(host->digest, ip.payload);
    }
}

static bool send_frame(VirtualHost *host, guint port, Mac to, Ethertype type, Bytes payload)
{
    const RefInterface *interface =
        port < host->config->interfaces->len ? ref_config_interface(host->config, port) : NULL;
    if (!interface || payload.length > interface->mtu) {
        return false;
    }
    const Ethernet frame = {
        .destination = to, .source = own_mac, .type = (uint16_t)type, .payload = payload};
    uint8_t space[KISS_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    ethernet_write(&writer, &frame);
    g_queue_push_tail(&host->sent[port], g_bytes_new(space, writer.length));
    add_to_digest(host, port, &frame);
    return true;
}

static bool on_send(void *host, guint interface, const Mac *to, Bytes datagram)
{
    return send_frame(host, interface, to ? *to : link_broadcast.mac, ETHERTYPE_IPV4, datagram);
}

static void on_routes(void *context, const GArray *routes)
{
    VirtualHost *host = context;
    g_array_append_vals(g_array_set_size(host->routes, 0), routes->data, routes->len);
}

/* The router is shown what the host itself sends, for its hello counter. */
static void send_as_host(VirtualHost *host, guint port, Mac to, Ethertype type, Bytes payload)
{
    if (send_frame(host, port, to, type, payload)) {
        const RefFrame frame = {port, REF_FRAME_OUTGOING, own_mac, (uint16_t)type, payload};
        host->entry->receive(host->router, &frame, host->now);
    }
}

/* Its prefix has no bits and its gateway is 0 if there is no route. */
static RefRoute find_route(const VirtualHost *host, uint32_t destination)
{
    RefRoute best = {0};
    for (guint port = 0; port < host->config->interfaces->len; port++) {
        if (prefix_contains(host->plan->ports[port], destination)) {
            best = (RefRoute){host->plan->ports[port], destination, port, 0};
        }
    }
    FOR_EACH_VALUE (const RefRoute, route, host->routes) {
        if (prefix_contains(route->prefix, destination) &&
            (best.gateway == 0 || route->prefix.bits > best.prefix.bits)) {
            best = *route;
        }
    }
    return best;
}

/* The stations' link addresses are taken from the plan, in place of ARP. */
static void route_datagram(VirtualHost *host, const Ipv4 *datagram)
{
    const RefRoute route = find_route(host, datagram->destination);
    uint8_t space[KISS_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    ipv4_write(&writer, datagram);
    for (uint8_t station = 0; station < (uint8_t)STATION_COUNT; station++) {
        if (plan_station_address(host->plan, station) == route.gateway &&
            port_of_station(station) == route.interface) {
            send_as_host(host, route.interface, plan_station_mac(host->plan, station),
                         ETHERTYPE_IPV4, writer_bytes(&writer));
        }
    }
}

static bool is_own_address(const VirtualHost *host, uint32_t address)
{
    FOR_EACH_VALUE (const RefInterface, interface, host->config->interfaces) {
        if (interface->subnet.address == address) {
            return true;
        }
    }
    return false;
}

static void answer_ping(VirtualHost *host, const Ipv4 *request)
{
    Icmp icmp;
    if (request->protocol != IP_PROTOCOL_ICMP || !icmp_parse(request->payload, &icmp) ||
        icmp.type != ICMP_ECHO_REQUEST) {
        return;
    }
    uint8_t space[KISS_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    icmp.type = ICMP_ECHO_REPLY;
    icmp_write(&writer, &icmp);
    route_datagram(host, &(Ipv4){.source = request->destination,
                                 .destination = request->source,
                                 .protocol = IP_PROTOCOL_ICMP,
                                 .ttl = REPLY_TTL,
                                 .payload = writer_bytes(&writer)});
}

static void answer_arp(VirtualHost *host, uint8_t port, const Arp *request)
{
    if (request->operation != ARP_REQUEST || !is_own_address(host, request->target.address)) {
        return;
    }
    uint8_t space[KISS_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    arp_write(&writer, &(Arp){HARDWARE_ETHERNET,
                              ARP_REPLY,
                              {.mac = own_mac, .address = request->target.address},
                              request->sender});
    send_as_host(host, port, request->sender.mac, ETHERTYPE_ARP, writer_bytes(&writer));
}

static void receive_as_host(VirtualHost *host, uint8_t port, const Ethernet *frame)
{
    Arp arp;
    Ipv4 datagram;
    if (frame->type == ETHERTYPE_ARP && arp_parse(frame->payload, &arp)) {
        answer_arp(host, port, &arp);
    } else if (frame->to_group || ipv4_parse(frame->payload, &datagram) != IPV4_PARSED) {
        return;
    } else if (is_own_address(host, datagram.destination)) {
        answer_ping(host, &datagram);
    } else if (datagram.ttl > 1) {
        datagram.ttl--;
        route_datagram(host, &datagram);
    }
}

void virtual_host_receive(VirtualHost *host, uint8_t port, Bytes octets)
{
    Ethernet frame;
    if (!ethernet_parse(octets, &frame)) {
        return;
    }
    const RefFrame received = {port, frame.to_group ? REF_FRAME_TO_ALL : REF_FRAME_TO_US,
                               frame.source, frame.type, frame.payload};
    host->entry->receive(host->router, &received, host->now);
    receive_as_host(host, port, &frame);
}

void virtual_host_advance(VirtualHost *host, Time now)
{
    host->now = now;
    host->deadline = host->entry->advance(host->router, now);
}

void virtual_host_start(VirtualHost *host, const RouterEntry *entry, RefConfig *config,
                        const AddressPlan *plan, Time now)
{
    *host = (VirtualHost){.plan = plan,
                          .entry = entry,
                          .config = config,
                          .routes = g_array_new(false, false, sizeof(RefRoute)),
                          .now = now,
                          .deadline = now};
    config->address = plan->ports[0].address;
    for (guint port = 0; port < config->interfaces->len; port++) {
        ref_config_interface(config, port)->subnet = plan->ports[port];
    }
    const RefCallbacks callbacks = {on_send, on_routes, NULL, host};
    host->pool = entry->new_pool();
    host->router = entry->new_router(config, host->pool, &callbacks, now);
}

/* A mutant is not judged by how it cleans up. So of its memory only the pool's own large block is
 * freed, and not by its code. */
void virtual_host_stop(VirtualHost *host)
{
    for (size_t port = 0; port < PORT_LIMIT; port++) {
        g_queue_clear_full(&host->sent[port], (GDestroyNotify)g_bytes_unref);
    }
    g_array_unref(host->routes);
    g_free(host->pool);
}
