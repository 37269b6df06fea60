/* The packet details. Every offset has been through the parser, so nothing here can overrun. */
#include "dissector/wireshark/dissection.h"

/* Where items go: a tree, and the buffer and offset that their own offsets count from. */
typedef struct {
    Dissection *dissection;
    proto_tree *tree;
    tvbuff_t *tvb;
    size_t base;
    RspfPlace place;
    const ContentFields *set;
} TreeCursor;

static TreeCursor subtree_of(TreeCursor cursor, proto_item *item, int subtree)
{
    cursor.tree = proto_item_add_subtree(item, subtree);
    return cursor;
}

/* Items are added from the outside in, so each problem ends up on the innermost that holds it. */
static proto_item *attach_problems(const TreeCursor *cursor, proto_item *item, size_t offset,
                                   size_t length)
{
    Dissection *dissection = cursor->dissection;
    for (uint8_t i = 0; i < dissection->problems.count && cursor->set != &fields.preview; i++) {
        const RspfProblem *problem = &dissection->problems.items[i];
        const size_t end = problem->offset + (problem->place == RSPF_IN_BODY && problem->length > 2
                                                  ? RSPF_NODE_SIZE
                                                  : problem->length);
        if (problem->place == cursor->place && problem->length > 0 && problem->offset >= offset &&
            end <= offset + length) {
            dissection->problem_items[i] = item;
        }
    }
    return item;
}

static proto_item *add(const TreeCursor *cursor, int field, size_t offset, size_t length)
{
    return attach_problems(cursor,
                           proto_tree_add_item(cursor->tree, field, cursor->tvb,
                                               (gint)(cursor->base + offset), (gint)length,
                                               ENC_BIG_ENDIAN),
                           offset, length);
}

static void add_text(const TreeCursor *cursor, int field, const char *text)
{
    generated(proto_tree_add_string(cursor->tree, field, cursor->tvb, 0, 0, text));
}

static void add_number(const TreeCursor *cursor, int field, uint32_t number)
{
    generated(proto_tree_add_uint(cursor->tree, field, cursor->tvb, 0, 0, number));
}

static void add_frame_link(const TreeCursor *cursor, int field, uint32_t frame)
{
    if (frame != 0) {
        add_number(cursor, field, frame);
    }
}

static void add_checksum(const TreeCursor *cursor, const RspfPacket *packet)
{
    static const struct {
        proto_checksum_enum_e status;
        const char *remark;
    } forms[] = {
        [RSPF_CHECKSUM_UNVERIFIED] = {PROTO_CHECKSUM_E_UNVERIFIED, "unverified"},
        [RSPF_CHECKSUM_PSEUDO_HEADER] = {PROTO_CHECKSUM_E_GOOD, "correct"},
        [RSPF_CHECKSUM_PLAIN] = {PROTO_CHECKSUM_E_GOOD, "correct, without a pseudo-header"},
        [RSPF_CHECKSUM_BAD] = {PROTO_CHECKSUM_E_BAD, "incorrect"},
    };
    const RspfChecksum form = packet->checksum_form;
    proto_item *item =
        add(cursor, fields.checksum, rspf_checksum_offset(packet->kind), sizeof packet->checksum);
    proto_item_append_text(item, " [%s]", forms[form].remark);
    const TreeCursor details = subtree_of(*cursor, item, subtrees.checksum);
    add_number(&details, fields.checksum_status, forms[form].status);
    if (form == RSPF_CHECKSUM_BAD) {
        add_number(&details, fields.checksum_expected, packet->expected_checksum);
    } else if (form != RSPF_CHECKSUM_UNVERIFIED) {
        add_text(&details, fields.checksum_form, rspf_checksum_name(form));
    }
}

static void add_hello(const TreeCursor *cursor, const RspfPacket *packet)
{
    proto_item_append_text(cursor->tree, ", hello from %s",
                           address_text(packet->hello.router).text);
    add_checksum(cursor, packet);
    add(cursor, fields.hello_router, RSPF_HELLO_AT_ROUTER, sizeof packet->hello.router);
    add(cursor, fields.hello_counter, RSPF_HELLO_AT_COUNTER, sizeof packet->hello.counter);
    const TreeCursor flags = subtree_of(
        *cursor, add(cursor, fields.hello_flags, RSPF_HELLO_AT_FLAGS, 1), subtrees.flags);
    add(&flags, fields.hello_connectionless, RSPF_HELLO_AT_FLAGS, 1);
    add(&flags, fields.hello_reserved, RSPF_HELLO_AT_FLAGS, 1);
    if (packet->hello.text.length > 0) {
        proto_tree_add_item(cursor->tree, fields.hello_text, cursor->tvb, RSPF_HELLO_SIZE,
                            (gint)packet->hello.text.length, ENC_UTF_8);
    }
}

