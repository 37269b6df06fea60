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
} Place;

static Place inside(Place place, proto_item *item, int subtree)
{
    place.tree = proto_item_add_subtree(item, subtree);
    return place;
}

/* Items are added from the outside in, so each problem ends up on the innermost that holds it. */
static proto_item *claim_problems(const Place *place, proto_item *item, size_t offset,
                                  size_t length)
{
    Dissection *dissection = place->dissection;
    for (uint8_t i = 0; i < dissection->problems.count && place->set != &fields.preview; i++) {
        const RspfProblem *problem = &dissection->problems.items[i];
        const size_t end = problem->offset + (problem->place == RSPF_IN_BODY && problem->length > 2
                                                  ? RSPF_NODE_SIZE
                                                  : problem->length);
        if (problem->place == place->place && problem->length > 0 && problem->offset >= offset &&
            end <= offset + length) {
            dissection->problem_items[i] = item;
        }
    }
    return item;
}

static proto_item *add(const Place *place, int field, size_t offset, size_t length)
{
    return claim_problems(place,
                          proto_tree_add_item(place->tree, field, place->tvb,
                                              (gint)(place->base + offset), (gint)length,
                                              ENC_BIG_ENDIAN),
                          offset, length);
}

static void add_text(const Place *place, int field, const char *text)
{
    generated(proto_tree_add_string(place->tree, field, place->tvb, 0, 0, text));
}

static void add_number(const Place *place, int field, uint32_t number)
{
    generated(proto_tree_add_uint(place->tree, field, place->tvb, 0, 0, number));
}

static void add_frame_link(const Place *place, int field, uint32_t frame)
{
    if (frame != 0) {
        add_number(place, field, frame);
    }
}

static void add_checksum(const Place *place, const RspfPacket *packet)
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
        add(place, fields.checksum, rspf_checksum_offset(packet->kind), sizeof packet->checksum);
    proto_item_append_text(item, " [%s]", forms[form].remark);
    const Place details = inside(*place, item, subtrees.checksum);
    add_number(&details, fields.checksum_status, forms[form].status);
    if (form == RSPF_CHECKSUM_BAD) {
        add_number(&details, fields.checksum_expected, packet->expected_checksum);
    } else if (form != RSPF_CHECKSUM_UNVERIFIED) {
        add_text(&details, fields.checksum_form, rspf_checksum_name(form));
    }
}

static void add_hello(const Place *place, const RspfPacket *packet)
{
    proto_item_append_text(place->tree, ", hello from %s", address_text(packet->hello.router).text);
    add_checksum(place, packet);
    add(place, fields.hello_router, RSPF_HELLO_AT_ROUTER, sizeof packet->hello.router);
    add(place, fields.hello_counter, RSPF_HELLO_AT_COUNTER, sizeof packet->hello.counter);
    const Place flags =
        inside(*place, add(place, fields.hello_flags, RSPF_HELLO_AT_FLAGS, 1), subtrees.flags);
    add(&flags, fields.hello_connectionless, RSPF_HELLO_AT_FLAGS, 1);
    add(&flags, fields.hello_reserved, RSPF_HELLO_AT_FLAGS, 1);
    if (packet->hello.text.length > 0) {
        proto_tree_add_item(place->tree, fields.hello_text, place->tvb, RSPF_HELLO_SIZE,
                            (gint)packet->hello.text.length, ENC_UTF_8);
    }
}

static void add_fragment_header(const Place *place, const RspfPacket *packet)
{
    const RspfFragment *fragment = &packet->fragment;
    proto_item_append_text(place->tree, ", envelope %u", fragment->envelope_id);
    if (fragment->total != 1) {
        proto_item_append_text(place->tree, ", fragment %u of %u", fragment->number,
                               fragment->total);
    }
    add(place, fields.fragment_number, RSPF_FRAGMENT_AT_NUMBER, 1);
    add(place, fields.fragment_total, RSPF_FRAGMENT_AT_TOTAL, 1);
    add_checksum(place, packet);
    place->dissection->sync_item = add(place, fields.sync, RSPF_FRAGMENT_AT_SYNC, 1);
    place->dissection->node_count_item =
        add(place, fields.node_count, RSPF_FRAGMENT_AT_NODE_COUNT, 1);
    add(place, fields.envelope_id, RSPF_FRAGMENT_AT_ENVELOPE_ID, sizeof fragment->envelope_id);
}

void tree_add_header(Dissection *dissection, proto_tree *tree)
{
    const Place place = {dissection, tree, dissection->tvb, 0, RSPF_IN_HEADER, NULL};
    const RspfPacket *packet = &dissection->packet;
    const size_t length = dissection->ip.payload.length;
    if (length > RSPF_AT_VERSION) {
        add(&place, fields.version, RSPF_AT_VERSION, 1);
    }
    if (length > RSPF_AT_TYPE) {
        add(&place, fields.type, RSPF_AT_TYPE, 1);
    }
    if (packet->kind == RSPF_HELLO) {
        add_hello(&place, packet);
    } else if (packet->kind == RSPF_FRAGMENT) {
        add_fragment_header(&place, packet);
    } else if (length > RSPF_AT_TYPE + 1) {
        add(&place, fields.data, RSPF_AT_TYPE + 1, length - RSPF_AT_TYPE - 1);
    }
    if (callsign_is_set(dissection->sender)) {
        add_text(&place, fields.callsign, callsign_text(dissection->sender).text);
    }
    add_frame_link(&place, fields.duplicate_of, dissection->record->duplicate_of);
}

