#include "conformance/harness/script/vectors/event.h"

#include "analyzer/protocols/rspf/decode/message.h"

#define BIT(kind) (1U << (kind))
#define FLAG_WORDS "false true"

enum {
    OF_RSPF = BIT(EVENT_PACKET) | BIT(EVENT_HELLO) | BIT(EVENT_FRAGMENT) | BIT(EVENT_BULLETIN),
    OF_IP = OF_RSPF | BIT(EVENT_PING) | BIT(EVENT_ICMP),
    OF_ADDRESSED = OF_IP | BIT(EVENT_ARP) | BIT(EVENT_TEST),
    OF_ALL = OF_ADDRESSED | BIT(EVENT_LINK),
    OF_ENVELOPE = BIT(EVENT_FRAGMENT) | BIT(EVENT_BULLETIN),
    FRAME_ETHERNET = AX25_UNKNOWN_U + 1
};

typedef enum {
    LAST_RIGHT,
    LAST_MISSING,
    LAST_MISPLACED
} LastFlag;

const FieldInfo field_infos[FIELD_COUNT] = {
    [FIELD_PORT] = {"port", OF_ALL, NULL, false, 0},
    [FIELD_BROADCAST] = {"broadcast", OF_ALL, FLAG_WORDS, false, 0},
    [FIELD_FRAME] = {"frame", OF_ALL,
                     "I RR RNR REJ SREJ UI SABM SABME UA DISC DM FRMR XID TEST unknown ethernet",
                     false, 0},
    [FIELD_QST] = {"qst", OF_ALL, FLAG_WORDS, false, 0},
    [FIELD_SOURCE] = {"source", OF_ADDRESSED, NULL, true, 0},
    [FIELD_DESTINATION] = {"destination", OF_ADDRESSED, NULL, true, 0},
    [FIELD_TTL] = {"ttl", OF_IP, NULL, false, 0},
    [FIELD_IP_FRAGMENTED] = {"ip_fragmented", OF_IP, FLAG_WORDS, false, 0},
    [FIELD_VERSION] = {"version", OF_RSPF, NULL, false, 0},
    [FIELD_TYPE] = {"type", BIT(EVENT_PACKET) | BIT(EVENT_ICMP), NULL, false, 0},
    [FIELD_CHECKSUM] = {"checksum", OF_RSPF, "unverified pseudo-header plain bad", false, 0},
    [FIELD_LENGTH] = {"length", OF_RSPF & ~BIT(EVENT_BULLETIN), NULL, false, 0},
    [FIELD_ADDRESS] = {"address", BIT(EVENT_HELLO), NULL, true, 0},
    [FIELD_COUNTER] = {"counter", BIT(EVENT_HELLO), NULL, false, 65536},
    [FIELD_COUNTER_OFFSET] = {"counter_offset", BIT(EVENT_HELLO), NULL, false, 0},
    [FIELD_FLAGS] = {"flags", BIT(EVENT_HELLO), NULL, false, 0},
    [FIELD_NUMBER] = {"number", BIT(EVENT_FRAGMENT), NULL, false, 0},
    [FIELD_TOTAL] = {"total", OF_ENVELOPE, NULL, false, 0},
    [FIELD_SYNC] = {"sync", BIT(EVENT_FRAGMENT), NULL, false, 0},
    [FIELD_NODES] = {"nodes", OF_ENVELOPE, NULL, false, 0},
    [FIELD_ID] = {"id", OF_ENVELOPE, NULL, false, 65536},
    [FIELD_ORIGIN] = {"origin", BIT(EVENT_BULLETIN), NULL, true, 0},
    [FIELD_SEQUENCE] = {"sequence", BIT(EVENT_BULLETIN), NULL, false, 65536},
    [FIELD_SUBSEQUENCE] = {"subsequence", BIT(EVENT_BULLETIN), NULL, false, 0},
    [FIELD_LINKS] = {"link_count", BIT(EVENT_BULLETIN), NULL, false, 0},
    [FIELD_LAST] = {"last", BIT(EVENT_BULLETIN), "right missing misplaced", false, 0},
    [FIELD_IN_UPDATE] = {"in_update", BIT(EVENT_BULLETIN), FLAG_WORDS, false, 0},
    [FIELD_CODE] = {"code", BIT(EVENT_ICMP), NULL, false, 0},
    [FIELD_OPERATION] = {"operation", BIT(EVENT_ARP), "other request reply", false, 0},
    [FIELD_COST] = {"cost", 0, NULL, false, 0},
    [FIELD_HORIZON] = {"horizon", 0, NULL, false, 0},
};

