/* What the user is told of each rule. This is data; the rules themselves are in *_rules.c. */
#include "analyzer/protocols/rspf/rules/catalogue.h"

/* clang-format off */

/* Name, summary and severity come from the check itself. */
static const struct {
    const char *requirement;
    const char *known;
    const char *advice;
    const char *details;
} packet_rules[RSPF_CHECK_COUNT] = {
    [RSPF_BAD_CHECKSUM] = {"IV.6-checksum", "C8",
        "If it recurs, check the router's checksum code; if it is rare, the link or the capture"
        " corrupted it",
        "Routers drop such a packet, and so it changes no table. Nothing else in it is judged."},
    [RSPF_PLAIN_CHECKSUM] = {"IV.6-checksum", NULL,
        "Add the UDP-style pseudo-header, as every known router does",
        "The text can be read this way, so it is only a note. NOS and rspfd drop these packets:"
        " see checksum-conflict."},
    [RSPF_UNKNOWN_VERSION] = {"IV.6-version", NULL,
        "Configure version 21, or 22 if no NOS router is about",
        "The packet is named and counted, but not read."},
    [RSPF_UNKNOWN_TYPE] = {"IV.6-packet-type", NULL,
        "Find out what else uses IP protocol 73 on this station",
        "Only types 1 and 3 exist."},
    [RSPF_SHORT_PACKET] = {"II.1-hello-format", "D12",
        "Check the sender; some routers read past the end of such a packet",
        "A packet that the capture's snap length cut short is never held against its sender."},
    [RSPF_TTL_NOT_1] = {"I.4-ttl-one", NULL,
        "Set the TTL to 1, so that no router forwards these packets",
        "rspfd leaves the kernel's default. Routers accept the packet."},
    [RSPF_IP_FRAGMENTED] = {"IV.7-no-ip-fragmentation", "D7",
        "Make the router's own fragments small enough for the link, IP header included",
        "A lost IP fragment loses the whole packet, and rspfd does not reassemble. It is a note"
        " because a gateway may have done it."},
    [RSPF_RESERVED_BITS] = {"II.1-reserved-flags", NULL,
        "Send reserved bits as 0",
        "Covers a hello's flags, and bit 6 of an adjacency's first octet, which NOS takes as "
        "part of the length."},
    [RSPF_FRAGMENT_NUMBERING] = {"IV.6-fragment-numbers", "C8",
        "Number fragments from 1 to the total",
        "The fragment cannot be placed, and is dropped."},
    [RSPF_FRAGMENT_MISSING] = {"IV.5-partial-reception", NULL,
        "There is nothing to do, unless the routers poll as well; then see long-updates-lost",
        "The monitor lacks a fragment. The routers may well have had it."},
    [RSPF_ENVELOPES_INTERLEAVED] = {"IV.7-no-interleaving", NULL,
        "Finish each envelope before starting the next to the same address",
        "NOS throws away the fragments that it holds when another envelope begins. Retries on a"
        " connection do not count."},
    [RSPF_CUT_INSIDE_ADJACENCY] = {"IV.7-cut-between-adjacencies", "D7",
        "Cut only between headers and adjacencies",
        "A router that parses each fragment by itself loses its place."},
    [RSPF_WRONG_SYNC_BYTE] = {"IV.6-sync-byte", "D6",
        "Count the sync byte from itself, within each fragment",
        "After a lost fragment, receivers would resume at the wrong octet."},
    [RSPF_COUNT_MISMATCH] = {"IV.6-counts", "D2, C3, C8",
        "Fix the sender before it fills its neighbours' tables with nonsense",
        "The bulletins run past the envelope's end, stop short of it, or are not as many as its"
        " header says. We apply none of it, but routers may."},
    [RSPF_COST_OUT_OF_RANGE] = {"IV.6-cost-range", "J7",
        "Set the cost from 1 to 127; on NOS, give each advertised manual route a metric",
        "Routers use such a cost all the same, and so do we."},
    [RSPF_PREFIX_TOO_LONG] = {"IV.6-significant-bits", NULL,
        "Send 32 for a host, and less for a node group",
        "We apply none of the envelope."},
    [RSPF_HORIZON_ZERO] = {"IV.2-horizon-ends-at-zero", "D5",
        "Leave out a link once its horizon reaches 0",
        "The next router may wrap it to 255 and flood it everywhere."},
    [RSPF_LAST_FLAG_MISSING] = {"IV.5-last-flag", NULL,
        "There is nothing to do for NOS, which never sends the flag, or for a router that leaves it "
        "out to talk to NOS. Otherwise turn it on: `last_flag: true` in rspfref",
        "A note for NOS, and a warning for a dialect that should send it."},
    [RSPF_LAST_FLAG_MISPLACED] = {"IV.5-last-flag", NULL,
        "Set the flag on a bulletin's final adjacency only",
        "A router that trusts the flag over the counts would take the next adjacency for a node"
        " header."},
};

