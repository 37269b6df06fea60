/* What a frame turned out to be. Only the first kind changes a table; all are counted. */
#pragma once

#include "analyzer/seam/protocol.h"

typedef enum {
    TRAFFIC_ROUTING, /* of a protocol that we follow */
    TRAFFIC_BAD_ROUTING,
    TRAFFIC_TRUNCATED,
    TRAFFIC_MALFORMED,
    TRAFFIC_DUPLICATE,
    TRAFFIC_PART,
    TRAFFIC_ARP,
    TRAFFIC_ICMP,
    TRAFFIC_RIP,
    TRAFFIC_OSPF,
    TRAFFIC_RAP,
    TRAFFIC_APRS,
    TRAFFIC_TEXT,
    TRAFFIC_NETROM,
    TRAFFIC_FLEXNET,
    TRAFFIC_ROSE,
    TRAFFIC_COMPRESSED_TCP,
    TRAFFIC_UNKNOWN_PID,
    TRAFFIC_LINK_CONTROL,
    TRAFFIC_KISS_PARAMETER,
    TRAFFIC_KISS_NOISE,
    TRAFFIC_NOT_AX25,
    TRAFFIC_TCP,
    TRAFFIC_UDP,
    TRAFFIC_OTHER_IP,
    TRAFFIC_IPV6,
    TRAFFIC_OTHER_ETHERNET,
    TRAFFIC_OTHER_LINK,
    TRAFFIC_COUNT
} Traffic;

typedef struct {
    char text[32];
} TrafficText;

/* The stable name that JSON uses, and the name for people. Only the first two kinds of traffic
 * need their protocol. */
TrafficText traffic_key(Traffic traffic, const Protocol *protocol);
TrafficText traffic_label(Traffic traffic, const Protocol *protocol);

static inline bool traffic_is_unusable(Traffic traffic)
{
    return traffic == TRAFFIC_BAD_ROUTING || traffic == TRAFFIC_TRUNCATED ||
           traffic == TRAFFIC_MALFORMED;
}

/* Each frame counts once, under the lowest Traffic value of its packets. */
typedef struct {
    uint32_t frames;
    uint32_t by_traffic[TRAFFIC_COUNT];
    uint32_t by_protocol[PROTOCOL_COUNT][TRAFFIC_BAD_ROUTING + 1]; /* sound, and bad */
    bool timed;
    Time first_time;
    Time last_time;
} FrameCounts;
