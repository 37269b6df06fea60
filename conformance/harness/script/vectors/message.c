/* Reads a `send` step. message_packets.c turns it into octets. */
#include "conformance/harness/script/vectors/message.h"

#include "dissector/rspf/envelope.h"

#define SEND_KINDS "hello bulletins raw ping arp datagram link"
#define RSPF_KEYS " to source ttl version checksum type truncate"
#define LINK_KEYS "lists cost horizon erp count"

enum {
    BODY_LIMIT = 32768,
    PACKET_LIMIT = 1480,
    DEFAULT_COST = 5,
    DEFAULT_HORIZON = 8
};

static int32_t read_optional(Scope *scope, const YamlNode *map, const char *key, uint32_t highest)
{
    const YamlNode *node = node_get(map, key);
    return node ? (int32_t)scope_field(scope, node, highest, 0) : NOT_GIVEN;
}

static uint8_t read_octet(Scope *scope, const YamlNode *map, const char *key, size_t fallback)
{
    return (uint8_t)scope_field(scope, node_get(map, key), UINT8_MAX, (uint32_t)fallback);
}

static Message *message_new(Scope *scope, const Profile *profile, SendKind kind, uint8_t from)
{
    Message *message = g_new(Message, 1);
    *message = (Message){
        .kind = kind,
        .from = from,
        .to_all = kind <= SEND_RAW, /* 2.1 II.1, IV.1 */
        .repeat = 1,
        .source = plan_station_address(&scope->plan, from),
        .ttl = kind <= SEND_RAW ? 1 : ORDINARY_TTL, /* 2.1 I.4 */
        .version = profile_version(profile),
        .checksum =
            profile->checksum == RSPF_CHECKSUM_PLAIN ? CHECKSUM_PLAIN : CHECKSUM_PSEUDO_HEADER,
        .type = NOT_GIVEN,
        .truncate = NOT_GIVEN,
        .octets = g_byte_array_new(),
        .node_offsets = g_array_new(false, false, sizeof(size_t)),
        .cuts = g_array_new(false, false, sizeof(size_t)),
        .only = g_array_new(false, false, sizeof(uint32_t)),
    };
    return message;
}

void message_free(Message *message)
{
    g_byte_array_unref(message->octets);
    g_array_unref(message->node_offsets);
    g_array_unref(message->cuts);
    g_array_unref(message->only);
    g_free(message);
}

Message *message_new_hello(Scope *scope, const Profile *profile, uint8_t from,
                           const YamlNode *fields)
{
    Message *message = message_new(scope, profile, SEND_HELLO, from);
    message->router = scope_address(scope, node_get(fields, "address"), message->source);
    message->counter = read_optional(scope, fields, "counter", UINT16_MAX);
    /* 2.1 II.1: the flag states the sender's preferred mode. */
    message->flags = read_octet(scope, fields, "flags",
                                scope->mode == MODE_DATAGRAM ? RSPF_HELLO_CONNECTIONLESS : 0);
    message->version = read_octet(scope, fields, "version", message->version);
    const char *text = node_text(node_get(fields, "text"), "");
    const size_t length = scope_field(scope, node_get(fields, "text_length"),
                                      PACKET_LIMIT - RSPF_HELLO_SIZE, (uint32_t)strlen(text));
    if (length > PACKET_LIMIT - RSPF_HELLO_SIZE) {
        node_fail(fields, "the text is longer than any frame");
    }
    text = *text ? text : " ";
    for (size_t i = 0; i < MIN(length, (size_t)PACKET_LIMIT); i++) {
        g_byte_array_append(message->octets, (const uint8_t *)&text[i % strlen(text)], 1);
    }
    return message;
}

