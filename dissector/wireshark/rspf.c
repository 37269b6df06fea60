/* The RSPF dissector. It parses and checks with the analyzer's own code, so the two agree. */
#include "dissector/wireshark/dissection.h"

#include <epan/dissectors/packet-ip.h>
#include <epan/prefs.h>
#include <epan/proto_data.h>

#include "dissector/link/duplicates.h"
#include "dissector/wireshark/radio.h"

enum {
    IP_FRAGMENT_BITS = 0x3FFF
};

static WiresharkBool check_checksums = true;
static WiresharkBool reassemble = true;
static dissector_handle_t handle;
static DuplicateCache cache;

static uint32_t ipv4_of(const address *from)
{
    Reader reader = reader_on((Bytes){from->data, from->type == AT_IPv4 ? (size_t)from->len : 0});
    return read_be32(&reader);
}

static void read_datagram(Dissection *dissection, const ws_ip4 *header)
{
    tvbuff_t *tvb = dissection->tvb;
    dissection->ip = (Ipv4){
        .source = ipv4_of(&header->ip_src),
        .destination = ipv4_of(&header->ip_dst),
        .id = header->ip_id,
        .ttl = header->ip_ttl,
        .protocol = IP_PROTOCOL_RSPF,
        .payload = bytes_of_tvb(tvb),
        .missing = tvb_reported_length(tvb) - tvb_captured_length(tvb),
    };
    /* A quote in an ICMP error, or an IP fragment that was not reassembled, is only the start. */
    if (dissection->pinfo->flags.in_error_pkt || dissection->pinfo->fragmented) {
        dissection->ip.missing += RSPF_HELLO_SIZE;
    }
    RspfPacket *packet = &dissection->packet;
    rspf_parse(&dissection->ip, packet);
    if (!check_checksums) {
        packet->checksum_form = RSPF_CHECKSUM_UNVERIFIED;
    }
    rspf_check_packet(&dissection->ip, packet, &dissection->problems);
    if ((header->ip_off & IP_FRAGMENT_BITS) != 0 && dissection->ip.missing == 0) {
        rspf_problems_add(&dissection->problems,
                          rspf_problem_ip_fragmented(dissection->ip.payload.length));
    }
}

static uint32_t find_original(const Dissection *dissection)
{
    const int64_t now = time_of_frame(dissection->pinfo);
    const uint64_t hash = ipv4_fingerprint(&dissection->ip);
    SeenFrame *seen = duplicate_cache_slot(&cache, hash);
    if (seen->hash == hash && ABS(now - seen->time) <= IPV4_COPY_SECONDS * SECOND &&
        !is_from_other_station(seen, dissection->sender)) {
        return seen->frame;
    }
    *seen = (SeenFrame){
        .hash = hash, .time = now, .sender = dissection->sender, .frame = dissection->pinfo->num};
    return 0;
}

static void clear_cache(void)
{
    memset(&cache, 0, sizeof cache);
}

static void load_state(Dissection *dissection)
{
    packet_info *pinfo = dissection->pinfo;
    const RadioFrame radio = radio_frame(pinfo);
    dissection->sender = radio.sender;
    dissection->connected = radio.connected;
    /* Wireshark does not say which port a packet came by. */
    dissection->source =
        (RspfSource){RSPF_LINK_UNKNOWN, dissection->ip.source, dissection->packet.version};

    /* A frame could hold several packets; this counts them the same way in every pass. */
    const guint32 index =
        GPOINTER_TO_UINT(p_get_proto_data(pinfo->pool, pinfo, fields.protocol, 0));
    p_remove_proto_data(pinfo->pool, pinfo, fields.protocol, 0);
    p_add_proto_data(pinfo->pool, pinfo, fields.protocol, 0, GUINT_TO_POINTER(index + 1));

    dissection->state = p_get_proto_data(wmem_file_scope(), pinfo, fields.protocol, index);
    dissection->first_pass = !PINFO_FD_VISITED(pinfo);
    if (!dissection->first_pass) {
        dissection->state =
            dissection->state ? dissection->state : wmem_new0(pinfo->pool, PacketState);
        return;
    }
    dissection->state = wmem_new0(wmem_file_scope(), PacketState);
    p_add_proto_data(wmem_file_scope(), pinfo, fields.protocol, index, dissection->state);
    if (dissection->ip.missing == 0) {
        dissection->state->duplicate_of =
            radio.repeat_of != 0 ? radio.repeat_of : find_original(dissection);
    }
}

