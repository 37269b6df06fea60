/* The hops at which one datagram was seen. */
#pragma once

#include "analyzer/base/common.h"

enum {
    TRACE_HOPS = 16
};

/* Either address is 0 where the link does not show it for sure. */
typedef struct {
    uint32_t sender;
    uint32_t next_hop;
    uint32_t frame;
    uint8_t ttl;
} SeenHop;

typedef struct {
    uint64_t datagram; /* a hash of what stays the same at every hop */
    uint64_t ping;     /* of an echo request, a hash of what its answer repeats; otherwise 0 */
    uint32_t source;
    uint32_t destination;
    Time time; /* of its latest hop */
    bool looped;
    uint8_t lap_start; /* if so, the first hop of the lap that its latest hop ends */
    uint8_t count;
    SeenHop hops[TRACE_HOPS];
} Trace;
