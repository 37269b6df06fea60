/* Wireshark joins the fragments. This file decides which of them belong together, since envelope
 * ids come round again, and keeps the fragment boundaries that the checks need. */
#include "dissector/wireshark/dissection.h"

#include "dissector/hash.h"

enum {
    WAITING_PER_SENDER = 4
};

struct Assembly {
    uint32_t serial; /* its id in Wireshark's table */
    uint16_t id;
    uint8_t total;
    uint8_t count;
    uint8_t highest;
    int64_t time;
    bool overtaken; /* another envelope has begun since */
    uint16_t intruder_id;
    uint64_t *hashes;  /* of each fragment's body */
    RspfPiece *pieces; /* by number; one that has not come has number 0 */
};

typedef struct {
    Assembly *waiting[WAITING_PER_SENDER];
    size_t next;
} Sender;

static reassembly_table table;
static wmem_map_t *senders; /* by source and destination */

void reassembly_register(void)
{
    reassembly_table_register(&table, &addresses_reassembly_table_functions);
    senders = file_map_new();
}

static bool continues(const Assembly *assembly, const Dissection *dissection)
{
    const RspfFragment *fragment = &dissection->packet.fragment;
    const int64_t waited = time_of_frame(dissection->pinfo) - assembly->time;
    if (assembly->total != fragment->total ||
        ABS(waited) > rspf_fragment_wait_seconds(dissection->connected) * SECOND) {
        return false;
    }
    const size_t index = fragment->number - 1U;
    return assembly->pieces[index].number == 0 ||
           assembly->hashes[index] == hash_bytes(0, fragment->body);
}

/* Finds the fragment's own assembly, and tells the sender's others that they were overtaken. */
static Assembly *find_assembly(Sender *sender, const Dissection *dissection)
{
    const RspfFragment *fragment = &dissection->packet.fragment;
    Assembly *found = NULL;
    for (size_t i = 0; i < WAITING_PER_SENDER; i++) {
        Assembly *assembly = sender->waiting[i];
        if (!assembly || assembly->count == assembly->total) {
            continue;
        }
        if (assembly->id != fragment->envelope_id && fragment->number == 1) {
            assembly->overtaken = true;
            assembly->intruder_id = fragment->envelope_id;
        } else if (assembly->id == fragment->envelope_id) {
            found = continues(assembly, dissection) ? assembly : NULL;
            sender->waiting[i] = found;
        }
    }
    return found;
}

static Assembly *start_assembly(Sender *sender, const Dissection *dissection)
{
    const RspfFragment *fragment = &dissection->packet.fragment;
    Assembly *assembly = wmem_new(wmem_file_scope(), Assembly);
    *assembly = (Assembly){
        .serial = dissection->pinfo->num,
        .id = fragment->envelope_id,
        .total = fragment->total,
        .hashes = wmem_alloc0(wmem_file_scope(), fragment->total * sizeof(uint64_t)),
        .pieces = wmem_alloc0(wmem_file_scope(), fragment->total * sizeof(RspfPiece)),
    };
    sender->waiting[sender->next++ % WAITING_PER_SENDER] = assembly;
    return assembly;
}

static void store_piece(Assembly *assembly, const Dissection *dissection)
{
    const RspfFragment *fragment = &dissection->packet.fragment;
    Record *record = dissection->record;
    record->assembly = assembly;
    record->interleaved =
        assembly->overtaken && fragment->number > assembly->highest && !dissection->connected;
    record->intruder_id = assembly->intruder_id;
    record->completes = ++assembly->count == assembly->total;
    assembly->overtaken = false;
    assembly->highest = MAX(assembly->highest, fragment->number);
    assembly->pieces[fragment->number - 1] = dissection->piece;
    assembly->hashes[fragment->number - 1] = hash_bytes(0, fragment->body);
    for (uint8_t number = fragment->number; number > 0; number--) {
        record->first_missing =
            assembly->pieces[number - 1].number == 0 ? number : record->first_missing;
    }
    for (size_t i = 1; record->completes && i < assembly->total; i++) {
        assembly->pieces[i].offset =
            assembly->pieces[i - 1].offset + assembly->pieces[i - 1].length;
    }
}

static void follow_fragment(const Dissection *dissection)
{
    const RspfFragment *fragment = &dissection->packet.fragment;
    const uint64_t key = (uint64_t)dissection->ip.source << 32 | dissection->ip.destination;
    Sender *sender = file_map_entry(senders, hash_number(0, key), sizeof *sender);
    Assembly *assembly = find_assembly(sender, dissection);
    if (fragment->total == 1) {
        return;
    }
    assembly = assembly ? assembly : start_assembly(sender, dissection);
    assembly->time = time_of_frame(dissection->pinfo);
    if (assembly->pieces[fragment->number - 1].number == 0) {
        store_piece(assembly, dissection);
    }
}

bool reassembly_add(Dissection *dissection, proto_tree *tree)
{
    if (dissection->first_pass) {
        follow_fragment(dissection);
    }
    const RspfFragment *fragment = &dissection->packet.fragment;
    const Assembly *assembly = dissection->record->assembly;
    if (!assembly) {
        return false;
    }
    fragment_head *head =
        fragment_add_seq_check(&table, dissection->tvb, RSPF_FRAGMENT_HEADER_SIZE,
                               dissection->pinfo, assembly->serial, NULL, fragment->number - 1U,
                               (guint32)fragment->body.length, fragment->number < fragment->total);
    tvbuff_t *joined =
        process_reassembled_data(dissection->tvb, RSPF_FRAGMENT_HEADER_SIZE, dissection->pinfo,
                                 "Reassembled RSPF", head, &reassembly_fields, NULL, tree);
    if (!joined || !dissection->record->completes) {
        return false;
    }
    dissection->content = (RspfEnvelope){bytes_of_tvb(joined), assembly->pieces, assembly->total,
                                         assembly->total, false};
    dissection->content_tvb = joined;
    dissection->content_offset = 0;
    return true;
}
