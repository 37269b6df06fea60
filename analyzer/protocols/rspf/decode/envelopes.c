#include "analyzer/protocols/rspf/decode/envelopes.h"

#include "analyzer/base/table_limits.h"

enum {
    UNTIMED_TIMEOUT_FRAMES = 64
};

typedef struct {
    RspfPiece piece; /* its offset is into the order of arrival */
    uint32_t frame;
} Arrival;

typedef struct {
    Transmission sent;
    uint8_t version;
    RspfChecksum checksum_form;
    uint32_t first_frame;
    uint16_t id;
    uint8_t total;
    GArray *arrivals; /* by number */
    GByteArray *octets;
    bool overtaken; /* another envelope has begun since */
    uint16_t intruder_id;
} Assembly;

struct Envelopes {
    GPtrArray *waiting; /* oldest first */
    size_t octets;
    IncompleteHandler *on_partial;
    void *context;

    /* Storage for the envelope that was handed out last. */
    Envelope result;
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    uint32_t frames[RSPF_MAXIMUM_FRAGMENTS];
    GByteArray *body;
};

static void free_assembly(void *data)
{
    Assembly *assembly = data;
    g_array_unref(assembly->arrivals);
    g_byte_array_unref(assembly->octets);
    g_free(assembly);
}

Envelopes *envelopes_new(IncompleteHandler *on_partial, void *context)
{
    Envelopes *envelopes = g_new0(Envelopes, 1);
    envelopes->waiting = g_ptr_array_new_with_free_func(free_assembly);
    envelopes->on_partial = on_partial;
    envelopes->context = context;
    envelopes->body = g_byte_array_new();
    return envelopes;
}

void envelopes_free(Envelopes *envelopes)
{
    g_ptr_array_unref(envelopes->waiting);
    g_byte_array_unref(envelopes->body);
    g_free(envelopes);
}

static Envelope *finish_result(Envelopes *envelopes, uint16_t id, uint32_t first_frame)
{
    Envelope *envelope = &envelopes->result;
    envelope->id = id;
    envelope->first_frame = first_frame;
    envelope->frames = envelopes->frames;
    envelope->unfinished = false;
    rspf_problems_clear(&envelope->problems);
    envelope->has_last_flag = rspf_check_envelope(&envelope->content, &envelope->problems);
    return envelope;
}

static Bytes octets_of(const Assembly *assembly, const Arrival *arrival)
{
    const Bytes all = {assembly->octets->data, assembly->octets->len};
    return bytes_first(bytes_after(all, arrival->piece.offset), arrival->piece.length);
}

/* Joins the pieces and forgets the assembly. */
static Envelope *join(Envelopes *envelopes, Assembly *assembly)
{
    size_t count = 0;
    g_byte_array_set_size(envelopes->body, 0);
    FOR_EACH_VALUE (const Arrival, arrival, assembly->arrivals) {
        const Bytes octets = octets_of(assembly, arrival);
        envelopes->pieces[count] = arrival->piece;
        envelopes->pieces[count].offset = envelopes->body->len;
        envelopes->frames[count++] = arrival->frame;
        g_byte_array_append(envelopes->body, octets.data, (guint)octets.length);
    }
    envelopes->result.sent = assembly->sent;
    envelopes->result.version = assembly->version;
    envelopes->result.checksum_form = assembly->checksum_form;
    envelopes->result.content = (RspfEnvelope){{envelopes->body->data, envelopes->body->len},
                                               envelopes->pieces,
                                               count,
                                               assembly->total,
                                               false};
    Envelope *envelope = finish_result(envelopes, assembly->id, assembly->first_frame);
    envelopes->octets -= assembly->octets->len;
    g_ptr_array_remove(envelopes->waiting, assembly);
    return envelope;
}

static void give_up(Envelopes *envelopes, Assembly *assembly, bool reading_stopped)
{
    Envelope *envelope = join(envelopes, assembly);
    const RspfEnvelope *content = &envelope->content;
    envelope->unfinished =
        reading_stopped && content->pieces[content->piece_count - 1].number < content->total;
    envelopes->on_partial(envelopes->context, PROTOCOL_RSPF, envelope);
}

static bool same_route(const Transmission *a, const Transmission *b)
{
    return a->source == b->source && a->destination == b->destination &&
           a->channel->medium == b->channel->medium;
}

/* The index at which this number is, or belongs. */
static guint place_of(const Assembly *assembly, uint8_t number)
{
    guint index = assembly->arrivals->len;
    while (index > 0 &&
           g_array_index(assembly->arrivals, Arrival, index - 1).piece.number >= number) {
        index--;
    }
    return index;
}

static const Arrival *arrival_numbered(const Assembly *assembly, uint8_t number)
{
    const guint index = place_of(assembly, number);
    if (index == assembly->arrivals->len) {
        return NULL;
    }
    const Arrival *arrival = &g_array_index(assembly->arrivals, Arrival, index);
    return arrival->piece.number == number ? arrival : NULL;
}

