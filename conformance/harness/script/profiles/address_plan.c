#include "conformance/harness/script/profiles/address_plan.h"

#include "conformance/yaml/words.h"

enum {
    STATION_BLOCK = 8,
    NET_SIZE = 256,
    REMOTE_BLOCK = 2 * NET_SIZE /* "net", and then the remote routers */
};

/* 2.1 I.4: AX.25 broadcasts go to QST-0. */
const LinkAddress link_broadcast = {{"QST   ", 0}, {{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}}};

static uint64_t size_of(Prefix network)
{
    return UINT64_C(1) << (IPV4_HOST_BITS - network.bits);
}

uint32_t plan_block_count(const AddressPlan *plan, uint8_t ports)
{
    uint64_t count = size_of(plan->remote) / REMOTE_BLOCK;
    for (uint8_t port = 0; port < ports; port++) {
        /* The first and last blocks hold special addresses, and one may hold the device's. */
        const uint64_t blocks = size_of(plan->ports[port]) / STATION_BLOCK;
        count = MIN(count, blocks > 3 ? blocks - 3 : 0);
    }
    return (uint32_t)count;
}

uint32_t plan_station_address(const AddressPlan *plan, uint8_t station)
{
    const Prefix device = plan->ports[port_of_station(station)];
    const uint32_t network = prefix_masked(device).address;
    const uint32_t taken = (device.address - network) / STATION_BLOCK;
    const uint32_t block = plan->block + 1 + (taken > 0 && taken <= plan->block + 1);
    return network + block * STATION_BLOCK + station % STATIONS_ON_FIRST_PORT;
}

Callsign plan_station_callsign(const AddressPlan *plan, uint8_t station)
{
    Callsign callsign = plan->station_callsign;
    callsign.ssid = station + 1;
    return callsign;
}

Mac plan_station_mac(const AddressPlan *plan, uint8_t station)
{
    return (Mac){{0x02, 0x73, 0, (uint8_t)(plan->block >> 8), (uint8_t)plan->block, station + 1}};
}

static uint32_t net_of(const AddressPlan *plan)
{
    return prefix_masked(plan->remote).address + plan->block * REMOTE_BLOCK;
}

bool plan_resolve(const AddressPlan *plan, const char *name, uint32_t *address)
{
    const int station = word_position(STATION_NAMES, name);
    const int remote = word_position(REMOTE_NAMES, name);
    const int port = word_position("dut dut.2", name);
    const int channel = word_position("all all.2", name);
    guint64 host = 0;
    if (station >= 0) {
        *address = plan_station_address(plan, (uint8_t)station);
    } else if (remote >= 0) {
        *address = net_of(plan) + NET_SIZE + 1 + (uint32_t)remote;
    } else if (port >= 0) {
        *address = plan->ports[port].address;
    } else if (channel >= 0) {
        *address = plan->broadcasts[channel];
    } else if (g_str_has_prefix(name, "net.") &&
               g_ascii_string_to_unsigned(name + strlen("net."), 10, 0, NET_SIZE - 1, &host,
                                          NULL)) {
        *address = net_of(plan) + (uint32_t)host;
    } else {
        return address_from_text(name, address);
    }
    return true;
}

ValueText plan_name(const AddressPlan *plan, Prefix prefix)
{
    ValueText name;
    if (prefix.address - net_of(plan) < NET_SIZE) {
        g_snprintf(name.text, sizeof name.text, "net.%u", prefix.address - net_of(plan));
    } else {
        g_strlcpy(name.text, address_text(prefix.address).text, sizeof name.text);
    }
    g_auto(GStrv) words =
        g_strsplit("all.2 all dut.2 dut " STATION_NAMES " " REMOTE_NAMES, " ", -1);
    for (char **word = words; *word; word++) {
        uint32_t address;
        if (plan_resolve(plan, *word, &address) && address == prefix.address) {
            g_strlcpy(name.text, *word, sizeof name.text);
        }
    }
    if (prefix.bits != IPV4_HOST_BITS) {
        const size_t length = strlen(name.text);
        g_snprintf(name.text + length, sizeof name.text - length, "/%u", prefix.bits);
    }
    return name;
}
