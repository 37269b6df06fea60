#include "analyzer/network/ports.h"

#include "analyzer/network/router.h"
#include "analyzer/table_limits.h"

/* Who, on which channel. `name` is a callsign, an IP address or a MAC address. */
typedef struct {
    uint64_t channel;
    uint64_t name;
} Key;

typedef struct {
    Key key;
    Station station;
} StationEntry;

/* Ports are found by IP address. An entry that only points at one finds it by MAC address. */
typedef struct {
    Key key;
    Port *port;
    bool owns_port;
} PortEntry;

DEFINE_KEY_FUNCTIONS(Key)

static void free_port_entry(void *data)
{
    PortEntry *entry = data;
    if (entry->owns_port) {
        g_clear_pointer(&entry->port->hello_text, g_bytes_unref);
        g_free(entry->port);
    }
    g_free(entry);
}

void ports_start(Network *network)
{
    network->stations = g_hash_table_new_full(hash_key, keys_equal, g_free, NULL);
    network->ports = g_hash_table_new_full(hash_key, keys_equal, free_port_entry, NULL);
}

static Port *find_port(const Network *network, Key key)
{
    const PortEntry *entry = g_hash_table_lookup(network->ports, &key);
    return entry ? entry->port : NULL;
}

static bool has_room(Network *network, GHashTable *table)
{
    if (g_hash_table_size(table) < LIMIT_STATIONS) {
        return true;
    }
    network_warn(network, "the table of stations is full; further ones are not followed");
    return false;
}

static void add_port_entry(Network *network, PortEntry entry)
{
    g_hash_table_add(network->ports, g_memdup2(&entry, sizeof entry));
}

static void name_port(Network *network, Port *port, Callsign callsign)
{
    Router *router = port->router;
    port->callsign = node_find(network, port->address)->callsign = callsign;
    if (port->address == router->address || !callsign_is_set(router->callsign)) {
        router->callsign = callsign;
    }
    router_choose_dialect(network, router);
}

Port *port_for(Network *network, const Transmission *sent)
{
    const Key key = {sent->channel->id, sent->source};
    Port *port = find_port(network, key);
    if (!port) {
        Router *router =
            has_room(network, network->ports) ? router_for(network, sent->source) : NULL;
        if (!router) {
            return NULL;
        }
        port = g_new(Port, 1);
        *port = (Port){.router = router,
                       .channel = sent->channel,
                       .address = sent->source,
                       .first_heard = sent->time};
        g_ptr_array_add(router->ports, port);
        add_port_entry(network, (PortEntry){key, port, true});
    }
    if (!callsign_is_set(port->callsign) && callsign_is_set(sent->sender)) {
        name_port(network, port, sent->sender);
    }
    return port;
}

static Station *find_station(const Network *network, const Channel *channel, Callsign callsign)
{
    StationEntry *entry =
        g_hash_table_lookup(network->stations, &(Key){channel->id, callsign_key(callsign)});
    return entry ? &entry->station : NULL;
}

const Station *station_find(const Network *network, const Channel *channel, Callsign callsign)
{
    return find_station(network, channel, callsign);
}

static Station *station_for(Network *network, const Channel *channel, Callsign callsign)
{
    Station *station = find_station(network, channel, callsign);
    if (station || !has_room(network, network->stations)) {
        return station;
    }
    StationEntry *entry = g_new(StationEntry, 1);
    *entry = (StationEntry){{channel->id, callsign_key(callsign)},
                            {.channel = channel, .callsign = callsign}};
    g_hash_table_add(network->stations, entry);
    return &entry->station;
}

