/* The shared reassembler decides which fragments belong together. Wireshark's own table joins them
 * too, because it provides the links between their frames. */
#include "dissector/wireshark/dissection.h"

static reassembly_table table;
static RspfReassembler reassembler;

static void on_incomplete(void *context, const RspfReassembled *envelope)
{
    (void)context;
    RspfEnvelope content = envelope->content;
    bulletins_add_envelope(envelope->user_data, &content);
}

static void clear_reassembler(void)
{
    rspf_reassembler_clear(&reassembler);
}

void reassembly_register(void)
{
    reassembler =
        (RspfReassembler){.on_incomplete = on_incomplete, .user_size = sizeof(RspfSource)};
    reassembly_table_register(&table, &addresses_reassembly_table_functions);
    register_cleanup_routine(clear_reassembler);
}

void reassembly_expire(const packet_info *pinfo)
{
    (void)rspf_reassembler_expire(&reassembler, time_of_frame(pinfo));
}

static void add_on_first_pass(const Dissection *dissection)
{
    const RspfReception reception = {.source = dissection->ip.source,
                                     .destination = dissection->ip.destination,
                                     .time = time_of_frame(dissection->pinfo),
                                     .frame = dissection->pinfo->num,
                                     .connected = dissection->connected,
                                     .user_data = &dissection->source};
    PacketState *state = dissection->state;
    state->status = rspf_reassembler_add(&reassembler, &reception, &dissection->packet.fragment);
    if (state->status.stored && state->status.complete) {
        const RspfEnvelope *content = &state->status.complete->content;
        state->pieces =
            wmem_memdup(wmem_file_scope(), content->pieces, content->total * sizeof(RspfPiece));
    }
    state->status.complete = NULL;
}

bool reassembly_add(Dissection *dissection, proto_tree *tree)
{
    if (dissection->first_pass) {
        add_on_first_pass(dissection);
    }
    const RspfFragment *fragment = &dissection->packet.fragment;
    const PacketState *state = dissection->state;
    if (!state->status.stored) {
        return false;
    }
    fragment_head *head = fragment_add_seq_check(
        &table, dissection->tvb, RSPF_FRAGMENT_HEADER_SIZE, dissection->pinfo,
        state->status.first_frame, NULL, fragment->number - 1U, (guint32)fragment->body.length,
        fragment->number < fragment->total);
    tvbuff_t *joined =
        process_reassembled_data(dissection->tvb, RSPF_FRAGMENT_HEADER_SIZE, dissection->pinfo,
                                 "Reassembled RSPF", head, &reassembly_fields, NULL, tree);
    if (!joined || !state->pieces) {
        return false;
    }
    dissection->content = (RspfEnvelope){.body = bytes_of_tvb(joined),
                                         .pieces = state->pieces,
                                         .piece_count = fragment->total,
                                         .total = fragment->total};
    dissection->content_tvb = joined;
    dissection->content_offset = 0;
    return true;
}
