/* One RSPF packet: a hello (2.1 table II-1), or one fragment of an envelope (table IV.1). */
#pragma once

#include "dissector/link/ipv4.h"

enum {
    RSPF_TYPE_ENVELOPE = 1,
    RSPF_TYPE_HELLO = 3,
    RSPF_HELLO_CONNECTIONLESS = 0x01,
    RSPF_SYNC_AT_START = 4 /* IV.6: it counts from itself, and three octets follow it */
};

/* Where each field lies. The writer, the checks and Wireshark's highlighting all use these. */
enum {
    RSPF_AT_VERSION = 0,
    RSPF_AT_TYPE = 1,

    RSPF_HELLO_AT_CHECKSUM = 2,
    RSPF_HELLO_AT_ROUTER = 4,
    RSPF_HELLO_AT_COUNTER = 8,
    RSPF_HELLO_AT_FLAGS = 10,
    RSPF_HELLO_SIZE = 11,

    RSPF_FRAGMENT_AT_NUMBER = 2,
    RSPF_FRAGMENT_AT_TOTAL = 3,
    RSPF_FRAGMENT_AT_CHECKSUM = 4,
    RSPF_FRAGMENT_AT_SYNC = 6,
    RSPF_FRAGMENT_AT_NODE_COUNT = 7,
    RSPF_FRAGMENT_AT_ENVELOPE_ID = 8,
    RSPF_FRAGMENT_HEADER_SIZE = 10
};

typedef enum {
    RSPF_CHECKSUM_UNVERIFIED,
    RSPF_CHECKSUM_PSEUDO_HEADER, /* what real routers send */
    RSPF_CHECKSUM_PLAIN,         /* what the text seems to say */
    RSPF_CHECKSUM_BAD
} RspfChecksum;

typedef enum {
    RSPF_UNREADABLE, /* an unknown version or type, or too short for its header */
    RSPF_HELLO,
    RSPF_FRAGMENT
} RspfKind;

typedef struct {
    uint32_t router;
    uint16_t counter; /* frames sent on this interface */
    uint8_t flags;
    Bytes text;
} RspfHello;

typedef struct {
    uint8_t number;
    uint8_t total;
    uint8_t sync;
    uint8_t node_count;
    uint16_t envelope_id;
    Bytes body;
} RspfFragment;

typedef struct {
    RspfKind kind;
    uint8_t version;
    uint8_t type;
    uint16_t checksum;
    uint16_t expected_checksum; /* with the pseudo-header; set when the checksum is bad */
    RspfChecksum checksum_form;
    RspfHello hello;
    RspfFragment fragment;
} RspfPacket;

/* Who sends a packet and how: all that the writers need besides its fields. */
typedef struct {
    uint32_t source;
    uint32_t destination;
    uint8_t version;
    RspfChecksum checksum_form;
} RspfSender;

/* Reads the datagram's payload. The checksum stays unverified if part of it is missing. */
void rspf_parse(const Ipv4 *datagram, RspfPacket *packet);

void rspf_write_hello(Writer *writer, const RspfSender *sender, const RspfHello *hello);
void rspf_write_fragment(Writer *writer, const RspfSender *sender, const RspfFragment *fragment);

/* Sets the checksum of the packet that runs from `start` to the end. The writers above do so. */
void rspf_seal(Writer *writer, size_t start, RspfKind kind, const RspfSender *sender);

const char *rspf_checksum_name(RspfChecksum form);

/* 2.1 says 1; 2.2 (table II-2) says to accept the twenties. */
static inline bool rspf_version_is_known(uint8_t version)
{
    return version == 1 || (version >= 20 && version <= 29);
}

static inline size_t rspf_checksum_offset(RspfKind kind)
{
    return kind == RSPF_HELLO ? RSPF_HELLO_AT_CHECKSUM : RSPF_FRAGMENT_AT_CHECKSUM;
}