static void add_fragment_header(const TreeCursor *cursor, const RspfPacket *packet)
{
    const RspfFragment *fragment = &packet->fragment;
    proto_item_append_text(cursor->tree, ", envelope %u", fragment->envelope_id);
    if (fragment->total != 1) {
        proto_item_append_text(cursor->tree, ", fragment %u of %u", fragment->number,
                               fragment->total);
    }
    add(cursor, fields.fragment_number, RSPF_FRAGMENT_AT_NUMBER, 1);
    add(cursor, fields.fragment_total, RSPF_FRAGMENT_AT_TOTAL, 1);
    add_checksum(cursor, packet);
    cursor->dissection->sync_item = add(cursor, fields.sync, RSPF_FRAGMENT_AT_SYNC, 1);
    cursor->dissection->node_count_item =
        add(cursor, fields.node_count, RSPF_FRAGMENT_AT_NODE_COUNT, 1);
    add(cursor, fields.envelope_id, RSPF_FRAGMENT_AT_ENVELOPE_ID, sizeof fragment->envelope_id);
}

void tree_add_header(Dissection *dissection, proto_tree *tree)
{
    const TreeCursor cursor = {dissection, tree, dissection->tvb, 0, RSPF_IN_HEADER, NULL};
    const RspfPacket *packet = &dissection->packet;
    const size_t length = dissection->ip.payload.length;
    if (length > RSPF_AT_VERSION) {
        add(&cursor, fields.version, RSPF_AT_VERSION, 1);
    }
    if (length > RSPF_AT_TYPE) {
        add(&cursor, fields.type, RSPF_AT_TYPE, 1);
    }
    if (packet->kind == RSPF_HELLO) {
        add_hello(&cursor, packet);
    } else if (packet->kind == RSPF_FRAGMENT) {
        add_fragment_header(&cursor, packet);
    } else if (length > RSPF_AT_TYPE + 1) {
        add(&cursor, fields.data, RSPF_AT_TYPE + 1, length - RSPF_AT_TYPE - 1);
    }
    if (callsign_is_set(dissection->sender)) {
        add_text(&cursor, fields.callsign, callsign_text(dissection->sender).text);
    }
    add_frame_link(&cursor, fields.duplicate_of, dissection->state->duplicate_of);
}

static void add_adjacency(const TreeCursor *outer, const RspfAdjacency *adjacency)
{
    const ContentFields *set = outer->set;
    const size_t at = adjacency->offset;
    proto_item *item =
        proto_tree_add_string(outer->tree, set->adjacency, outer->tvb, (gint)(outer->base + at),
                              RSPF_ADJACENCY_SIZE, prefix_text(adjacency->prefix).text);
    const TreeCursor cursor = subtree_of(*outer, item, subtrees.adjacency);
    proto_tree_add_item(cursor.tree, set->last, cursor.tvb, (gint)(cursor.base + at), 1, ENC_NA);
    proto_tree_add_item(cursor.tree, set->reserved, cursor.tvb, (gint)(cursor.base + at), 1,
                        ENC_NA);
    proto_tree_add_item(cursor.tree, set->bits, cursor.tvb, (gint)(cursor.base + at), 1, ENC_NA);
    add(&cursor, set->address, at + RSPF_ADJACENCY_AT_ADDRESS, sizeof adjacency->prefix.address);
    attach_problems(outer, item, at, RSPF_ADJACENCY_SIZE);
    if (adjacency->prefix.bits < IPV4_HOST_BITS) {
        proto_item_append_text(item,
                               adjacency->prefix.bits == 0 ? " (default route)" : " (node group)");
    }
}

static void add_link(const TreeCursor *outer, const RspfLink *link)
{
    const ContentFields *set = outer->set;
    proto_item *item =
        add(outer, set->link, link->offset, RSPF_LINK_SIZE + link->adjacencies.length);
    proto_item_append_text(item, ": cost %u%s, horizon %u, %u adjacenc%s", link->cost,
                           link->cost == RSPF_COST_LOST ? " (lost)" : "", link->horizon,
                           link->adjacency_count, link->adjacency_count == 1 ? "y" : "ies");
    const TreeCursor cursor = subtree_of(*outer, item, subtrees.link);
    add(&cursor, set->horizon, link->offset + RSPF_LINK_AT_HORIZON, 1);
    add(&cursor, set->erp, link->offset + RSPF_LINK_AT_ERP, 1);
    add(&cursor, set->cost, link->offset + RSPF_LINK_AT_COST, 1);
    add(&cursor, set->adjacency_count, link->offset + RSPF_LINK_AT_ADJACENCY_COUNT, 1);
    for (uint8_t i = 0; i < link->present; i++) {
        const RspfAdjacency adjacency = rspf_adjacency(link, i);
        add_adjacency(&cursor, &adjacency);
    }
}

