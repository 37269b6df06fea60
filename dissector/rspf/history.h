/* What a listener must remember to recognise polls and restarts: each origin's latest number, each
 * sender's dialect, and each port's hello counter. It is a cache of fixed size, all zero at first.
 */
#pragma once

#include "dissector/rspf/envelope.h"
#include "dissector/rspf/procedures.h"

enum {
    RSPF_HISTORY_SLOTS = 8192
};

typedef struct {
    RspfLatest latest;
    RspfLatest own; /* as it sent itself: after a restart, others still relay its old number */
    bool sent_last_flag;
    uint8_t restarts;
} RspfRouterHistory;

typedef struct {
    uint32_t router; /* as its hellos name it; 0 before the first */
    uint32_t packets_since_hello;
    uint16_t counter;
    uint8_t restarts; /* the router's, at that hello */
} RspfPortHistory;

typedef struct {
    uint64_t key; /* 0 in an unused slot */
    union {
        RspfRouterHistory router;
        RspfPortHistory port;
    };
} RspfHistorySlot;

typedef struct {
    RspfHistorySlot routers[RSPF_HISTORY_SLOTS];
    RspfHistorySlot ports[RSPF_HISTORY_SLOTS];
} RspfHistory;

#define RSPF_LINK_UNKNOWN UINT64_MAX

/* The sender of a packet. */
typedef struct {
    uint64_t link; /* the caller's number for the channel, or RSPF_LINK_UNKNOWN */
    uint32_t address;
    uint8_t version;
} RspfSource;

/* Returns true if the hello shows that its router has restarted. */
bool rspf_history_add_hello(RspfHistory *history, const RspfSource *source, const RspfHello *hello);

/* Sets the envelope's `empty_lists`, and records its numbers. */
void rspf_history_add_envelope(RspfHistory *history, const RspfSource *source,
                               RspfEnvelope *envelope, bool has_last_flag);

/* Sets `empty_lists` only: for a copy, a damaged envelope, or a fragment by itself. */
void rspf_history_preview(RspfHistory *history, const RspfSource *source, RspfEnvelope *envelope);