static bool is_valid_original(const Dissection *dissection)
{
    return !dissection->problems.fatal && dissection->ip.missing == 0 &&
           dissection->state->duplicate_of == 0;
}

static void note_bulletins(Dissection *dissection, bool envelope_ended)
{
    if (envelope_ended && is_valid_original(dissection)) {
        bulletins_add_envelope(&dissection->source, &dissection->content);
    } else {
        bulletins_preview(&dissection->source, &dissection->content);
    }
    dissection->state->empty_lists = dissection->content.empty_lists;
    if (dissection->has_content && is_valid_original(dissection)) {
        bulletins_relate_frames(dissection);
    }
}

static void find_content(Dissection *dissection, proto_tree *tree)
{
    const RspfFragment *fragment = &dissection->packet.fragment;
    const PacketState *state = dissection->state;
    RspfProblems *problems = &dissection->problems;
    const bool valid = is_valid_original(dissection);
    dissection->content = rspf_envelope_of(fragment, &dissection->piece);
    dissection->content_tvb = dissection->tvb;
    dissection->content_offset = RSPF_FRAGMENT_HEADER_SIZE;
    const bool complete =
        (valid && reassemble && reassembly_add(dissection, tree)) || fragment->total == 1;
    dissection->has_content = complete || !reassemble || state->status.first_missing > 0 ||
                              problems->fatal || dissection->ip.missing > 0;
    if (state->status.interleaved) {
        rspf_problems_add(problems,
                          rspf_problem_interleaved(fragment->envelope_id, state->status.other_id));
    }
    if (valid && complete) {
        (void)rspf_check_envelope(&dissection->content, problems);
    } else if (state->status.first_missing > 0) {
        rspf_check_after_gap(fragment, state->status.first_missing, problems);
    }
    if (dissection->first_pass) {
        note_bulletins(dissection, complete || !reassemble);
    }
    dissection->content.empty_lists = state->empty_lists;
}

static void describe_hello(const Dissection *dissection)
{
    const RspfHello *hello = &dissection->packet.hello;
    packet_info *pinfo = dissection->pinfo;
    Bytes text = hello->text;
    while (text.length > 0 && g_ascii_isspace(text.data[text.length - 1])) {
        text.length--;
    }
    col_add_fstr(pinfo->cinfo, COL_INFO, "Hello from %s, counter %u%s",
                 address_text(hello->router).text, hello->counter,
                 (hello->flags & RSPF_HELLO_CONNECTIONLESS) ? "" : ", prefers connections");
    if (text.length > 0) {
        col_append_fstr(
            pinfo->cinfo, COL_INFO, ": \"%s\"",
            tvb_format_text(pinfo->pool, dissection->tvb, RSPF_HELLO_SIZE, (gint)text.length));
    }
}

/* In one piece, because Wireshark measures the whole column for each that is added. */
static void list_bulletins(column_info *columns, const RspfEnvelope *content)
{
    char text[COL_MAX_INFO_LEN + sizeof(RspfBulletinText)];
    Writer writer = writer_on((uint8_t *)text, sizeof text - 1);
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(content);
         !writer.overrun && rspf_next_bulletin(&walk, &bulletin);) {
        write_text(&writer, writer.length == 0 ? ": " : ", ");
        write_text(&writer, rspf_bulletin_text(&bulletin).text);
    }
    text[writer.length] = '\0';
    col_append_str(columns, COL_INFO, text);
}

static void describe_envelope(const Dissection *dissection)
{
    const RspfFragment *fragment = &dissection->packet.fragment;
    column_info *columns = dissection->pinfo->cinfo;
    const bool after_gap = dissection->state->status.first_missing > 0;
    if (fragment->total == 1 || dissection->state->pieces) {
        col_set_str(columns, COL_INFO, "Update");
    } else {
        col_add_fstr(columns, COL_INFO, "Fragment %u/%u of envelope %u%s", fragment->number,
                     fragment->total, fragment->envelope_id, after_gap ? ", after a gap" : "");
    }
    if (dissection->state->pieces) {
        col_append_fstr(columns, COL_INFO, " in %u fragments", fragment->total);
    }
    list_bulletins(columns, &dissection->content);
}

