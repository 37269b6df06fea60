/* Statistics > RSPF, and `tshark -z rspf,tree`: messages by sending router and by kind. */
#include "dissector/wireshark/dissection.h"

#include <epan/stats_tree.h>

typedef struct {
    const char *router;
    size_t count;
    const char *kinds[]; /* one for each message in the packet */
} TapMessages;

static const char by_router_name[] = "Messages by sender";
static const char by_kind_name[] = "Messages by kind";
static int tap;

void statistics_register_tap(void)
{
    tap = register_tap("rspf");
}

static const char *kind_of_bulletin(const Dissection *dissection, const RspfBulletin *bulletin)
{
    static const char *const names[][2] = {
        [RSPF_FULL] = {"Full bulletin", "Full bulletin, relayed"},
        [RSPF_GOOD_NEWS] = {"Good news", "Good news, relayed"},
        [RSPF_BAD_NEWS] = {"Bad news", "Bad news, relayed"},
        [RSPF_POLL] = {"Poll", "Poll"},
    };
    return names[rspf_bulletin_kind(bulletin)][bulletin->router != dissection->ip.source];
}

/* NULL if the packet's bulletins are to be counted instead. */
static const char *kind_of_packet(const Dissection *dissection)
{
    if (dissection->problems.fatal) {
        return "Bad packet";
    }
    if (dissection->ip.missing > 0) {
        return "Truncated packet";
    }
    if (dissection->state->duplicate_of != 0) {
        return "Copy of a packet";
    }
    return dissection->packet.kind == RSPF_HELLO ? "Hello" : NULL;
}

void statistics_queue(const Dissection *dissection)
{
    packet_info *pinfo = dissection->pinfo;
    if (!have_tap_listener(tap)) {
        return;
    }
    const size_t most = dissection->content.body.length / RSPF_NODE_SIZE + 1;
    TapMessages *tapped = wmem_alloc0(pinfo->pool, sizeof *tapped + most * sizeof *tapped->kinds);
    const bool named = callsign_is_set(dissection->sender);
    tapped->router =
        wmem_strconcat(pinfo->pool, address_text(dissection->ip.source).text, named ? " " : NULL,
                       callsign_text(dissection->sender).text, NULL);
    tapped->kinds[0] = kind_of_packet(dissection);
    if (tapped->kinds[0]) {
        tapped->count = 1;
    } else if (dissection->has_content) {
        RspfBulletin bulletin;
        for (RspfBulletinWalk walk = rspf_bulletins(&dissection->content);
             rspf_next_bulletin(&walk, &bulletin);) {
            tapped->kinds[tapped->count++] = kind_of_bulletin(dissection, &bulletin);
        }
    }
    tap_queue_packet(tap, pinfo, tapped);
}

static void start_tree(stats_tree *tree)
{
    stats_tree_create_node(tree, by_kind_name, 0, STAT_DT_INT, true);
    stats_tree_create_node(tree, by_router_name, 0, STAT_DT_INT, true);
}

static tap_packet_status count_packet(stats_tree *tree, packet_info *pinfo, epan_dissect_t *dissect,
                                      const void *data, tap_flags_t flags)
{
    (void)pinfo;
    (void)dissect;
    (void)flags;
    const TapMessages *tapped = data;
    for (size_t i = 0; i < tapped->count; i++) {
        const int by_kind = tick_stat_node(tree, by_kind_name, 0, true);
        const int by_router = tick_stat_node(tree, by_router_name, 0, true);
        const int router = tick_stat_node(tree, tapped->router, by_router, true);
        tick_stat_node(tree, tapped->kinds[i], by_kind, false);
        tick_stat_node(tree, tapped->kinds[i], router, false);
    }
    return tapped->count > 0 ? TAP_PACKET_REDRAW : TAP_PACKET_DONT_REDRAW;
}

void statistics_register(void)
{
    stats_tree_register_plugin("rspf", "rspf", "RSPF", 0, count_packet, start_tree, NULL);
}