static void add_related_frames(const TreeCursor *cursor, const RelatedFrames *related)
{
    add_frame_link(cursor, fields.first_seen, related->first_frame);
    if (related->first_frame != 0) {
        const nstime_t delay = {(time_t)(related->delay / SECOND), (int)(related->delay % SECOND)};
        generated(proto_tree_add_time(cursor->tree, fields.delay, cursor->tvb, 0, 0, &delay));
    }
    add_frame_link(cursor, fields.answer_in, related->answer_frame);
    add_frame_link(cursor, fields.answer_to, related->poll_frame);
}

static void add_bulletin(const TreeCursor *outer, const RspfBulletin *bulletin,
                         const RelatedFrames *related)
{
    const ContentFields *set = outer->set;
    const size_t at = bulletin->offset;
    const RspfBulletinKind kind = rspf_bulletin_kind(bulletin);
    proto_item *item = add(outer, set->bulletin, at, bulletin->bytes.length);
    proto_item_append_text(item, ": %s", rspf_bulletin_text(bulletin).text);
    const TreeCursor cursor = subtree_of(*outer, item, subtrees.bulletin);
    add(&cursor, set->router, at + RSPF_NODE_AT_ROUTER, sizeof bulletin->router);
    add(&cursor, set->sequence, at + RSPF_NODE_AT_SEQUENCE, sizeof bulletin->sequence);
    add(&cursor, set->subsequence, at + RSPF_NODE_AT_SUBSEQUENCE, 1);
    add(&cursor, set->link_count, at + RSPF_NODE_AT_LINK_COUNT, 1);
    add_text(&cursor, set->kind, rspf_bulletin_kind_name(kind));
    generated(proto_tree_add_boolean(cursor.tree, set->relayed, cursor.tvb, 0, 0,
                                     kind != RSPF_POLL &&
                                         bulletin->router != cursor.dissection->ip.source));
    if (related) {
        add_related_frames(&cursor, related);
    }
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        add_link(&cursor, &link);
    }
}

static void add_unread(const TreeCursor *cursor, size_t from, size_t to)
{
    if (from < to) {
        add(cursor, fields.data, from, to - from);
    }
}

/* Header problems that only the whole envelope shows are found after the header's items exist. */
static void attach_envelope_problems(Dissection *dissection)
{
    for (uint8_t i = 0; i < dissection->problems.count; i++) {
        const RspfProblem *problem = &dissection->problems.items[i];
        if (problem->place == RSPF_IN_HEADER &&
            problem->fragment == dissection->packet.fragment.number && problem->fragment != 0) {
            dissection->problem_items[i] = problem->offset == RSPF_FRAGMENT_AT_SYNC
                                               ? dissection->sync_item
                                               : dissection->node_count_item;
        }
    }
}

void tree_add_body(Dissection *dissection, proto_tree *tree)
{
    const RspfEnvelope *content = &dissection->content;
    const PacketState *state = dissection->state;
    const bool preview = !dissection->has_content;
    attach_envelope_problems(dissection);
    if (content->body.length == 0) {
        return;
    }
    const TreeCursor outer = {dissection,
                              tree,
                              dissection->content_tvb,
                              dissection->content_offset,
                              RSPF_IN_BODY,
                              preview ? &fields.preview : &fields.content};
    proto_item *item =
        add(&outer, preview ? fields.preview_root : fields.envelope, 0, content->body.length);
    const TreeCursor cursor =
        subtree_of(outer, item, preview ? subtrees.preview : subtrees.envelope);
    size_t count = 0;
    size_t end = 0;
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(content); rspf_next_bulletin(&walk, &bulletin);
         count++) {
        add_unread(&cursor, end, bulletin.offset);
        add_bulletin(&cursor, &bulletin,
                     count < state->bulletin_count ? &state->related[count] : NULL);
        end = bulletin.offset + bulletin.bytes.length;
    }
    add_unread(&cursor, end, content->body.length);
    proto_item_append_text(item, ": %zu bulletin%s", count, count == 1 ? "" : "s");
}