/* `bits_mask` has the bits of an adjacency's first octet that hold the prefix length. */
static void write_link(Writer *writer, Scope *scope, const YamlNode *link, uint8_t bits_mask,
                       bool flag_last)
{
    g_autoptr(GArray) prefixes = g_array_new(false, false, sizeof(Prefix));
    scope_append_prefixes(scope, node_need(link, "lists"), prefixes);
    if (prefixes->len > UINT8_MAX) {
        node_fail(link, "a link group holds at most 255 adjacencies");
    }
    write_u8(writer, read_octet(scope, link, "horizon", DEFAULT_HORIZON));
    write_u8(writer, read_octet(scope, link, "erp", 0));
    write_u8(writer, read_octet(scope, link, "cost", DEFAULT_COST));
    write_u8(writer, read_octet(scope, link, "count", prefixes->len));
    for (guint i = 0; i < prefixes->len; i++) {
        const Prefix prefix = g_array_index(prefixes, Prefix, i);
        write_u8(writer, (prefix.bits & bits_mask) |
                             (flag_last && i + 1 == prefixes->len ? RSPF_LAST_FLAG : 0));
        write_be32(writer, prefix.address);
    }
}

/* 2.1 IV.6. The dissector's writer is not used, since a vector may ask for wrong counts. */
static void write_bulletin(Writer *writer, Scope *scope, const YamlNode *node, uint32_t sender,
                           uint8_t bits_mask, bool flag_last)
{
    const YamlNode *links = node_get(node, "links");
    const bool has_own_link = !links && node_get(node, "lists");
    node_check_keys(node, "origin sequence subsequence links link_count " LINK_KEYS);
    if (!has_own_link) {
        node_check_keys(node, "origin sequence subsequence links link_count");
    }
    if (node_count(links) > UINT8_MAX) {
        node_fail(links, "a bulletin holds at most 255 link groups");
    }
    write_be32(writer, scope_address(scope, node_get(node, "origin"), sender));
    write_be16(writer, (uint16_t)scope_field(scope, node_get(node, "sequence"), UINT16_MAX, 1));
    write_u8(writer, read_octet(scope, node, "subsequence", 0));
    write_u8(writer, read_octet(scope, node, "link_count", node_count(links) + has_own_link));
    if (has_own_link) {
        write_link(writer, scope, node, bits_mask, flag_last);
    }
    for (guint i = 0; i < node_count(links); i++) {
        node_check_keys(node_item(links, i), LINK_KEYS);
        write_link(writer, scope, node_item(links, i), bits_mask,
                   flag_last && i + 1 == node_count(links));
    }
}

static void read_cuts(Message *message, Scope *scope, const YamlNode *node)
{
    const YamlNode *cuts = node_get(node, "cuts");
    const Bytes body = {message->octets->data, message->octets->len};
    size_t start = 0;
    for (guint i = 0; i < node_count(cuts); i++) {
        const size_t cut = scope_field(scope, node_item(cuts, i), BODY_LIMIT, 0);
        if (cut <= start || cut >= body.length || i + 1 >= RSPF_MAXIMUM_FRAGMENTS) {
            node_fail(node_item(cuts, i),
                      "cuts must rise, and lie within the %zu octets of the body", body.length);
            return;
        }
        g_array_append_val(message->cuts, cut);
        start = cut;
    }
    const size_t maximum_body =
        (size_t)values_get(scope->values, "mtu", 0) - IPV4_HEADER_SIZE - RSPF_FRAGMENT_HEADER_SIZE;
    if (!cuts && body.length > maximum_body) {
        RspfPiece pieces[RSPF_MAXIMUM_FRAGMENTS];
        const size_t count = rspf_split(body, maximum_body, pieces);
        if (count == 0) {
            node_fail(node, "this cannot be split to fit the MTU by itself; give 'cuts'");
        }
        for (size_t i = 1; i < count; i++) {
            g_array_append_val(message->cuts, pieces[i].offset);
        }
    }
}

