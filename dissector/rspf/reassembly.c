#include "dissector/rspf/reassembly.h"

#include <stdlib.h>

enum {
    UNTIMED_TIMEOUT_FRAMES = 64
};

/* The text sets no timeout. NOS waits 30 s; a connection may take longer over its retries. */
static const int64_t datagram_timeout = INT64_C(30000000000);
static const int64_t connected_timeout = INT64_C(120000000000);

struct RspfAssembly {
    RspfAssembly *next;
    RspfReassembled envelope; /* as far as it has arrived; it points into the fields below */
    RspfReception latest;
    bool overtaken; /* envelope `other_id` has begun since the latest fragment */
    uint16_t other_id;
    uint8_t *body;
    RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
    uint32_t frames[RSPF_MAXIMUM_FRAGMENTS];
    max_align_t user_data[];
};

static void free_assembly(RspfAssembly *assembly)
{
    if (assembly) {
        free(assembly->body);
        free(assembly);
    }
}

static RspfAssembly *detach(RspfReassembler *reassembler, RspfAssembly *assembly)
{
    RspfAssembly **place = &reassembler->waiting;
    while (*place != assembly) {
        place = &(*place)->next;
    }
    *place = assembly->next;
    reassembler->count--;
    reassembler->octets -= assembly->envelope.content.body.length;
    return assembly;
}

/* IV.5: whatever has arrived is still used. */
static void give_up(RspfReassembler *reassembler, RspfAssembly *assembly, RspfOutcome outcome)
{
    detach(reassembler, assembly)->envelope.outcome = outcome;
    if (assembly->envelope.content.piece_count > 0) {
        reassembler->on_incomplete(reassembler->context, &assembly->envelope);
    }
    free_assembly(assembly);
}

/* The index at which the piece with this number is, or belongs. */
static size_t index_of(const RspfEnvelope *content, uint8_t number)
{
    size_t index = content->piece_count;
    while (index > 0 && content->pieces[index - 1].number >= number) {
        index--;
    }
    return index;
}

static const RspfPiece *find_piece(const RspfEnvelope *content, uint8_t number)
{
    const RspfPiece *piece = &content->pieces[index_of(content, number)];
    return piece < content->pieces + content->piece_count && piece->number == number ? piece : NULL;
}

/* False if the id is in use again for other contents, as after a restart. */
static bool fits(const RspfEnvelope *content, const RspfFragment *fragment)
{
    const RspfPiece *held = find_piece(content, fragment->number);
    return content->total == fragment->total &&
           (!held || bytes_equal(rspf_piece_body(content, held), fragment->body));
}

/* IV.5: the id tells envelopes apart. IV.7: a sender finishes one before it starts another to that
 * address, so its other envelopes are ended or marked here. */
static RspfAssembly *find_assembly(RspfReassembler *reassembler, const RspfReception *reception,
                                   const RspfFragment *fragment)
{
    RspfAssembly *found = NULL;
    for (RspfAssembly *assembly = reassembler->waiting, *next; assembly; assembly = next) {
        next = assembly->next;
        if (assembly->latest.link != reception->link ||
            assembly->latest.source != reception->source ||
            assembly->latest.destination != reception->destination) {
            continue;
        }
        const bool same_id = assembly->envelope.id == fragment->envelope_id;
        if (same_id && fits(&assembly->envelope.content, fragment)) {
            found = assembly;
        } else if (same_id || reassembler->in_order) {
            give_up(reassembler, assembly, RSPF_FRAGMENTS_LOST);
        } else if (fragment->number == 1) {
            assembly->overtaken = true;
            assembly->other_id = fragment->envelope_id;
        }
    }
    return found;
}

static RspfAssembly *start_assembly(RspfReassembler *reassembler, const RspfReception *reception,
                                    const RspfFragment *fragment)
{
    RspfAssembly *assembly = malloc(sizeof *assembly + reassembler->user_size);
    if (!assembly) {
        return NULL;
    }
    memset(assembly, 0, offsetof(RspfAssembly, pieces));
    assembly->envelope = (RspfReassembled){
        .content = {.pieces = assembly->pieces, .total = fragment->total},
        .id = fragment->envelope_id,
        .first_frame = reception->frame,
        .frames = assembly->frames,
        .user_data = assembly->user_data,
    };
    RspfAssembly **end = &reassembler->waiting;
    while (*end) {
        end = &(*end)->next;
    }
    reassembler->count++;
    return *end = assembly;
}

/* Keeps the body in order of number. Returns false if there is no memory. */
static bool insert(RspfAssembly *assembly, const RspfFragment *fragment, uint32_t frame)
{
    RspfEnvelope *content = &assembly->envelope.content;
    const size_t length = content->body.length;
    const size_t added = fragment->body.length;
    uint8_t *body = realloc(assembly->body, length + added + 1); /* never 0 octets */
    if (!body) {
        return false;
    }
    size_t offset = length;
    size_t i = content->piece_count++;
    for (; i > 0 && assembly->pieces[i - 1].number > fragment->number; i--) {
        offset = assembly->pieces[i - 1].offset;
        assembly->pieces[i] = assembly->pieces[i - 1];
        assembly->pieces[i].offset += added;
        assembly->frames[i] = assembly->frames[i - 1];
    }
    (void)rspf_envelope_of(fragment, &assembly->pieces[i]);
    assembly->pieces[i].offset = offset;
    assembly->frames[i] = frame;
    memmove(body + offset + added, body + offset, length - offset);
    Writer writer = writer_on(body + offset, added);
    write_bytes(&writer, fragment->body);
    assembly->body = body;
    content->body = (Bytes){body, length + added};
    return true;
}