static Port *radio_transmitter(Network *network, const Packet *packet, Port *rspf_port)
{
    Station *station = station_for(network, packet->channel, packet->ax25.source);
    if (!station) {
        return NULL;
    }
    station->frames++;
    station->last_frame = packet->frame->number;
    station->last_heard = network->now;
    if (rspf_port && callsign_equal(packet_sender(packet), station->callsign)) {
        station->port = rspf_port;
        station->address = rspf_port->address;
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

static Key mac_key(const Channel *channel, const Mac *mac)
{
    Reader reader = reader_on((Bytes){mac->octets, MAC_SIZE});
    const uint64_t high = read_be16(&reader);
    const uint64_t marker = UINT64_C(1) << 48; /* keeps it apart from IP addresses */
    return (Key){channel->id, marker | high << 32 | read_be32(&reader)};
}

/* The IP source comes first, because every JNOS has the same MAC address. The MAC address then
 * finds the router that forwards somebody else's datagram. */
static Port *wired_transmitter(Network *network, const Packet *packet, Port *rspf_port)
{
    static const Mac none;
    const bool has_mac = packet_has(packet, LAYER_ETHERNET) &&
                         memcmp(&packet->ethernet.source, &none, sizeof none) != 0;
    if (rspf_port) {
        if (has_mac && !find_port(network, mac_key(packet->channel, &packet->ethernet.source)) &&
            has_room(network, network->ports)) {
            add_port_entry(network, (PortEntry){mac_key(packet->channel, &packet->ethernet.source),
                                                rspf_port, false});
        }
        return rspf_port;
    }
    Port *port = NULL;
    if (packet_has(packet, LAYER_IP | LAYER_ARP)) {
        const uint32_t source =
            packet_has(packet, LAYER_IP) ? packet->ip.source : packet->arp.sender.address;
        port = find_port(network, (Key){packet->channel->id, source});
    }
    return port || !has_mac
               ? port
               : find_port(network, mac_key(packet->channel, &packet->ethernet.source));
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
    const Port *port = find_port(network, mac_key(packet->channel, &ethernet->destination));
    return port ? port->address : 0;
}

Port *ports_count_frame(Network *network, const Packet *packet, Port *rspf_port)
{
    Port *port = packet_has(packet, LAYER_AX25) ? radio_transmitter(network, packet, rspf_port)
                                                : wired_transmitter(network, packet, rspf_port);
    if (port) {
        port->frames++;
        port->heard_since_hello++;
        port->router->last_heard = network->now;
        port->router->last_frame = network->frame;
    }
    return port;
}

/* II.4: the counter says how many frames were sent since the last hello that we heard. Some
 * routers leave link-control frames out of it, so we may hear more than it says. */
static void follow_counter(const Network *network, Port *port, uint16_t counter)
{
    const uint16_t sent = (uint16_t)(counter - port->counter);
    if (port->counting && sent <= INT16_MAX && port->deaf_until <= port->hello_time) {
        port->frames_sent += sent;
        port->frames_heard += MIN(port->heard_since_hello, sent);
    }
    if (port->counting ? port->heard_since_hello < sent : counter > port->heard_since_hello) {
        port->missed_before_frame = network->frame;
        port->missed_before_time = network->now;
        port->hellos_since_envelope = 0;
    }
    port->counting = true;
    port->counter = counter;
    port->heard_since_hello = 0;
}

static void learn_hello_period(Network *network, Port *port)
{
    Router *router = port->router;
    interval_add(&port->hello_interval, network->now);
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

void port_follow_hello(Network *network, Port *port, const Packet *packet)
{
    const RspfHello *hello = &packet->rspf.hello;
    const Bytes text = bytes_first(hello->text, LIMIT_HELLO_TEXT);
    follow_counter(network, port, hello->counter);
    port->hellos++;
    port->hellos_since_envelope++;
    learn_hello_period(network, port);
    port->hello_frame = network->frame;
    port->hello_time = network->now;
    port->hello_destination = packet->ip.destination;
    port->hello_flags = hello->flags;
    g_clear_pointer(&port->hello_text, g_bytes_unref);
    port->hello_text = g_bytes_new(text.data, text.length);
    if (callsign_is_set(packet_sender(packet))) {
        name_port(network, port, packet_sender(packet));
    }
}

void ports_forget(Network *network, GHashTable *routers, Time before)
{
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, network->stations);
    for (void *entry; g_hash_table_iter_next(&iterator, &entry, NULL);) {
        const Station *station = &((StationEntry *)entry)->station;
        if (station->last_heard < before ||
            (station->port && g_hash_table_contains(routers, station->port->router))) {
            g_hash_table_iter_remove(&iterator);
        }
    }
    /* The entries that only point at a port go before the one that frees it. */
    for (int owners = 0; owners <= 1; owners++) {
        g_hash_table_iter_init(&iterator, network->ports);
        for (void *key; g_hash_table_iter_next(&iterator, &key, NULL);) {
            const PortEntry *entry = key;
            if (entry->owns_port == owners && g_hash_table_contains(routers, entry->port->router)) {
                g_hash_table_iter_remove(&iterator);
            }
        }
    }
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
    GPtrArray *stations = g_ptr_array_new();
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, network->stations);
    for (void *entry; g_hash_table_iter_next(&iterator, &entry, NULL);) {
        g_ptr_array_add(stations, &((StationEntry *)entry)->station);
    }
    g_ptr_array_sort(stations, compare_stations);
    return stations;
}

bool port_loss(const Port *port, double *loss)
{
    if (port->frames_sent == 0) {
        return false;
    }
    *loss = (double)(port->frames_sent - port->frames_heard) / (double)port->frames_sent;
    return true;
}