static void clear_event(void *data)
{
    g_clear_pointer(&((Event *)data)->entries, g_array_unref);
    g_clear_pointer(&((Event *)data)->later_entries, g_array_unref);
}

GArray *events_new(void)
{
    GArray *events = g_array_new(false, false, sizeof(Event));
    g_array_set_clear_func(events, clear_event);
    return events;
}

static void add(GArray *events, Event event, EventKind kind)
{
    event.kind = kind;
    g_array_append_val(events, event);
}

/* 2.1 IV.5: the Last flag belongs on a bulletin's final adjacency only. */
static void read_entries(Event *event, const RspfBulletin *bulletin)
{
    const size_t total = rspf_adjacency_total(bulletin);
    LastFlag last = LAST_RIGHT;
    event->entries = g_array_new(false, false, sizeof(RspfEntry));
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        for (uint8_t i = 0; i < link.present; i++) {
            const RspfAdjacency adjacency = rspf_adjacency(&link, i);
            const RspfEntry entry = {adjacency.prefix.address, adjacency.prefix.bits, link.cost,
                                     link.horizon, link.erp};
            g_array_append_val(event->entries, entry);
            if (last == LAST_RIGHT && adjacency.last != (event->entries->len == total)) {
                last = adjacency.last ? LAST_MISPLACED : LAST_MISSING;
            }
        }
    }
    event->values[FIELD_LAST] = last;
}

/* A periodic update and a first exchange may repeat what the device holds (2.1 IV.3). */
static bool is_update(const RspfEnvelope *envelope, const AddressPlan *plan)
{
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(envelope); rspf_next_bulletin(&walk, &bulletin);) {
        if (bulletin.subsequence == 0 && (bulletin.router == plan->ports[0].address ||
                                          bulletin.router == plan->ports[1].address)) {
            return true;
        }
    }
    return false;
}

/* A router may repeat its last full bulletin and the news since, in place of its list (2.1 IV.3).
 */
static void find_later_entries(Event *event, const GArray *events)
{
    event->later_entries = g_array_new(false, false, sizeof(RspfEntry));
    FOR_EACH_VALUE (const Event, other, events) {
        if (other->kind == EVENT_BULLETIN &&
            other->values[FIELD_ORIGIN] == event->values[FIELD_ORIGIN] &&
            other->values[FIELD_SEQUENCE] == event->values[FIELD_SEQUENCE] &&
            other->values[FIELD_SUBSEQUENCE] > event->values[FIELD_SUBSEQUENCE]) {
            g_array_append_vals(event->later_entries, other->entries->data, other->entries->len);
        }
    }
}

static void add_bulletins(GArray *events, Event event, const RspfEnvelope *envelope,
                          const AddressPlan *plan)
{
    const guint first = events->len;
    event.values[FIELD_IN_UPDATE] = is_update(envelope, plan);
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(envelope); rspf_next_bulletin(&walk, &bulletin);) {
        event.values[FIELD_ORIGIN] = bulletin.router;
        event.values[FIELD_SEQUENCE] = bulletin.sequence;
        event.values[FIELD_SUBSEQUENCE] = bulletin.subsequence;
        event.values[FIELD_LINKS] = bulletin.link_count;
        read_entries(&event, &bulletin);
        add(events, event, EVENT_BULLETIN);
    }
    for (guint i = first; i < events->len; i++) {
        find_later_entries(&g_array_index(events, Event, i), events);
    }
}