static bool ends_with(const RspfEnvelope *content, uint8_t number)
{
    return content->piece_count > 0 && content->pieces[content->piece_count - 1].number == number;
}

static RspfFragmentStatus store(RspfReassembler *reassembler, RspfAssembly *assembly,
                                const RspfReception *reception, const RspfFragment *fragment)
{
    const RspfEnvelope *content = &assembly->envelope.content;
    assembly->latest = *reception;
    if (reassembler->user_size > 0) {
        memcpy(assembly->user_data, reception->user_data, reassembler->user_size);
    }
    if (find_piece(content, fragment->number) || !insert(assembly, fragment, reception->frame)) {
        return (RspfFragmentStatus){0};
    }
    reassembler->octets += fragment->body.length;
    const uint8_t missing = rspf_first_missing(content);
    /* A late fragment on a connection, or one that fills a gap, is a retry. */
    const bool interleaved =
        assembly->overtaken && !reception->connected && ends_with(content, fragment->number);
    assembly->overtaken = false;
    return (RspfFragmentStatus){.stored = true,
                                .first_frame = assembly->envelope.first_frame,
                                .first_missing = missing < fragment->number ? missing : 0,
                                .interleaved = interleaved,
                                .other_id = assembly->other_id};
}

RspfFragmentStatus rspf_reassembler_add(RspfReassembler *reassembler,
                                        const RspfReception *reception,
                                        const RspfFragment *fragment)
{
    RspfAssembly *assembly = find_assembly(reassembler, reception, fragment);
    if (fragment->total == 1) {
        reassembler->unfragmented =
            (RspfReassembled){.content = rspf_envelope_of(fragment, &reassembler->piece),
                              .id = fragment->envelope_id,
                              .first_frame = reception->frame,
                              .frames = &reassembler->unfragmented.first_frame,
                              .user_data = reception->user_data};
        return (RspfFragmentStatus){.complete = &reassembler->unfragmented};
    }
    assembly = assembly ? assembly : start_assembly(reassembler, reception, fragment);
    if (!assembly) {
        return (RspfFragmentStatus){0};
    }
    RspfFragmentStatus status = store(reassembler, assembly, reception, fragment);
    if (rspf_envelope_is_whole(&assembly->envelope.content)) {
        free_assembly(reassembler->completed);
        reassembler->completed = detach(reassembler, assembly);
        status.complete = &assembly->envelope;
    } else if (reassembler->in_order && fragment->number == fragment->total) {
        give_up(reassembler, assembly, RSPF_FRAGMENTS_LOST);
    }
    while (reassembler->waiting && (reassembler->count > RSPF_LIMIT_REASSEMBLIES ||
                                    reassembler->octets > RSPF_LIMIT_REASSEMBLY_OCTETS)) {
        give_up(reassembler, reassembler->waiting, RSPF_EVICTED);
    }
    return status;
}

int64_t rspf_reassembler_expire(RspfReassembler *reassembler, int64_t now)
{
    int64_t due = INT64_MAX;
    for (RspfAssembly *assembly = reassembler->waiting, *next; assembly; assembly = next) {
        next = assembly->next;
        const RspfReception *latest = &assembly->latest;
        const int64_t usual = latest->connected ? connected_timeout : datagram_timeout;
        const int64_t timeout = reassembler->timeout > 0 ? reassembler->timeout : usual;
        if (llabs(now - latest->time) > timeout) { /* a capture's clock may step back */
            give_up(reassembler, assembly, RSPF_FRAGMENTS_LOST);
        } else if (latest->time + timeout < due) {
            due = latest->time + timeout + 1;
        }
    }
    return due;
}

void rspf_reassembler_expire_untimed(RspfReassembler *reassembler, uint32_t frame)
{
    for (RspfAssembly *assembly = reassembler->waiting, *next; assembly; assembly = next) {
        next = assembly->next;
        if (frame - assembly->latest.frame > UNTIMED_TIMEOUT_FRAMES) {
            give_up(reassembler, assembly, RSPF_FRAGMENTS_LOST);
        }
    }
}

void rspf_reassembler_finish(RspfReassembler *reassembler)
{
    while (reassembler->waiting) {
        const RspfEnvelope *content = &reassembler->waiting->envelope.content;
        give_up(reassembler, reassembler->waiting,
                ends_with(content, content->total) ? RSPF_FRAGMENTS_LOST : RSPF_INPUT_ENDED);
    }
}

void rspf_reassembler_clear(RspfReassembler *reassembler)
{
    while (reassembler->waiting) {
        free_assembly(detach(reassembler, reassembler->waiting));
    }
    free_assembly(reassembler->completed);
    reassembler->completed = NULL;
}
