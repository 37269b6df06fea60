#include "analyzer/protocols/rspf/decode/decoder.h"

#include "analyzer/protocols/rspf/decode/describe.h"
#include "analyzer/protocols/rspf/decode/from_trace.h"
#include "dissector/rspf/history.h"
#include "dissector/rspf/reassembly.h"

typedef struct {
    RspfReassembler reassembler;
    RspfHistory history;
    IncompleteHandler *on_incomplete;
    void *context;
    RspfMessage message;        /* of the packet in hand */
    Envelope envelope;          /* the one that was handed out last */
    RspfEnvelope lone_fragment; /* the packet in hand, read by itself */
    RspfPiece piece;
} RspfDecoder;

/* What the reassembler keeps of an envelope's latest fragment. */
typedef struct {
    Transmission sent;
    uint8_t version;
    RspfChecksum checksum_form;
} FragmentSender;

static bool claims(const Packet *packet)
{
    return packet_has(packet, LAYER_IP) && packet->ip.protocol == IP_PROTOCOL_RSPF;
}

static const Envelope *read_envelope(RspfDecoder *decoder, const RspfReassembled *reassembled)
{
    const FragmentSender *sender = reassembled->user_data;
    Envelope *envelope = &decoder->envelope;
    envelope->sent = sender->sent;
    envelope->version = sender->version;
    envelope->checksum_form = sender->checksum_form;
    envelope->first_frame = reassembled->first_frame;
    envelope->frames = reassembled->frames;
    envelope->id = reassembled->id;
    envelope->content = reassembled->content;
    envelope->unfinished = reassembled->outcome == RSPF_INPUT_ENDED;
    rspf_problems_clear(&envelope->problems);
    envelope->has_last_flag = rspf_check_envelope(&envelope->content, &envelope->problems);
    const RspfSource source = {sender->sent.channel->medium, sender->sent.source, sender->version};
    if (envelope->problems.fatal) {
        rspf_history_preview(&decoder->history, &source, &envelope->content);
    } else {
        rspf_history_add_envelope(&decoder->history, &source, &envelope->content,
                                  envelope->has_last_flag);
    }
    return envelope;
}

static void pass_on_incomplete(void *state, const RspfReassembled *reassembled)
{
    RspfDecoder *decoder = state;
    decoder->on_incomplete(decoder->context, PROTOCOL_RSPF, read_envelope(decoder, reassembled));
}

static void *start(IncompleteHandler *on_incomplete, void *context)
{
    RspfDecoder *decoder = g_new0(RspfDecoder, 1);
    decoder->reassembler = (RspfReassembler){.on_incomplete = pass_on_incomplete,
                                             .context = decoder,
                                             .user_size = sizeof(FragmentSender)};
    decoder->on_incomplete = on_incomplete;
    decoder->context = context;
    return decoder;
}

static void stop(void *decoder)
{
    rspf_reassembler_clear(&((RspfDecoder *)decoder)->reassembler);
    g_free(decoder);
}

static void reassemble(RspfDecoder *decoder, const Packet *packet, RspfMessage *message)
{
    const RspfPacket *rspf = &message->packet;
    const FragmentSender sender = {packet->sent, rspf->version, rspf->checksum_form};
    const RspfReception reception = {.link = packet->channel->medium,
                                     .source = sender.sent.source,
                                     .destination = sender.sent.destination,
                                     .time = sender.sent.time,
                                     .frame = sender.sent.frame,
                                     .connected = sender.sent.connected,
                                     .user_data = &sender};
    const RspfFragmentStatus status =
        rspf_reassembler_add(&decoder->reassembler, &reception, &rspf->fragment);
    message->first_missing = status.first_missing;
    message->envelope = status.complete ? read_envelope(decoder, status.complete) : NULL;
    if (status.interleaved) {
        rspf_problems_add(&message->problems,
                          rspf_problem_interleaved(rspf->fragment.envelope_id, status.other_id));
    }
}

static bool decode(void *state, Packet *packet)
{
    static const RspfEnvelope no_bulletins;
    RspfDecoder *decoder = state;
    RspfMessage *message = &decoder->message;
    packet->message = message;
    message->envelope = NULL;
    message->shown = &no_bulletins;
    message->first_missing = 0;
    rspf_problems_clear(&message->problems);
    rspf_parse(&packet->ip, &message->packet);
    if (packet->frame->rebuilt) {
        rspf_drop_made_up(&message->packet);
    }
    rspf_check_packet(&packet->ip, &message->packet, &message->problems);
    if (packet->ip_reassembled) {
        rspf_problems_add(&message->problems,
                          rspf_problem_ip_fragmented(packet->ip.payload.length));
    }
    const RspfPacket *rspf = &message->packet;
    const RspfSource source = {packet->channel->medium, packet->ip.source, rspf->version};
    const bool usable = !message->problems.fatal && packet->ip.missing == 0;
    if (usable && packet->copy == COPY_ORIGINAL && rspf->kind == RSPF_HELLO) {
        (void)rspf_history_add_hello(&decoder->history, &source, &rspf->hello);
    } else if (usable && packet->copy == COPY_ORIGINAL) {
        reassemble(decoder, packet, message);
    }
    if (message->envelope) {
        message->shown = &message->envelope->content;
    } else if (rspf->kind == RSPF_FRAGMENT &&
               (!usable || rspf->fragment.total == 1 || message->first_missing > 0)) {
        decoder->lone_fragment = rspf_envelope_of(&rspf->fragment, &decoder->piece);
        rspf_history_preview(&decoder->history, &source, &decoder->lone_fragment);
        message->shown = &decoder->lone_fragment;
    }
    packet->completes_update = message->envelope;
    return usable && (!message->envelope || !message->envelope->problems.fatal);
}

static void expire(void *state, const Frame *frame)
{
    RspfReassembler *reassembler = &((RspfDecoder *)state)->reassembler;
    if (!frame) {
        rspf_reassembler_finish(reassembler);
    } else if (frame->timed) {
        (void)rspf_reassembler_expire(reassembler, frame->time);
    } else {
        rspf_reassembler_expire_untimed(reassembler, frame->number);
    }
}

static bool hello_counter(const Packet *packet, uint16_t *counter)
{
    const RspfPacket *rspf = &rspf_message(packet)->packet;
    *counter = rspf->kind == RSPF_HELLO ? rspf->hello.counter : 0;
    return rspf->kind == RSPF_HELLO;
}

static uint64_t outline(const Packet *packet)
{
    RspfPacket rspf;
    rspf_parse(&packet->ip, &rspf);
    return (uint64_t)rspf.type << 48 | (uint64_t)rspf.hello.counter << 32 |
           (uint64_t)rspf.fragment.envelope_id << 16 | rspf.fragment.number;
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
    .list_updates = rspf_list_updates,
    .hello_counter = hello_counter,
    .rebuild = rspf_rebuild,
    .outline = outline,
};
