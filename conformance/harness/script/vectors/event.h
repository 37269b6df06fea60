/* What the device did, in the terms that vectors use. One frame can give several events: an RSPF
 * packet is also a hello or a fragment, and may complete an envelope full of bulletins. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"
#include "conformance/harness/script/profiles/address_plan.h"

#define EVENT_KINDS "packet hello fragment bulletin ping arp icmp link test"

typedef enum {
    EVENT_PACKET,
    EVENT_HELLO,
    EVENT_FRAGMENT,
    EVENT_BULLETIN,
    EVENT_PING,
    EVENT_ARP,
    EVENT_ICMP,
    EVENT_LINK,
    EVENT_TEST, /* a test of a neighbour: a ping, or an ARP request (2.2 II.3.1) */
    EVENT_PROBE /* a route check's datagram, forwarded */
} EventKind;

typedef enum {
    FIELD_PORT,
    FIELD_BROADCAST,
    FIELD_FRAME,
    FIELD_QST,
    FIELD_SOURCE,
    FIELD_DESTINATION,
    FIELD_TTL,
    FIELD_IP_FRAGMENTED,
    FIELD_VERSION,
    FIELD_TYPE,
    FIELD_CHECKSUM,
    FIELD_LENGTH,
    FIELD_ADDRESS,
    FIELD_COUNTER,
    FIELD_COUNTER_OFFSET,
    FIELD_FLAGS,
    FIELD_NUMBER,
    FIELD_TOTAL,
    FIELD_SYNC,
    FIELD_NODES,
    FIELD_ID,
    FIELD_ORIGIN,
    FIELD_SEQUENCE,
    FIELD_SUBSEQUENCE,
    FIELD_LINKS,
    FIELD_LAST,
    FIELD_IN_UPDATE,
    FIELD_CODE,
    FIELD_OPERATION,
    FIELD_COST, /* these two belong to an adjacency, and no event has them */
    FIELD_HORIZON,
    FIELD_COUNT
} Field;

typedef struct {
    EventKind kind;
    Time time;
    uint32_t frame;
    uint32_t receivers; /* a bit for each station that the link layer delivers it to */
    int64_t values[FIELD_COUNT];
    GArray *entries;       /* RspfEntry: a bulletin's, as sent */
    GArray *later_entries; /* those of the news on it that the device had sent by the end of this
                              envelope */
} Event;

typedef struct {
    const char *name;
    unsigned kinds;    /* a bit for each EventKind that has it */
    const char *words; /* its values by position, if they are words */
    bool is_address;
    uint32_t modulus; /* a calculated value wraps round at this, unless it is 0 */
} FieldInfo;

extern const FieldInfo field_infos[FIELD_COUNT];

typedef struct {
    const AddressPlan *plan;
    uint8_t port;
    Time time;
    uint32_t receivers;
    uint32_t frames_on_port; /* the device's, this one included */
    bool tests_by_arp;
} EventContext;

GArray *events_new(void);

/* Appends the events of a packet that the device sent. */
void events_add(GArray *events, const EventContext *context, const Packet *packet);

/* Probes are UDP datagrams to the discard port, numbered by their source port. */
enum {
    PROBE_PORT = 9,
    FIRST_PROBE_NUMBER = 20000
};
