#include "dissector/wireshark/fields.h"

#include "dissector/rspf/bulletin.h"
#include "dissector/rspf/packet.h"

Fields fields;
Subtrees subtrees;
expert_field check_experts[RSPF_CHECK_COUNT];
expert_field truncation_expert;

/* The ids live in compound literals, which are static here. */
const fragment_items reassembly_fields = {
    .ett_fragment = &(int){0},
    .ett_fragments = &(int){0},
    .hf_fragments = &(int){0},
    .hf_fragment = &(int){0},
    .hf_fragment_overlap = &(int){0},
    .hf_fragment_overlap_conflict = &(int){0},
    .hf_fragment_multiple_tails = &(int){0},
    .hf_fragment_too_long_fragment = &(int){0},
    .hf_fragment_error = &(int){0},
    .hf_fragment_count = &(int){0},
    .hf_reassembled_in = &(int){0},
    .hf_reassembled_length = &(int){0},
    .tag = "RSPF fragments",
};

static const value_string type_names[] = {
    {RSPF_TYPE_ENVELOPE, "Routing update envelope"},
    {RSPF_TYPE_HELLO, "Router-router hello"},
    {0, NULL},
};

void field_register(int protocol, hf_register_info info)
{
    *info.p_id = UNREGISTERED;
    proto_register_field_array(protocol, wmem_memdup(wmem_epan_scope(), &info, sizeof info), 1);
}

void subtree_register(int *id)
{
    *id = UNREGISTERED;
    proto_register_subtree_array(&id, 1);
}

void expert_register(int protocol, expert_field *id, const char *name, int group, int severity,
                     const char *summary)
{
    const ei_register_info info = {id, {name, group, severity, summary, EXPFILL}};
    *id = (expert_field)EI_INIT;
    expert_register_field_array(expert_register_protocol(protocol),
                                wmem_memdup(wmem_epan_scope(), &info, sizeof info), 1);
}

static void register_all(const hf_register_info *list, size_t count, const char *prefix)
{
    for (size_t i = 0; i < count; i++) {
        hf_register_info info = list[i];
        info.hfinfo.abbrev = wmem_strconcat(wmem_epan_scope(), prefix, info.hfinfo.abbrev, NULL);
        field_register(fields.protocol, info);
    }
}

/* Fields without a mask or named values: a decimal number, and a type that has no base. */
#define NUMBER(id, name, filter, type, blurb)                                                      \
    FIELD(id, name, filter, type, BASE_DEC, NULL, 0, blurb)
#define PLAIN(id, name, filter, type, blurb)                                                       \
    FIELD(id, name, filter, type, BASE_NONE, NULL, 0, blurb)

/* clang-format off */

