/* An RSPF packet as decoded, and the envelope that it completes. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"
#include "dissector/rspf/check.h"

/* A whole envelope, or as much of one as was heard. */
typedef struct {
    Transmission sent; /* of the latest fragment */
    uint8_t version;
    RspfChecksum checksum_form;
    uint32_t first_frame;
    const uint32_t *frames; /* one for each piece */
    uint16_t id;
    RspfEnvelope content;
    RspfProblems problems;
    bool has_last_flag;
    bool unfinished; /* reading stopped while it was still being sent */
} Envelope;

typedef struct {
    RspfPacket packet;
    RspfProblems problems;    /* of this packet's header */
    const Envelope *envelope; /* the one that this packet completes, or NULL */
    uint8_t first_missing;    /* an earlier fragment of its envelope that was not heard, or 0 */
    /* The bulletins to show here: those of `envelope`, or what can be read from a packet that is
     * damaged, a copy, or after a gap. Empty while the envelope may still be completed. */
    const RspfEnvelope *shown;
} RspfMessage;

/* NULL unless the packet is RSPF. */
static inline const RspfMessage *rspf_message(const Packet *packet)
{
    return packet->protocol && packet->protocol->id == PROTOCOL_RSPF ? packet->message : NULL;
}