static void add_rspf(GArray *events, Event event, const EventContext *context, const Packet *packet)
{
    const RspfPacket *rspf = &rspf_message(packet)->packet;
    event.values[FIELD_VERSION] = rspf->version;
    event.values[FIELD_TYPE] = rspf->type;
    event.values[FIELD_CHECKSUM] = rspf->checksum_form;
    event.values[FIELD_LENGTH] = (int64_t)packet->ip.payload.length;
    add(events, event, EVENT_PACKET);
    if (rspf->kind == RSPF_HELLO) {
        /* 2.1 II.4: the counter counts the frames sent on this link, modulo 65536. */
        const uint16_t ahead = (uint16_t)(rspf->hello.counter - context->frames_on_port);
        event.values[FIELD_ADDRESS] = rspf->hello.router;
        event.values[FIELD_COUNTER] = rspf->hello.counter;
        event.values[FIELD_COUNTER_OFFSET] = ahead > INT16_MAX ? ahead - 65536 : ahead;
        event.values[FIELD_FLAGS] = rspf->hello.flags;
        add(events, event, EVENT_HELLO);
    } else if (rspf->kind == RSPF_FRAGMENT) {
        event.values[FIELD_NUMBER] = rspf->fragment.number;
        event.values[FIELD_TOTAL] = rspf->fragment.total;
        event.values[FIELD_SYNC] = rspf->fragment.sync;
        event.values[FIELD_NODES] = rspf->fragment.node_count;
        event.values[FIELD_ID] = rspf->fragment.envelope_id;
        add(events, event, EVENT_FRAGMENT);
    }
    if (rspf_message(packet)->envelope) {
        add_bulletins(events, event, &rspf_message(packet)->envelope->content, context->plan);
    }
}

static void add_datagram(GArray *events, Event event, const EventContext *context,
                         const Packet *packet)
{
    event.values[FIELD_SOURCE] = packet->ip.source;
    event.values[FIELD_DESTINATION] = packet->ip.destination;
    event.values[FIELD_TTL] = packet->ip.ttl;
    event.values[FIELD_IP_FRAGMENTED] = packet->ip_reassembled;
    if (rspf_message(packet)) {
        add_rspf(events, event, context, packet);
    } else if (packet_has(packet, LAYER_ICMP)) {
        event.values[FIELD_TYPE] = packet->icmp.type;
        event.values[FIELD_CODE] = packet->icmp.code;
        add(events, event, EVENT_ICMP);
        if (packet->icmp.type == ICMP_ECHO_REQUEST) {
            add(events, event, EVENT_PING);
        }
        if (packet->icmp.type == ICMP_ECHO_REQUEST && !context->tests_by_arp) {
            add(events, event, EVENT_TEST);
        }
    } else if (packet_has(packet, LAYER_PORTS) && packet->destination_port == PROBE_PORT) {
        event.values[FIELD_NUMBER] = packet->source_port;
        add(events, event, EVENT_PROBE);
    }
}

void events_add(GArray *events, const EventContext *context, const Packet *packet)
{
    const bool on_ax25 = packet_has(packet, LAYER_AX25);
    Event event = {
        .time = context->time, .frame = packet->frame->number, .receivers = context->receivers};
    event.values[FIELD_PORT] = context->port + 1;
    event.values[FIELD_BROADCAST] = packet_is_to_group(packet);
    event.values[FIELD_FRAME] = on_ax25 ? (int)packet->ax25.type : (int)FRAME_ETHERNET;
    event.values[FIELD_QST] =
        on_ax25 && callsign_equal(packet->ax25.destination, link_broadcast.callsign);
    if (packet->copy != COPY_ORIGINAL) {
        return;
    }
    if (on_ax25 && !ax25_has_pid(&packet->ax25)) {
        add(events, event, EVENT_LINK);
    } else if (packet_has(packet, LAYER_ARP)) {
        event.values[FIELD_SOURCE] = packet->arp.sender.address;
        event.values[FIELD_DESTINATION] = packet->arp.target.address;
        event.values[FIELD_OPERATION] =
            packet->arp.operation <= ARP_REPLY ? packet->arp.operation : 0;
        add(events, event, EVENT_ARP);
        if (packet->arp.operation == ARP_REQUEST && context->tests_by_arp) {
            add(events, event, EVENT_TEST);
        }
    } else if (packet_has(packet, LAYER_IP)) {
        add_datagram(events, event, context, packet);
    }
}