static void register_header_fields(void)
{
    const hf_register_info list[] = {
        NUMBER(fields.version, "Version", "version", FT_UINT8, NULL),
        FIELD(fields.type, "Type", "type", FT_UINT8, BASE_DEC, VALS(type_names), 0, NULL),
        FIELD(fields.checksum, "Checksum", "checksum", FT_UINT16, BASE_HEX, NULL, 0, NULL),
        FIELD(fields.checksum_status, "Checksum status", "checksum.status", FT_UINT8, BASE_NONE,
              VALS(proto_checksum_vals), 0, NULL),
        PLAIN(fields.checksum_form, "Checksum form", "checksum.form", FT_STRING,
              "pseudo-header, as real routers send it, or plain"),
        FIELD(fields.checksum_expected, "Expected checksum", "checksum.expected", FT_UINT16,
              BASE_HEX, NULL, 0, "With the pseudo-header"),
        PLAIN(fields.callsign, "Sender's callsign", "callsign", FT_STRING,
              "The AX.25 source, or the NET/ROM origin, as text"),
        FIELD(fields.duplicate_of, "Copy of frame", "duplicate_of", FT_FRAMENUM, BASE_NONE,
              FRAMENUM_TYPE(FT_FRAMENUM_RETRANS_PREV), 0,
              "This packet was digipeated, retransmitted or captured twice"),
        PLAIN(fields.rule, "Rule", "rule", FT_STRING,
              "The name of a check that failed, as rspfscope has it"),
        PLAIN(fields.data, "Data", "data", FT_BYTES,
              "Octets that cannot be read from this packet alone"),
        PLAIN(fields.hello_router, "Router", "hello.router", FT_IPv4, NULL),
        NUMBER(fields.hello_counter, "Frame counter", "hello.counter", FT_UINT16,
               "Frames sent on this interface, modulo 65536"),
        FIELD(fields.hello_flags, "Flags", "hello.flags", FT_UINT8, BASE_HEX, NULL, 0, NULL),
        FIELD(fields.hello_reserved, "Reserved", "hello.flags.reserved", FT_UINT8, BASE_HEX, NULL,
              0xFF & ~RSPF_HELLO_CONNECTIONLESS, NULL),
        FIELD(fields.hello_connectionless, "Prefers datagrams", "hello.flags.connectionless",
              FT_BOOLEAN, 8, NULL, RSPF_HELLO_CONNECTIONLESS, "Otherwise it prefers connections"),
        PLAIN(fields.hello_text, "Text", "hello.text", FT_STRING, NULL),
        PLAIN(fields.envelope, "Envelope", "envelope", FT_NONE, NULL),
        NUMBER(fields.fragment_number, "Fragment number", "fragment.number", FT_UINT8, NULL),
        NUMBER(fields.fragment_total, "Fragment total", "fragment.total", FT_UINT8, NULL),
        NUMBER(fields.sync, "Sync byte", "envelope.sync", FT_UINT8,
               "The distance from this octet to the first node header; 0 if there is none"),
        NUMBER(fields.node_count, "Reporting routers", "envelope.node_count", FT_UINT8,
               "In the whole envelope"),
        NUMBER(fields.envelope_id, "Envelope ID", "envelope.id", FT_UINT16, NULL),
    };
    register_all(list, COUNT_OF(list), "rspf.");
}

static void register_link_fields(void)
{
    const fragment_items *ids = &reassembly_fields;
    const hf_register_info list[] = {
        PLAIN(fields.first_seen, "First seen in frame", "bulletin.first_seen", FT_FRAMENUM,
              "The first frame with this number of this router's bulletin"),
        PLAIN(fields.delay, "Time since first seen", "bulletin.delay", FT_RELATIVE_TIME, NULL),
        FIELD(fields.answer_in, "Answered in frame", "poll.answer_in", FT_FRAMENUM, BASE_NONE,
              FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE), 0, NULL),
        FIELD(fields.answer_to, "Answers the poll in frame", "poll.answer_to", FT_FRAMENUM,
              BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_REQUEST), 0, NULL),
        PLAIN(fields.preview_root, "What begins in this fragment", "preview", FT_NONE,
              "The bulletins that can be read from the sync byte on"),
        PLAIN(*ids->hf_fragments, "Fragments", "fragments", FT_NONE, NULL),
        PLAIN(*ids->hf_fragment, "Fragment", "fragment", FT_FRAMENUM, NULL),
        PLAIN(*ids->hf_fragment_overlap, "Fragment overlap", "fragment.overlap", FT_BOOLEAN, NULL),
        PLAIN(*ids->hf_fragment_overlap_conflict, "Overlap with other data",
              "fragment.overlap.conflict", FT_BOOLEAN, NULL),
        PLAIN(*ids->hf_fragment_multiple_tails, "Several final fragments",
              "fragment.multiple_tails", FT_BOOLEAN, NULL),
        PLAIN(*ids->hf_fragment_too_long_fragment, "Fragment too long", "fragment.too_long",
              FT_BOOLEAN, NULL),
        PLAIN(*ids->hf_fragment_error, "Reassembly error", "fragment.error", FT_FRAMENUM, NULL),
        NUMBER(*ids->hf_fragment_count, "Fragment count", "fragment.count", FT_UINT32, NULL),
        PLAIN(*ids->hf_reassembled_in, "Reassembled in frame", "reassembled.in", FT_FRAMENUM, NULL),
        NUMBER(*ids->hf_reassembled_length, "Reassembled length", "reassembled.length", FT_UINT32,
               NULL),
    };
    register_all(list, COUNT_OF(list), "rspf.");
}