/* The packet rules are filled in when they are first asked for. */
static Rule rules[RULE_COUNT] = {
    [RULE_HORIZON_NOT_LOWERED] = {"horizon-not-lowered", "Flooding",
        SEVERITY_WARNING, "A relay did not lower the horizon",
        "IV.2-horizon-lowered", NULL,
        "Lower every horizon by 1 when relaying",
        "Certain if the copy has the origin's own horizon. Further out, it needs a dialect that"
        " relays at once, and all the relay's neighbours to be fully heard, since a better copy"
        " would explain it."},
    [RULE_HORIZON_GREW] = {"horizon-grew", "Flooding",
        SEVERITY_ERROR, "A relayed bulletin has more horizon than its origin gave it",
        "IV.2-horizon-lowered", "D5",
        "Fix the relay: it spreads local routes across the whole network",
        "Judged against the origin's own copy. Horizon 255 in a relay needs none."},
    [RULE_RELAY_CHANGED_NUMBER] = {"relay-changed-number", "Flooding",
        SEVERITY_ERROR, "A relay sent a number that the origin never used",
        "IV.2-relay-keeps-numbers", NULL,
        "Fix the relay: others will ignore the origin until it passes that number",
        "Certain if the number jumps by more than 16 in the relay of what the origin has just "
        "sent. Otherwise the origin's next hello counter must show that we missed nothing. A "
        "slightly lower number is a note, since a poll looks the same."},
    [RULE_RELAY_ADDED_ADJACENCY] = {"relay-added-adjacency", "Flooding",
        SEVERITY_ERROR, "A relay added an adjacency to another router's bulletin",
        "IV.2-relay-keeps-adjacencies", "D2",
        "Fix the relay: it draws traffic to a link that does not exist",
        "Merging part of a newer bulletin under the old number is lawful. Routers that merely "
        "pass the altered copy on are not blamed. A note if we cannot tell which relay did it."},
    [RULE_RELAY_DROPPED_ADJACENCY] = {"relay-dropped-adjacency", "Flooding",
        SEVERITY_ERROR, "A relay left out an adjacency that still had horizon",
        "IV.2-relay-keeps-adjacencies", "D1, D9",
        "Fix the relay, or the link if fragments are being lost: routers beyond it lose that "
        "route",
        "NOS does this when the first bulletin that it gets from a router is cut short. A note "
        "if we cannot tell which relay did it."},
    [RULE_RELAY_CHANGED_COST] = {"relay-changed-cost", "Flooding",
        SEVERITY_ERROR, "A router that is not the origin's neighbour changed a cost",
        "II.4-only-neighbours-adjust-cost", NULL,
        "Fix the relay: routers on its two sides now disagree",
        "A note unless all the relay's neighbours were fully heard, since one of them may have "
        "done it lawfully."},
    [RULE_NEWS_REPLACED_LIST] = {"news-replaced-list", "Flooding",
        SEVERITY_NOTE, "News took the place of a router's whole list",
        "IV.6-news-is-merged", "J2, C4",
        "There is nothing to do, since the origin's next full bulletin mends it",
        "NOS does this when it lacks the full bulletin that the news follows, as is usual while"
        " routers start."},
    [RULE_NUMBER_REUSED] = {"number-reused", "Flooding",
        SEVERITY_ERROR, "A router sent one number with two contents",
        "IV.6-sequence-increments", "D3",
        "Take a new number for every change: routers that hold the old contents ignore the new",
        "A restart in between excuses it. A note if the number is low and the router has been "
        "out of earshot, since it may have restarted then."},
    [RULE_SEQUENCE_WENT_BACK] = {"sequence-went-back", "Flooding",
        SEVERITY_ERROR, "A router's own sequence number went back without a restart",
        "IV.6-sequence-increments", "C7",
        "Look for a second station with this address, or a lost counter: others will ignore it "
        "as stale",
        "A note if both the number and the envelope id begin again, which is a restart whose "
        "hello we missed."},
    [RULE_ROUTER_RESTARTED] = {"router-restarted", "Flooding",
        SEVERITY_NOTE, "A router started afresh",
        "IV.3-first-exchange", NULL,
        "If nobody restarted it on purpose, check its power and its log",
        "Seen in its hello counter, or in NOS's boot number."},
    [RULE_STALE_AFTER_RESTART] = {"stale-after-restart", "Flooding",
        SEVERITY_ERROR, "A restarted router stays below the number that its neighbours hold",
        "IV.3-answer-stale", "C7",
        "Restart its neighbours, or make it take up the number that they send back",
        "Judged from one update interval after the restart."},
    [RULE_NEWS_OUT_OF_STEP] = {"news-out-of-step", "Flooding",
        SEVERITY_WARNING, "News does not follow the last full bulletin",
        "IV.6-news-numbering", "D3, J3",
        "Number news by the last full bulletin, with the next subsequence; NOS's first news is "
        "harmless",
        "Needs the router and its neighbours to be fully heard. NOS's boot number is a note."},
    [RULE_POLL_UNANSWERED] = {"poll-unanswered", "Flooding",
        SEVERITY_WARNING, "A router did not answer a poll that it could have",
        "IV.3-answer-stale", "D13, J5",
        "The poller stays out of date until the next update; shorten the update timer if that "
        "matters",
        "Needs the router's hello counter to show that we missed no answer. A warning from the "
        "second poll in a row. Always a note for NOS, which ignores some polls by habit, and is"
        " polled only where frames are being lost."},
    [RULE_POLL_RELAYED] = {"poll-relayed", "Flooding",
        SEVERITY_WARNING, "A router flooded a poll as if it were a bulletin",
        "IV.3-poll-is-not-stored", "D13",
        "Ignore a bulletin without links about an unknown router",
        "Fires when a second router broadcasts the same poll about a router that nobody has "
        "heard of."},
    [RULE_REPEATED_FLOODING] = {"repeated-flooding", "Flooding",
        SEVERITY_WARNING, "A router keeps broadcasting the same bulletin",
        "IV.3-flood-once", NULL,
        "Relay a bulletin only if it is newer, or has more horizon",
        "Three repeats on one channel within half an update interval, with no poll or stale "
        "bulletin to answer."},
    [RULE_BULLETIN_NOT_RELAYED] = {"bulletin-not-relayed", "Flooding",
        SEVERITY_WARNING, "A router did not pass a bulletin on",
        "IV.3-flood-newer", NULL,
        "Check that it hears its neighbour, and that it accepts what that one sends",
        "For dialects that relay at once, with two neighbours in earshot. A note for one "
        "version, which it may not have heard; a warning for two in a row, or for three if it "
        "relays other bulletins meanwhile."},
    [RULE_RARE_UPDATES] = {"rare-updates", "Flooding",
        SEVERITY_NOTE, "A router's full bulletins are more than an hour apart",
        "IV.8-periodic-full-bulletin", "D4",
        "Shorten its update timer; in rspfd, that is bulltimeout",
        "What a neighbour misses stays wrong until the next one."},
    [RULE_ROUTER_SILENT] = {"router-silent", "Adjacency",
        SEVERITY_WARNING, "A router has gone off the air",
        "II.1-periodic-hello", NULL,
        "Check that station's power, radio and software. To make its neighbours give it up sooner, "
        "lower `rspf suspecttimer` and `rspf maxping` in JNOS, or `suspect` and `maxping` in rspfref",
        "Silent for three hello intervals while we heard others, or five if we hear it poorly. "
        "A warning only if two neighbours test it, drop it, or relay nothing fresh from it. "
        "With one, the link may merely be cut, and with none only the monitor has lost it."},
    [RULE_PORT_SILENT] = {"port-silent", "Adjacency",
        SEVERITY_WARNING, "A router has gone off the air on one of its ports",
        "II.1-periodic-hello", NULL,
        "Check that port's radio, TNC and cable, and that RSPF is still enabled on it: "
        "`rspf interface` in JNOS, `interfaces` in rspfref",
        "The port is silent for three of its hello intervals, or five if we hear it poorly, "
        "while we hear other routers on its channel and this router on another. A port that we "
        "hear poorly is not reported while a neighbour there shows that it still hears it."},
    [RULE_SILENT_NEIGHBOUR_ADVERTISED] = {"silent-neighbour-advertised", "Adjacency",
        SEVERITY_WARNING, "A router still lists a neighbour that has gone",
        "II.3-lose-silent-adjacency", "C1",
        "Lower its `rspf suspecttimer` and `rspf maxping` in JNOS, or `suspect` and `maxping` in "
        "rspfref. JNOS waits two suspect times, and a minute for each ping",
        "The neighbour must be silent as for router-silent, and at least one router must show "
        "that it does not hear it either. A router that has just listed it, or just come into "
        "earshot, gets one and a half update intervals."},
    [RULE_ADVERTISED_BEFORE_PING] = {"advertised-before-ping", "Adjacency",
        SEVERITY_WARNING, "A 2.2 router listed a neighbour before its test succeeded",
        "v22-II.3.3-tentative-not-advertised", "D8",
        "Advertise a neighbour only once it has answered",
        "Needs the test to be seen before the bulletin, and the neighbour's hello counter to "
        "show that we missed no answer."},
    [RULE_HELLOS_WITHOUT_BULLETINS] = {"hellos-without-bulletins", "Adjacency",
        SEVERITY_WARNING, "A router sends hellos on a channel, but no bulletins",
        "IV.3-first-exchange", "C5, C6",
        "Check that it hears the others, and that each of its ports has a broadcast address of "
        "its own",
        "Three hello intervals after a start, or three update intervals otherwise, with no "
        "frame missed. A note if it may simply be alone."},
    [RULE_LINK_DOWN] = {"link-down", "Adjacency",
        SEVERITY_ERROR, "Two routers that are on the air no longer hear each other",
        "II.3-ping-suspect", NULL,
        "Check the radios and the path between the two. To make them give up a dead link sooner, "
        "lower `rspf suspecttimer` and `rspf maxping` in JNOS, or `suspect` and `maxping` in rspfref",
        "Each has tested the other and had no answer, while the monitor still hears both."},
    [RULE_LINK_LOST] = {"link-lost", "Adjacency",
        SEVERITY_WARNING, "A router dropped its link to another",
        "IV.6-bad-news", NULL,
        "Check the path between the two, unless one of them is down",
        "End nodes do not count. A note if we have only a relay of the bulletin, or if the "
        "router has just come into earshot and may have restarted."},
    [RULE_LINK_FLAPPING] = {"link-flapping", "Adjacency",
        SEVERITY_WARNING, "A link keeps going down and up",
        "IV.6-bad-news-hold-down", NULL,
        "Improve the path, or raise `rspf suspecttimer` in JNOS, or `suspect` in rspfref",
        "Three losses within 40 hello intervals."},
    [RULE_COST_UNSTABLE] = {"cost-unstable", "Adjacency",
        SEVERITY_NOTE, "A router keeps changing a link's cost",
        "II.4-adjust-sparingly", "J6",
        "Reduce the loss on that link; NOS raises the cost most for slight loss",
        "Two changes within 40 hello intervals."},
    [RULE_LOSSY_CHANNEL] = {"lossy-channel", "Adjacency",
        SEVERITY_WARNING, "The routers of a channel lose many of each other's packets",
        "II.4-link-quality", NULL,
        "Stations that cannot hear each other collide at one that hears both. Lower their "
        "persistence, spread their timers (`rspf timer` in JNOS, `update` in rspfref), or use "
        "connected mode (`rspf mode vc`)",
        "A router relays each update that it receives from a neighbour, so those that it leaves "
        "out were lost at its receiver. Reported when that is clearly more than a tenth of them."},
    [RULE_HIGH_LOSS] = {"high-loss", "Adjacency",
        SEVERITY_NOTE, "The monitor misses many of a router's frames",
        "II.4-link-quality", NULL,
        "If the monitor sits beside a router, this is that link's loss: improve the path or use"
        " connected mode",
        "10% or more of at least 20 frames. Always a note, because it measures our reception "
        "and not a router's."},
    [RULE_LONG_UPDATES_LOST] = {"long-updates-lost", "Adjacency",
        SEVERITY_WARNING, "Hellos get through where long updates do not",
        "IV.5-partial-reception", "C9",
        "Lower the sender's MTU (`ifconfig` in JNOS, `mtu` in rspfref), or use connected mode "
        "(`rspf mode vc`)",
        "A warning if a neighbour polls it after fragmented envelopes three times within ten "
        "update intervals. A note if the monitor hears 90% of its hellos and under half of the "
        "rest."},
    [RULE_VERSION_CONFLICT] = {"version-conflict", "Network",
        SEVERITY_ERROR, "Routers on one channel send versions that may not accept each other",
        "v22-II.4-accept-versions-2x", "J1, C2",
        "Make every router on the channel send the same version. NOS needs 21, which "
        "`dialect: nos` gives in rspfref",
        "The fewer are named. An error if a NOS router is there, and otherwise a warning. "
        "Versions from 22 up do not clash."},
    [RULE_CHECKSUM_CONFLICT] = {"checksum-conflict", "Network",
        SEVERITY_ERROR, "A router sends plain checksums to NOS",
        "IV.6-checksum", NULL,
        "Add the UDP-style pseudo-header to its checksums: `checksum: pseudo-header` in rspfref",
        "NOS drops every such packet."},
    [RULE_LAST_FLAG_TO_NOS] = {"last-flag-to-nos", "Network",
        SEVERITY_ERROR, "A Last flag was sent to a NOS router",
        "IV.5-last-flag", "J4, C3",
        "Turn the flag off in the sender while NOS is about: `dialect: nos` in rspfref",
        "The sender follows the text, but NOS takes the flag for a mark of its own."},
    [RULE_SEQUENCE_ORDER_CONFLICT] = {"sequence-order-conflict", "Network",
        SEVERITY_ERROR, "Routers order sequence numbers differently",
        "IV.6-sequence-plain-order", NULL,
        "Beside NOS, set `dialect: nos` in rspfref. Without such a setting, restart the router that "
        "is stuck, once the other has sent a full bulletin, and do so again whenever a NOS router "
        "has restarted",
        "A router keeps an old bulletin and refuses the later ones, because by its own order "
        "the old number is the newest. NOS's first number, 32769, does this to other routers."},
    [RULE_TIMER_MISMATCH] = {"timer-mismatch", "Network",
        SEVERITY_WARNING, "A router's hellos come too seldom for its neighbours",
        "II.3-suspect-after-silence", NULL,
        "Give all routers the same hello interval: `rspf rrhtimer` in JNOS, `hello` in rspfref. "
        "Or raise the neighbours' `rspf suspecttimer` or `suspect` above twice the longest one",
        "Its hello interval is longer than a neighbour can be expected to wait, by that "
        "neighbour's own interval, and the neighbour has tested or dropped it, or does not list it "
        "while its second hello is long overdue."},
    [RULE_ADDRESS_CONFLICT] = {"address-conflict", "Network",
        SEVERITY_WARNING, "One address is used by two stations",
        "IV.6-one-router-address", NULL,
        "Give each station its own address: `ip address` in JNOS, `address` in rspfref. If one "
        "station has merely changed its callsign, there is nothing to do",
        "Either two callsigns send from the address, or a hello gives another router's address. "
        "Callsigns are judged on each channel apart: a router may have another on another port."},
    [RULE_ONE_WAY_LINK] = {"one-way-link", "Network",
        SEVERITY_ERROR, "A link works in one direction only",
        "II-adjacency-is-heard", "C9",
        "Check the deaf station's receiver and antenna, and the other's transmitter. Until then, a "
        "manual route leads traffic round the link: `route addprivate` in JNOS, or `ip route add` "
        "beside rspfref",
        "A warning if one end has listed the other alone for two hello intervals, or 90 s. An "
        "error if NOS keeps testing a neighbour in vain, since it routes to it meanwhile, unless that "
        "neighbour shows that it hears it at times. Also a warning if a router drops a neighbour "
        "whose answers to its last two pings the monitor has heard."},
    [RULE_DATABASES_OUT_OF_STEP] = {"databases-out-of-step", "Network",
        SEVERITY_WARNING, "A router's database stays behind",
        "IV.3-flood-newer", NULL,
        "Find out whether that neighbour does not pass it on, or this router does not accept it",
        "Its copy is three update intervals older than the origin's, a neighbour has been "
        "sending a newer one for an interval, and all were fully heard. "
        "Routers behind it are not named."},
    [RULE_HORIZON_TOO_SHORT] = {"horizon-too-short", "Network",
        SEVERITY_WARNING, "A router's bulletin stops short of routers that need it",
        "A.I-horizon-covers-backbone", NULL,
        "Raise its horizon: the last number of `rspf interface` in JNOS, `horizons` in rspfref. If "
        "the distant routers are meant to use a default route, there is nothing to do",
        "Only its longest horizon counts, and only if a router beyond it has no route to "
        "something that it lists."},
    [RULE_ROUTE_NOT_SHORTEST] = {"route-not-shortest", "Network",
        SEVERITY_WARNING, "A router takes a dearer route than its own database offers",
        "V.2-least-cost", NULL,
        "NOS always goes straight to a neighbour; accept that, or keep the two from being "
        "neighbours",
        "A note if the route rests on assumed evidence."},
    [RULE_DEFAULT_ROUTE_IGNORED] = {"default-route-ignored", "Network",
        SEVERITY_WARNING, "A router does not install an advertised default route",
        "V.3-routes-follow-paths", "J7",
        "On JNOS, give the encap interface the router's address, or add the default route by "
        "hand",
        "A monitor cannot see whether either has been done."},
    [RULE_HIGH_AIRTIME] = {"high-airtime", "Network",
        SEVERITY_NOTE, "RSPF takes much of a slow channel",
        "IV.8-update-load", "C10",
        "On a slow channel, raise `rspf rrhtimer` and `rspf timer` in JNOS, or `hello` and `update` "
        "in rspfref",
        "10% or more at 1200 baud, without key-up time. A capture does not give the real speed."},
    [RULE_UNEXPECTED_NEXT_HOP] = {"unexpected-next-hop", "Prediction",
        SEVERITY_WARNING, "A router sent a datagram to another next hop than predicted",
        "I.2-longest-match", "D10, D11",
        "Look for a manual route, or a stale one, in that router's table: `route` in JNOS, "
        "`ip route` beside rspfref",
        "Any hop of a tie agrees, and a router's own pings straight to a neighbour do not "
        "count. A note unless flooding has settled and we are sure of its database."},
};

/* clang-format on */

static Rule packet_rule(RspfCheck check)
{
    const RspfCheckInfo *info = rspf_check_info(check);
    const Severity highest = check == RSPF_LAST_FLAG_MISSING ? SEVERITY_WARNING : info->severity;
    return (Rule){info->name,
                  "Packet",
                  highest,
                  info->summary,
                  packet_rules[check].requirement,
                  packet_rules[check].known,
                  packet_rules[check].advice,
                  packet_rules[check].details};
}

const Rule *rspf_rule(RuleId id)
{
    if (!rules[id].name) {
        rules[id] = packet_rule((RspfCheck)id);
    }
    return &rules[id];
}

RuleId rspf_rule_named(const char *name)
{
    RuleId id = 0;
    while (id < RULE_COUNT && strcmp(rspf_rule(id)->name, name) != 0) {
        id++;
    }
    return id;
}