static void add_adjacency(const Place *outer, const RspfAdjacency *adjacency)
{
    const ContentFields *set = outer->set;
    const size_t at = adjacency->offset;
    proto_item *item =
        proto_tree_add_string(outer->tree, set->adjacency, outer->tvb, (gint)(outer->base + at),
                              RSPF_ADJACENCY_SIZE, prefix_text(adjacency->prefix).text);
    const Place place = inside(*outer, item, subtrees.adjacency);
    proto_tree_add_item(place.tree, set->last, place.tvb, (gint)(place.base + at), 1, ENC_NA);
    proto_tree_add_item(place.tree, set->reserved, place.tvb, (gint)(place.base + at), 1, ENC_NA);
    proto_tree_add_item(place.tree, set->bits, place.tvb, (gint)(place.base + at), 1, ENC_NA);
    add(&place, set->address, at + RSPF_ADJACENCY_AT_ADDRESS, sizeof adjacency->prefix.address);
    claim_problems(outer, item, at, RSPF_ADJACENCY_SIZE);
    if (adjacency->prefix.bits < IPV4_HOST_BITS) {
        proto_item_append_text(item,
                               adjacency->prefix.bits == 0 ? " (default route)" : " (node group)");
    }
}

static void add_link(const Place *outer, const RspfLink *link)
{
    const ContentFields *set = outer->set;
    proto_item *item =
        add(outer, set->link, link->offset, RSPF_LINK_SIZE + link->adjacencies.length);
    proto_item_append_text(item, ": cost %u%s, horizon %u, %u adjacenc%s", link->cost,
                           link->cost == RSPF_COST_LOST ? " (lost)" : "", link->horizon,
                           link->adjacency_count, link->adjacency_count == 1 ? "y" : "ies");
    const Place place = inside(*outer, item, subtrees.link);
    add(&place, set->horizon, link->offset + RSPF_LINK_AT_HORIZON, 1);
    add(&place, set->erp, link->offset + RSPF_LINK_AT_ERP, 1);
    add(&place, set->cost, link->offset + RSPF_LINK_AT_COST, 1);
    add(&place, set->adjacency_count, link->offset + RSPF_LINK_AT_ADJACENCY_COUNT, 1);
    for (uint8_t i = 0; i < link->present; i++) {
        const RspfAdjacency adjacency = rspf_adjacency(link, i);
        add_adjacency(&place, &adjacency);
    }
}

static void add_bulletin_links(const Place *place, const BulletinLinks *links)
{
    add_frame_link(place, fields.first_seen, links->first_frame);
    if (links->first_frame != 0) {
        const nstime_t delay = {(time_t)(links->delay / SECOND), (int)(links->delay % SECOND)};
        generated(proto_tree_add_time(place->tree, fields.delay, place->tvb, 0, 0, &delay));
    }
    add_frame_link(place, fields.answer_in, links->answer_frame);
    add_frame_link(place, fields.answer_to, links->poll_frame);
}

static void add_bulletin(const Place *outer, const RspfBulletin *bulletin,
                         const BulletinLinks *links)
{
    const ContentFields *set = outer->set;
    const size_t at = bulletin->offset;
    const RspfBulletinKind kind = rspf_bulletin_kind(bulletin);
    proto_item *item = add(outer, set->bulletin, at, bulletin->bytes.length);
    proto_item_append_text(item, ": %s", rspf_bulletin_text(bulletin).text);
    const Place place = inside(*outer, item, subtrees.bulletin);
    add(&place, set->router, at + RSPF_NODE_AT_ROUTER, sizeof bulletin->router);
    add(&place, set->sequence, at + RSPF_NODE_AT_SEQUENCE, sizeof bulletin->sequence);
    add(&place, set->subsequence, at + RSPF_NODE_AT_SUBSEQUENCE, 1);
    add(&place, set->link_count, at + RSPF_NODE_AT_LINK_COUNT, 1);
    add_text(&place, set->kind, rspf_bulletin_kind_name(kind));
    generated(proto_tree_add_boolean(place.tree, set->relayed, place.tvb, 0, 0,
                                     kind != RSPF_POLL &&
                                         bulletin->router != place.dissection->ip.source));
    if (links) {
        add_bulletin_links(&place, links);
    }
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        add_link(&place, &link);
    }
}

static void add_unread(const Place *place, size_t from, size_t to)
{
    if (from < to) {
        add(place, fields.data, from, to - from);
    }
}

/* Header problems that only the whole envelope shows are found after the header's items exist. */
static void claim_late_header_problems(Dissection *dissection)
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
    const Record *record = dissection->record;
    const bool preview = !dissection->has_content;
    claim_late_header_problems(dissection);
    if (content->body.length == 0) {
        return;
    }
    const Place outer = {dissection,
                         tree,
                         dissection->content_tvb,
                         dissection->content_offset,
                         RSPF_IN_BODY,
                         preview ? &fields.preview : &fields.content};
    proto_item *item =
        add(&outer, preview ? fields.preview_root : fields.envelope, 0, content->body.length);
    const Place place = inside(outer, item, preview ? subtrees.preview : subtrees.envelope);
    size_t count = 0;
    size_t end = 0;
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(content); rspf_next_bulletin(&walk, &bulletin);
         count++) {
        add_unread(&place, end, bulletin.offset);
        add_bulletin(&place, &bulletin, count < record->link_count ? &record->links[count] : NULL);
        end = bulletin.offset + bulletin.bytes.length;
    }
    add_unread(&place, end, content->body.length);
    proto_item_append_text(item, ": %zu bulletin%s", count, count == 1 ? "" : "s");
}