static void register_content_fields(ContentFields *set, const char *prefix)
{
    const hf_register_info list[] = {
        PLAIN(set->bulletin, "Bulletin", "bulletin", FT_NONE, NULL),
        PLAIN(set->router, "Reporting router", "bulletin.router", FT_IPv4, NULL),
        NUMBER(set->sequence, "Sequence number", "bulletin.sequence", FT_UINT16, NULL),
        NUMBER(set->subsequence, "Subsequence number", "bulletin.subsequence", FT_UINT8,
               "0 in a full bulletin"),
        NUMBER(set->link_count, "Links", "bulletin.link_count", FT_UINT8, NULL),
        PLAIN(set->kind, "Kind", "bulletin.kind", FT_STRING, "full, good news, bad news or poll"),
        PLAIN(set->relayed, "Relayed", "bulletin.relayed", FT_BOOLEAN,
              "The reporting router is not the IP source"),
        PLAIN(set->link, "Link", "link", FT_NONE, NULL),
        NUMBER(set->horizon, "Horizon left", "link.horizon", FT_UINT8, NULL),
        NUMBER(set->erp, "ERP factor", "link.erp", FT_UINT8, NULL),
        NUMBER(set->cost, "Cost", "link.cost", FT_UINT8, "1 to 127; 255 if the link is lost"),
        NUMBER(set->adjacency_count, "Adjacencies", "link.adjacency_count", FT_UINT8, NULL),
        PLAIN(set->adjacency, "Adjacency", "adjacency", FT_STRING, "As address/bits"),
        FIELD(set->last, "Last flag", "adjacency.last", FT_BOOLEAN, 8, NULL, RSPF_LAST_FLAG, NULL),
        FIELD(set->reserved, "Reserved", "adjacency.reserved", FT_UINT8, BASE_DEC, NULL,
              RSPF_RESERVED_BIT, NULL),
        FIELD(set->bits, "Significant bits", "adjacency.bits", FT_UINT8, BASE_DEC, NULL,
              RSPF_BITS_MASK, NULL),
        PLAIN(set->address, "Address", "adjacency.address", FT_IPv4, NULL),
    };
    register_all(list, COUNT_OF(list), prefix);
}

/* clang-format on */

static int group_of(RspfCheck check)
{
    if (check == RSPF_BAD_CHECKSUM || check == RSPF_PLAIN_CHECKSUM) {
        return PI_CHECKSUM;
    }
    if (check == RSPF_FRAGMENT_MISSING || check == RSPF_ENVELOPES_INTERLEAVED) {
        return PI_SEQUENCE;
    }
    return rspf_check_info(check)->fatal ? PI_MALFORMED : PI_PROTOCOL;
}

static void register_experts(void)
{
    static const int severities[] = {
        [SEVERITY_NOTE] = PI_NOTE, [SEVERITY_WARNING] = PI_WARN, [SEVERITY_ERROR] = PI_ERROR};
    for (RspfCheck check = 0; check < RSPF_CHECK_COUNT; check++) {
        const RspfCheckInfo *info = rspf_check_info(check);
        expert_register(fields.protocol, &check_experts[check],
                        wmem_strconcat(wmem_epan_scope(), "rspf.expert.", info->name, NULL),
                        group_of(check), severities[info->severity], info->summary);
    }
    expert_register(fields.protocol, &truncation_expert, "rspf.expert.truncated", PI_UNDECODED,
                    PI_NOTE, "Only part of the packet was captured");
}

void fields_register(void)
{
    int *const trees[] = {&subtrees.rspf,
                          &subtrees.checksum,
                          &subtrees.flags,
                          &subtrees.envelope,
                          &subtrees.preview,
                          &subtrees.bulletin,
                          &subtrees.link,
                          &subtrees.adjacency,
                          reassembly_fields.ett_fragment,
                          reassembly_fields.ett_fragments};
    fields.protocol = proto_register_protocol("Radio Shortest Path First", "RSPF", "rspf");
    register_header_fields();
    register_content_fields(&fields.content, "rspf.");
    register_content_fields(&fields.preview, "rspf.preview.");
    register_link_fields();
    for (size_t i = 0; i < COUNT_OF(trees); i++) {
        subtree_register(trees[i]);
    }
    register_experts();
}
