/* Joins the fragments of envelopes (2.1 IV.5, IV.7). Times are in nanoseconds. */
#pragma once

#include "dissector/rspf/envelope.h"

/* Beyond either limit, the oldest incomplete envelope is given up. */
enum {
    RSPF_LIMIT_REASSEMBLIES = 256,
    RSPF_LIMIT_REASSEMBLY_OCTETS = 4 * 1024 * 1024
};

/* Where and when a fragment was received. */
typedef struct {
    uint64_t link; /* the caller's number for the channel or interface */
    uint32_t source;
    uint32_t destination;
    int64_t time;
    uint32_t frame;
    bool connected;
    const void *user_data; /* `user_size` octets; an envelope keeps its latest fragment's */
} RspfReception;

typedef enum {
    RSPF_COMPLETE,
    RSPF_FRAGMENTS_LOST,
    RSPF_EVICTED,    /* at a limit */
    RSPF_INPUT_ENDED /* before its final fragment was due */
} RspfOutcome;

typedef struct {
    RspfEnvelope content;
    RspfOutcome outcome;
    uint16_t id;
    uint32_t first_frame;   /* of the fragment that arrived first */
    const uint32_t *frames; /* one for each piece */
    const void *user_data;
} RspfReassembled;

/* What became of one fragment. */
typedef struct {
    const RspfReassembled *complete; /* the envelope that it completes; valid until the next call */
    bool stored;                     /* false for a repeat, and for an unfragmented envelope */
    uint32_t first_frame;            /* if stored: that of its envelope */
    uint8_t first_missing;           /* an earlier fragment that has not arrived, or 0 */
    bool interleaved;                /* its sender began envelope `other_id` in between */
    uint16_t other_id;
} RspfFragmentStatus;

typedef struct RspfAssembly RspfAssembly;

/* Set the first group of fields, and leave the rest zero. */
typedef struct {
    /* Gets each envelope that is given up, and must not call the reassembler. */
    void (*on_incomplete)(void *context, const RspfReassembled *envelope);
    void *context;
    size_t user_size;
    int64_t timeout; /* the longest wait for the next fragment; 0 for the default */
    /* For a router: an envelope ends at its final fragment or its sender's next envelope (IV.7).
     * A monitor waits on, for a retry or another receiver's copy. */
    bool in_order;

    RspfAssembly *waiting; /* oldest first */
    size_t count;
    size_t octets;
    RspfAssembly *completed;
    RspfReassembled unfragmented;
    RspfPiece piece;
} RspfReassembler;

/* Adds a fragment in which rspf_check_packet found nothing fatal. An unfragmented envelope is not
 * copied: the result points into `fragment`'s body and `reception`. */
RspfFragmentStatus rspf_reassembler_add(RspfReassembler *reassembler,
                                        const RspfReception *reception,
                                        const RspfFragment *fragment);

/* Gives up the envelopes that have waited too long. Returns when the next will, or INT64_MAX. */
int64_t rspf_reassembler_expire(RspfReassembler *reassembler, int64_t now);

/* The same for a capture without times. */
void rspf_reassembler_expire_untimed(RspfReassembler *reassembler, uint32_t frame);

/* Gives up all that still wait. */
void rspf_reassembler_finish(RspfReassembler *reassembler);

/* Frees them instead, without a call. The reassembler can be used again. */
void rspf_reassembler_clear(RspfReassembler *reassembler);
