/* The inside of the test channel, for the files that make it up. Tests include air.h. */
#pragma once

#include "analyzer/tests/air.h"
#include "dissector/rspf/envelope.h"

enum {
    ROUTERS = 26,
    PORTS = 4,
    BUFFER_SIZE = 2048,
    BASE_ADDRESS = 0x2C800000,
    BROADCAST_ADDRESS = 0x2CFFFFFF
};

typedef struct {
    Callsign callsign;
    RspfSender rspf;
    uint32_t router;
    bool last_flag;
    bool connected;
    bool mirrored;
    uint8_t send_numbers[ROUTERS];
    uint8_t port;
    uint8_t ttl;
    uint16_t counters[PORTS];
    uint16_t ip_id;
    uint16_t envelope_id;
    size_t fragment_size;
    unsigned lost_fragment;
    size_t ip_fragment_size; /* a multiple of 8, or 0 for no IP fragments */
} Sender;

struct Air {
    Analysis *analysis;
    Sender senders[ROUTERS];
    Interface interface;
    uint32_t frames;
    Time now;
    bool missed;
    bool untimed;
    uint8_t passed_ttl; /* of the datagram that is being passed on */
    GByteArray *pcap;
    char *path;
    GStringChunk *texts;
};

Sender *air_sender(Air *air, char letter);

/* Where `to` is NULL, the packet is a broadcast. */
void air_send_hello(Air *air, Sender *from, const char *text);
void air_send_envelope(Air *air, Sender *from, const Sender *to, Bytes body);
void air_send_icmp(Air *air, Sender *from, const Sender *to, uint8_t type, uint32_t destination);
void air_send_arp(Air *air, Sender *from, const Sender *about, uint16_t operation);

/* Always the same datagram, with one hop less to live each time. */
void air_refuse(Air *air, Sender *from, const Sender *to, uint32_t destination);
void air_pass_on(Air *air, Sender *from, const Sender *to, uint32_t destination);
