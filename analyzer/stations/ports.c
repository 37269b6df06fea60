#include "analyzer/stations/ports.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/namesakes.h"
#include "analyzer/stations/port_silence.h"
#include "analyzer/stations/router.h"

enum {
    NAME_BITS = 48
};

typedef struct {
    uint64_t key;
    Port *port;
} MacEntry;

/* Who, on which channel. `name` is a callsign, an IP address or a MAC address. */
static uint64_t key_of(const Channel *channel, uint64_t name)
{
    return (uint64_t)channel->id << NAME_BITS | name;
}

static uint64_t station_key(const Channel *channel, Callsign callsign)
{
    uint64_t name = callsign.ssid;
    for (size_t i = 0; i < CALLSIGN_CHARACTERS; i++) {
        name = name << 7 | callsign.characters[i];
    }
    return key_of(channel, name);
}

static uint64_t port_key(const Channel *channel, uint32_t address, uint8_t rank)
{
    return key_of(channel, (uint64_t)rank << 32 | address);
}

static void remove_port(Network *network, Port *port)
{
    index_remove(&network->ports, port_key(port->channel, port->address, port->rank));
    g_array_append_val(network->spare_port_numbers, port->number);
    g_clear_pointer(&port->hello.text, g_bytes_unref);
    g_free(port);
}

static uint32_t take_port_number(Network *network)
{
    GArray *spare = network->spare_port_numbers;
    if (spare->len == 0) {
        return network->ports.count;
    }
    const uint32_t number = g_array_index(spare, uint32_t, 0);
    g_array_remove_index_fast(spare, 0);
    return number;
}

static bool is_below_limit(Network *network, const Index *table)
{
    if (table->count < LIMIT_STATIONS) {
        return true;
    }
    network_warn(network, "the table of stations is full; further ones are not followed");
    return false;
}

static void name_port(Port *port, Callsign callsign)
{
    Router *router = port->router;
    if (!callsign_is_set(callsign)) {
        return;
    }
    port->callsign = router_node(router, port->address)->callsign = callsign;
    if (port->address == router->address || !callsign_is_set(router->callsign)) {
        router->callsign = callsign;
    }
}

static ChannelWatch *watch_for(Network *network, const Channel *channel)
{
    ChannelWatch *watch = index_find(&network->channel_watches, channel->id);
    if (!watch) {
        watch = g_new0(ChannelWatch, 1);
        index_add(&network->channel_watches, channel->id, watch);
    }
    return watch;
}

static void mark_heard(const Network *network, Port *port)
{
    port->last_heard = network->now;
    port->last_frame = network->frame;
    port->last_heard_at = port->watch->now;
}

static Port *port_new(Router *router, const Transmission *sent, uint8_t rank)
{
    Network *network = router->network;
    Port *port = g_new(Port, 1);
    *port = (Port){.router = router,
                   .channel = sent->channel,
                   .address = sent->source,
                   .rank = rank,
                   .watch = watch_for(network, sent->channel),
                   .number = take_port_number(network),
                   .first_heard = sent->time};
    g_ptr_array_add(router->ports, port);
    index_add(&network->ports, port_key(sent->channel, sent->source, rank), port);
    name_port(port, sent->sender);
    return port;
}

Port *port_find(const Network *network, const Channel *channel, uint32_t address)
{
    return index_find(&network->ports, port_key(channel, address, 0));
}

/* For a packet from the holder's address under another callsign. */
static Port *port_of_rival(Port *holder, ProtocolId protocol, const Transmission *sent)
{
    Network *network = holder->router->network;
    uint8_t free_rank = 0;
    for (uint8_t rank = LIMIT_ROUTERS_AT_ONE_ADDRESS - 1; rank > 0; rank--) {
        Port *port = index_find(&network->ports, port_key(sent->channel, sent->source, rank));
        if (port && callsign_equal(port->callsign, sent->sender)) {
            return port;
        }
        free_rank = port ? free_rank : rank;
    }
    const RivalVerdict verdict = namesakes_judge_rival(network, holder, sent->sender);
    if (verdict == RIVAL_IS_NEW_CALLSIGN) {
        name_port(holder, sent->sender);
        return holder;
    }
    Router *router = verdict == RIVAL_IS_OTHER_ROUTER && free_rank > 0 &&
                             is_below_limit(network, &network->ports)
                         ? router_new_namesake(network, protocol, sent->source)
                         : NULL;
    if (!router) {
        port_mark_unusable(network, holder);
        return NULL;
    }
    return port_new(router, sent, free_rank);
}