/* Finds the fragment's own assembly, and tells the sender's others that they were overtaken. */
static Assembly *find_assembly(Envelopes *envelopes, const Transmission *sent,
                               const RspfFragment *fragment)
{
    Assembly *found = NULL;
    FOR_EACH (Assembly, assembly, envelopes->waiting) {
        if (!same_route(&assembly->sent, sent)) {
            continue;
        }
        if (assembly->id == fragment->envelope_id) {
            found = assembly;
        } else if (fragment->number == 1) {
            assembly->overtaken = true;
            assembly->intruder_id = fragment->envelope_id;
        }
    }
    if (found) {
        const Arrival *twin = arrival_numbered(found, fragment->number);
        if (found->total != fragment->total ||
            (twin && !bytes_equal(octets_of(found, twin), fragment->body))) {
            give_up(envelopes, found, false); /* the id is in use again, as after a restart */
            return NULL;
        }
    }
    return found;
}

static Assembly *start_assembly(Envelopes *envelopes, const Transmission *sent,
                                const RspfFragment *fragment)
{
    Assembly *assembly = g_new0(Assembly, 1);
    assembly->first_frame = sent->frame;
    assembly->id = fragment->envelope_id;
    assembly->total = fragment->total;
    assembly->arrivals = g_array_new(false, false, sizeof(Arrival));
    assembly->octets = g_byte_array_new();
    g_ptr_array_add(envelopes->waiting, assembly);
    return assembly;
}

static void store(Envelopes *envelopes, Assembly *assembly, const Packet *packet,
                  RspfMessage *message)
{
    const RspfFragment *fragment = &message->packet.fragment;
    const guint index = place_of(assembly, fragment->number);
    /* A late fragment on a connection, or one that fills a gap, is a retry and not a mix-up. */
    if (assembly->overtaken && index == assembly->arrivals->len && !assembly->sent.connected) {
        rspf_problems_add(&message->problems,
                          rspf_problem_interleaved(assembly->id, assembly->intruder_id));
    }
    assembly->overtaken = false;
    Arrival arrival = {.frame = packet->frame->number};
    (void)rspf_envelope_of(fragment, &arrival.piece);
    arrival.piece.offset = assembly->octets->len;
    g_array_insert_val(assembly->arrivals, index, arrival);
    g_byte_array_append(assembly->octets, fragment->body.data, (guint)fragment->body.length);
    envelopes->octets += fragment->body.length;
    for (guint i = 0; i <= index && message->first_missing == 0; i++) {
        if (g_array_index(assembly->arrivals, Arrival, i).piece.number != i + 1) {
            message->first_missing = (uint8_t)(i + 1);
        }
    }
}

void envelopes_add(Envelopes *envelopes, const Packet *packet, RspfMessage *message)
{
    const RspfFragment *fragment = &message->packet.fragment;
    const Transmission sent = packet_transmission(packet);
    while (envelopes->waiting->len >= LIMIT_ENVELOPE_REASSEMBLIES ||
           envelopes->octets > LIMIT_ENVELOPE_OCTETS) {
        give_up(envelopes, envelopes->waiting->pdata[0], false);
    }
    Assembly *assembly = find_assembly(envelopes, &sent, fragment);
    if (fragment->total == 1) {
        envelopes->result.sent = sent;
        envelopes->result.version = message->packet.version;
        envelopes->result.checksum_form = message->packet.checksum_form;
        envelopes->result.content = rspf_envelope_of(fragment, envelopes->pieces);
        envelopes->frames[0] = sent.frame;
        message->envelope = finish_result(envelopes, fragment->envelope_id, sent.frame);
        return;
    }
    if (!assembly) {
        assembly = start_assembly(envelopes, &sent, fragment);
    }
    assembly->sent = sent;
    assembly->version = message->packet.version;
    assembly->checksum_form = message->packet.checksum_form;
    if (!arrival_numbered(assembly, fragment->number)) {
        store(envelopes, assembly, packet, message);
    }
    if (assembly->arrivals->len == assembly->total) {
        message->envelope = join(envelopes, assembly);
    }
}

static bool has_expired(const Assembly *assembly, const Frame *frame)
{
    if (!frame->timed) {
        return frame->number - assembly->sent.frame > UNTIMED_TIMEOUT_FRAMES;
    }
    return ABS(frame->time - assembly->sent.time) >
           rspf_fragment_wait_seconds(assembly->sent.connected) * SECOND;
}

void envelopes_expire(Envelopes *envelopes, const Frame *frame)
{
    for (guint i = 0; i < envelopes->waiting->len;) {
        Assembly *assembly = envelopes->waiting->pdata[i];
        if (has_expired(assembly, frame)) {
            give_up(envelopes, assembly, false);
        } else {
            i++;
        }
    }
}

void envelopes_finish(Envelopes *envelopes)
{
    while (envelopes->waiting->len > 0) {
        give_up(envelopes, envelopes->waiting->pdata[0], true);
    }
}
