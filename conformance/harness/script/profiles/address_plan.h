/* The addresses of the device and the stations. Vectors use names only, so that they run on any
 * network. */
#pragma once

#include "dissector/link/callsign.h"
#include "dissector/link/ethernet.h"
#include "dissector/link/ipv4.h"

#define STATION_NAMES "A B C D E F G H K L"
#define REMOTE_NAMES "W X Y Z"

enum {
    PORT_LIMIT = 2,
    STATION_COUNT = 10,
    STATIONS_ON_FIRST_PORT = 8,
    STATION_PROBER = 7 /* H sends the datagrams that check routes */
};

typedef struct {
    Prefix ports[PORT_LIMIT]; /* the device's address on each, and the length of its network */
    Prefix remote;
    uint32_t broadcasts[PORT_LIMIT];
    Callsign device_callsign;
    Callsign station_callsign; /* each station adds its own SSID */

    /* A device that is not restarted remembers earlier vectors, so each takes another block. */
    uint32_t block;
} AddressPlan;

typedef struct {
    Callsign callsign;
    Mac mac;
} LinkAddress;

extern const LinkAddress link_broadcast;

/* How many blocks the networks hold. */
uint32_t plan_block_count(const AddressPlan *plan, uint8_t ports);

uint32_t plan_station_address(const AddressPlan *plan, uint8_t station);
Callsign plan_station_callsign(const AddressPlan *plan, uint8_t station);
Mac plan_station_mac(const AddressPlan *plan, uint8_t station);

/* "dut", "dut.2", "all", "all.2", a station, a remote router, "net.N", or an address in digits. */
bool plan_resolve(const AddressPlan *plan, const char *name, uint32_t *address);

typedef struct {
    char text[24];
} ValueText;

/* The reverse. A host has no "/32". */
ValueText plan_name(const AddressPlan *plan, Prefix prefix);

static inline uint8_t port_of_station(uint8_t station)
{
    return station >= STATIONS_ON_FIRST_PORT;
}

static inline char letter_of_station(uint8_t station)
{
    return STATION_NAMES[2 * (size_t)station];
}