Port *port_for(Network *network, ProtocolId protocol, const Transmission *sent)
{
    Port *port = port_find(network, sent->channel, sent->source);
    if (!port) {
        Router *router = is_below_limit(network, &network->ports)
                             ? router_for(network, protocol, sent->source)
                             : NULL;
        return router ? port_new(router, sent, 0) : NULL;
    }
    if (!callsign_is_set(port->callsign)) {
        name_port(port, sent->sender);
    }
    return !callsign_is_set(sent->sender) || callsign_equal(sent->sender, port->callsign)
               ? port
               : port_of_rival(port, protocol, sent);
}

static Station *find_station(const Network *network, const Channel *channel, Callsign callsign)
{
    return index_find(&network->stations, station_key(channel, callsign));
}

const Station *station_find(const Network *network, const Channel *channel, Callsign callsign)
{
    return find_station(network, channel, callsign);
}

static Station *station_for(Network *network, const Channel *channel, Callsign callsign)
{
    Station *station = find_station(network, channel, callsign);
    if (station || !is_below_limit(network, &network->stations)) {
        return station;
    }
    station = g_new(Station, 1);
    *station = (Station){.channel = channel, .callsign = callsign};
    index_add(&network->stations, station_key(channel, callsign), station);
    return station;
}

static Port *radio_transmitter(Network *network, const Packet *packet, Port *routing_port)
{
    Station *station = station_for(network, packet->channel, packet->ax25.source);
    if (!station) {
        return NULL;
    }
    station->frames++;
    station->last_frame = packet->frame->number;
    station->last_heard = network->now;
    if (routing_port && callsign_equal(packet_sender(packet), station->callsign)) {
        station->port = routing_port;
        station->address = routing_port->address;
    } else if (packet_has(packet, LAYER_ARP) && !station->port) {
        station->address = packet->arp.sender.address;
    }
    Node *node =
        packet_has(packet, LAYER_ARP) ? node_for(network, packet->arp.sender.address) : NULL;
    if (node && !callsign_is_set(node->callsign)) {
        node->callsign = packet->arp.sender.callsign;
    }
    return station->port;
}

static uint64_t mac_key(const Channel *channel, const Mac *mac)
{
    Reader reader = reader_on((Bytes){mac->octets, MAC_SIZE});
    const uint64_t high = read_be16(&reader);
    return key_of(channel, high << 32 | read_be32(&reader));
}

static Port *port_at_mac(const Network *network, const Channel *channel, const Mac *mac)
{
    const MacEntry *entry = index_find(&network->ports_by_mac, mac_key(channel, mac));
    return entry ? entry->port : NULL;
}

static void learn_mac(Network *network, Port *port, const Mac *mac)
{
    if (!port_at_mac(network, port->channel, mac) &&
        is_below_limit(network, &network->ports_by_mac)) {
        const MacEntry entry = {mac_key(port->channel, mac), port};
        index_add(&network->ports_by_mac, entry.key, g_memdup2(&entry, sizeof entry));
    }
}

/* The IP source comes first, because every JNOS has the same MAC address. The MAC address then
 * finds the router that forwards somebody else's datagram. */
static Port *wired_transmitter(Network *network, const Packet *packet, Port *routing_port)
{
    static const Mac none;
    const bool has_mac = packet_has(packet, LAYER_ETHERNET) &&
                         memcmp(&packet->ethernet.source, &none, sizeof none) != 0;
    if (routing_port) {
        if (has_mac) {
            learn_mac(network, routing_port, &packet->ethernet.source);
        }
        return routing_port;
    }
    Port *port = NULL;
    if (packet_has(packet, LAYER_IP | LAYER_ARP)) {
        const uint32_t source =
            packet_has(packet, LAYER_IP) ? packet->ip.source : packet->arp.sender.address;
        port = port_find(network, packet->channel, source);
    }
    return port || !has_mac ? port
                            : port_at_mac(network, packet->channel, &packet->ethernet.source);
}