static void read_envelope(Message *message, Scope *scope, const Profile *profile,
                          const YamlNode *node)
{
    const YamlNode *list = node_get(node, "bulletins");
    const YamlNode *only = node_get(node, "only");
    const bool flag_last = node_flag(node_get(node, "last"), !(profile->avoided & AVOID_LAST_FLAG));
    const uint8_t bits_mask = (uint8_t)((1U << profile->prefix_bits) - 1);
    g_byte_array_set_size(message->octets, BODY_LIMIT);
    Writer writer = writer_on(message->octets->data, BODY_LIMIT);
    for (guint i = 0; i < node_count(list) && !writer.overrun; i++) {
        g_array_append_val(message->node_offsets, writer.length);
        write_bulletin(&writer, scope, node_item(list, i), message->source, bits_mask, flag_last);
    }
    if (writer.overrun || node_count(list) > UINT8_MAX) {
        node_fail(list, "an envelope holds at most 255 bulletins and %d octets", BODY_LIMIT);
    }
    g_byte_array_set_size(message->octets, (guint)writer.length);
    read_cuts(message, scope, node);
    for (guint i = 0; i < node_count(only); i++) {
        const uint32_t number =
            (uint32_t)node_integer(node_item(only, i), 1, message->cuts->len + 1, 1);
        g_array_append_val(message->only, number);
    }
    message->id = read_optional(scope, node, "id", UINT16_MAX);
    message->nodes = read_optional(scope, node, "nodes", UINT8_MAX);
    message->sync = read_optional(scope, node, "sync", UINT8_MAX);
    message->number = read_optional(scope, node, "number", UINT8_MAX);
    message->total = read_optional(scope, node, "total", UINT8_MAX);
}

static void read_hex(Message *message, const YamlNode *node)
{
    for (const char *at = node_text(node, ""); *(at += strspn(at, " \n:"));) {
        if (!g_ascii_isxdigit(at[0]) || !g_ascii_isxdigit(at[1]) ||
            message->octets->len >= PACKET_LIMIT) {
            node_fail(node, "expected up to %d pairs of hex digits", PACKET_LIMIT);
            return;
        }
        const uint8_t octet =
            (uint8_t)(g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]));
        g_byte_array_append(message->octets, &octet, 1);
        at += 2;
    }
}

static void read_common_keys(Message *message, Scope *scope, const YamlNode *node)
{
    message->repeat = (uint8_t)node_integer(node_get(node, "repeat"), 1, UINT8_MAX, 1);
    message->to_given = node_get(node, "to") != NULL;
    message->to_all = node_choice(node_get(node, "to"), "dut all", message->to_all);
    message->source = scope_address(scope, node_get(node, "source"), message->source);
    message->ttl = read_octet(scope, node, "ttl", message->ttl);
    message->version = read_octet(scope, node, "version", message->version);
    message->checksum = (ChecksumChoice)node_choice(node_get(node, "checksum"),
                                                    "pseudo-header plain bad zero as-written",
                                                    (int)message->checksum);
    message->type = read_optional(scope, node, "type", UINT8_MAX);
    message->truncate = read_optional(scope, node, "truncate", PACKET_LIMIT);
}

Message *message_read(Scope *scope, const Profile *profile, const YamlNode *node)
{
    static const char *const keys[] = {
        "from repeat hello" RSPF_KEYS,
        "from repeat bulletins last cuts only id nodes sync number total" RSPF_KEYS,
        "from repeat raw to source ttl checksum",
        "from repeat ping source ttl",
        "from repeat arp",
        "from repeat datagram source ttl",
        "from repeat link"};
    node_check_keys(node,
                    "from repeat last cuts only id nodes sync number total " SEND_KINDS RSPF_KEYS);
    const YamlNode *content = NULL;
    const SendKind kind = (SendKind)node_one_of(node, SEND_KINDS, &content);
    node_check_keys(node, keys[kind]);
    const uint8_t from = scope_station(scope, node_need(node, "from"), 0);
    if (kind == SEND_HELLO) {
        node_check_keys(content, "address counter flags text text_length");
    }
    Message *message = kind == SEND_HELLO ? message_new_hello(scope, profile, from, content)
                                          : message_new(scope, profile, kind, from);
    if (kind == SEND_BULLETINS) {
        read_envelope(message, scope, profile, node);
    } else if (kind == SEND_RAW) {
        read_hex(message, content);
    } else if (kind == SEND_LINK) {
        message->connect = node_choice(content, "disconnect connect", 0);
        if (scope->mode != MODE_CONNECTED) {
            node_fail(node, "a connection needs 'device: {mode: connected}'");
        }
    } else if (kind != SEND_HELLO) {
        message->target = scope_address(scope, content, 0);
    }
    read_common_keys(message, scope, node);
    return message;
}