static void fill_info_column(const Dissection *dissection)
{
    const RspfPacket *packet = &dissection->packet;
    column_info *columns = dissection->pinfo->cinfo;
    if (packet->kind == RSPF_HELLO) {
        describe_hello(dissection);
    } else if (packet->kind == RSPF_FRAGMENT) {
        describe_envelope(dissection);
    } else {
        col_set_str(columns, COL_INFO, "Unreadable");
    }
    for (uint8_t i = 0; i < dissection->problems.count; i++) {
        const RspfCheckInfo *info = rspf_check_info(dissection->problems.items[i].check);
        if (info->severity > SEVERITY_NOTE) {
            col_append_fstr(columns, COL_INFO, " [%s]", info->name);
        }
    }
    if (dissection->ip.missing > 0) {
        col_append_str(columns, COL_INFO, " [truncated]");
    }
    if (dissection->state->duplicate_of != 0) {
        col_append_fstr(columns, COL_INFO, " [copy of frame %u]", dissection->state->duplicate_of);
    }
}

static void add_expert_items(const Dissection *dissection, proto_item *root, proto_tree *tree)
{
    for (uint8_t i = 0; i < dissection->problems.count; i++) {
        const RspfProblem *problem = &dissection->problems.items[i];
        const char *name = rspf_check_info(problem->check)->name;
        proto_item *item = dissection->problem_items[i] ? dissection->problem_items[i] : root;
        expert_add_info_format(dissection->pinfo, item, &check_experts[problem->check], "%s: %s",
                               name, rspf_problem_text(problem).text);
        generated(proto_tree_add_string(tree, fields.rule, dissection->tvb, 0, 0, name));
    }
    if (dissection->ip.missing > 0) {
        expert_add_info(dissection->pinfo, root, &truncation_expert);
    }
}

static int dissect(tvbuff_t *tvb, packet_info *pinfo, proto_tree *parent, void *data)
{
    const ws_ip4 *header = WS_IP4_PTR(data);
    if (!header) {
        return 0; /* RSPF is defined over IPv4 only */
    }
    Dissection dissection = {.tvb = tvb, .pinfo = pinfo};
    read_datagram(&dissection, header);
    load_state(&dissection);
    if (dissection.first_pass) {
        reassembly_expire(pinfo);
    }
    col_set_str(pinfo->cinfo, COL_PROTOCOL, "RSPF");

    proto_item *root = proto_tree_add_item(parent, fields.protocol, tvb, 0,
                                           (gint)tvb_captured_length(tvb), ENC_NA);
    proto_tree *tree = proto_item_add_subtree(root, subtrees.rspf);
    if (tree) {
        tree_add_header(&dissection, tree);
    }
    if (dissection.packet.kind == RSPF_FRAGMENT) {
        find_content(&dissection, tree);
    } else if (dissection.first_pass && is_valid_original(&dissection)) {
        bulletins_add_hello(&dissection);
    }
    if (tree) {
        tree_add_body(&dissection, tree);
    }
    if (pinfo->cinfo) {
        fill_info_column(&dissection);
    }
    add_expert_items(&dissection, root, tree);
    statistics_queue(&dissection);
    return (int)MAX(tvb_captured_length(tvb), 1);
}

void rspf_register(void)
{
    fields_register();
    reassembly_register();
    bulletins_register();
    statistics_register_tap();
    register_init_routine(clear_cache);
    handle = register_dissector("rspf", dissect, fields.protocol);
    module_t *module = prefs_register_protocol(fields.protocol, NULL);
    prefs_register_bool_preference(
        module, "check_checksum", "Validate the checksum",
        "Whether to verify the checksum, with the pseudo-header and then without",
        &check_checksums);
    prefs_register_bool_preference(
        module, "reassemble", "Reassemble fragmented envelopes",
        "If off, each fragment shows what can be read from its sync byte on", &reassemble);
}

void rspf_hand_off(void)
{
    dissector_add_uint("ip.proto", IP_PROTOCOL_RSPF, handle);
}