uint32_t ports_next_hop(const Network *network, const Packet *packet)
{
    const Ethernet *ethernet = &packet->ethernet;
    if (packet_has(packet, LAYER_AX25)) {
        const Station *station = find_station(network, packet->channel, packet_receiver(packet));
        return station ? station->address : 0;
    }
    if (!packet_has(packet, LAYER_ETHERNET) ||
        memcmp(&ethernet->source, &ethernet->destination, sizeof(Mac)) == 0) {
        return 0;
    }
    const Port *port = port_at_mac(network, packet->channel, &ethernet->destination);
    return port ? port->address : 0;
}

Port *ports_count_frame(Network *network, const Packet *packet, Port *routing_port)
{
    Port *port = packet_has(packet, LAYER_AX25) ? radio_transmitter(network, packet, routing_port)
                                                : wired_transmitter(network, packet, routing_port);
    if (routing_port && routing_port != port) {
        mark_heard(network, routing_port); /* over NET/ROM, another station sent the frame */
    }
    if (port) {
        mark_heard(network, port);
        port->frames++;
        port->coverage.heard_since_hello++;
        router_mark_heard(port->router);
    }
    return port;
}

void port_mark_unusable(const Network *network, Port *port)
{
    port->coverage.unusable_frame = network->frame;
    port->coverage.unusable_time = network->now;
    port->hellos_since_update = 0;
}

static void learn_hello_period(Network *network, Port *port)
{
    Router *router = port->router;
    interval_add(&port->hello_interval, network->now, 0);
    router->hello_period = port->hello_interval.period;
    FOR_EACH (const Port, other, router->ports) {
        const Time period = other->hello_interval.period;
        if (period > 0 && (router->hello_period == 0 || period < router->hello_period)) {
            router->hello_period = period;
        }
    }
    if (router->hello_period > 0) {
        network->usual_hello_period = router->hello_period;
    }
}

void port_follow_hello(Network *network, Port *port, const Packet *packet, uint32_t router,
                       Bytes text)
{
    port->hellos++;
    learn_hello_period(network, port);
    port_silence_follow_hello(port);
    mark_heard(network, port);
    g_clear_pointer(&port->hello.text, g_bytes_unref);
    port->hello = (Hello){network->frame, network->now, packet->ip.destination, router,
                          g_bytes_new(text.data, MIN(text.length, (size_t)LIMIT_HELLO_TEXT))};
}

/* NULL stands for all routers. */
static bool is_among(GHashTable *routers, const Port *port)
{
    return !routers || (port && g_hash_table_contains(routers, port->router));
}

void ports_forget(Network *network, GHashTable *routers, Time before)
{
    g_autoptr(GPtrArray) stations = index_values(&network->stations);
    FOR_EACH (Station, station, stations) {
        if (station->last_heard < before || is_among(routers, station->port)) {
            index_remove(&network->stations, station_key(station->channel, station->callsign));
            g_free(station);
        }
    }
    g_autoptr(GPtrArray) macs = index_values(&network->ports_by_mac);
    FOR_EACH (MacEntry, entry, macs) {
        if (is_among(routers, entry->port)) {
            index_remove(&network->ports_by_mac, entry->key);
            g_free(entry);
        }
    }
    g_autoptr(GPtrArray) ports = index_values(&network->ports);
    FOR_EACH (Port, port, ports) {
        if (is_among(routers, port)) {
            remove_port(network, port);
        }
    }
}

void ports_free(Network *network)
{
    ports_forget(network, NULL, 0);
    index_clear(&network->stations);
    index_clear(&network->ports_by_mac);
    index_clear(&network->ports);
    g_autoptr(GPtrArray) watches = index_values(&network->channel_watches);
    g_ptr_array_set_free_func(watches, g_free);
    index_clear(&network->channel_watches);
    g_array_unref(network->spare_port_numbers);
}

static gint compare_stations(const void *first, const void *second)
{
    const Station *a = *(const Station *const *)first;
    const Station *b = *(const Station *const *)second;
    const int order = strcmp(a->channel->name, b->channel->name);
    return order != 0 ? order : COMPARE(callsign_key(a->callsign), callsign_key(b->callsign));
}

GPtrArray *stations_sorted(const Network *network)
{
    GPtrArray *stations = index_values(&network->stations);
    g_ptr_array_sort(stations, compare_stations);
    return stations;
}

bool port_loss(const Port *port, double *loss)
{
    if (port->coverage.frames_sent == 0) {
        return false;
    }
    *loss = (double)(port->coverage.frames_sent - port->coverage.frames_heard) /
            (double)port->coverage.frames_sent;
    return true;
}
