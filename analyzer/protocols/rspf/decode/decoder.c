#include "analyzer/protocols/rspf/decode/decoder.h"

#include "analyzer/protocols/rspf/decode/describe.h"
#include "analyzer/protocols/rspf/decode/envelopes.h"

typedef struct {
    Envelopes *envelopes;
    RspfMessage message; /* of the packet in hand */
} RspfDecoder;

static bool claims(const Packet *packet)
{
    return packet_has(packet, LAYER_IP) && packet->ip.protocol == IP_PROTOCOL_RSPF;
}

static void *start(IncompleteHandler *on_incomplete, void *context)
{
    RspfDecoder *decoder = g_new0(RspfDecoder, 1);
    decoder->envelopes = envelopes_new(on_incomplete, context);
    return decoder;
}

static void stop(void *decoder)
{
    envelopes_free(((RspfDecoder *)decoder)->envelopes);
    g_free(decoder);
}

static bool decode(void *state, Packet *packet)
{
    RspfDecoder *decoder = state;
    RspfMessage *message = &decoder->message;
    packet->message = message;
    message->envelope = NULL;
    message->first_missing = 0;
    rspf_problems_clear(&message->problems);
    rspf_parse(&packet->ip, &message->packet);
    rspf_check_packet(&packet->ip, &message->packet, &message->problems);
    if (packet->ip_reassembled) {
        rspf_problems_add(&message->problems,
                          rspf_problem_ip_fragmented(packet->ip.payload.length));
    }
    if (message->problems.fatal || packet->ip.missing > 0) {
        return false;
    }
    if (message->packet.kind == RSPF_FRAGMENT && packet->copy == COPY_ORIGINAL) {
        envelopes_add(decoder->envelopes, packet, message);
    }
    return !message->envelope || !message->envelope->problems.fatal;
}

static void expire(void *state, const Frame *frame)
{
    const RspfDecoder *decoder = state;
    if (frame) {
        envelopes_expire(decoder->envelopes, frame);
    } else {
        envelopes_finish(decoder->envelopes);
    }
}

const ProtocolDecoder rspf_decoder = {
    .claims = claims,
    .start = start,
    .stop = stop,
    .decode = decode,
    .expire = expire,
    .describe = rspf_describe,
    .describe_problems = rspf_describe_problems,
    .json = rspf_json,
    .list_origins = rspf_list_origins,
};
