/* Whether a router's list of neighbours keeps up with reality (2.1 II.3, 2.2 II.3). */
#include "analyzer/protocols/rspf/rules/checks.h"
#include "analyzer/stations/port_silence.h"

enum {
    FLAPS = 3,
    UNTIMED_FRAMES = 10,
    LATELY_HELLOS = 8,
    FLAP_WINDOW_HELLOS = 40,
    FIRST_VERSION_THAT_PINGS = 22
};

typedef struct {
    EventCount losses;
    EventCount cost_changes;
    bool heard_listed; /* the router itself was heard to add the link */
} LinkRecord;

/* The silence that was last reported of a router. */
typedef struct {
    uint32_t since_frame;
    bool sure;
} SilenceRecord;

static Time end_of_silence(const Router *router, const Finding *finding)
{
    (void)finding;
    return router_status(router->network, router) == ROUTER_HEARD ? router->heard_since
                                                                  : STILL_HOLDS;
}

static Time when_listed_again(const Router *router, uint32_t neighbour)
{
    const Adjacency *adjacency = adjacency_find(router, neighbour);
    return !adjacency ? router->network->now : adjacency->listed ? adjacency->entered : STILL_HOLDS;
}

static Time end_of_loss(const Router *router, const Finding *finding)
{
    return when_listed_again(router, finding->other);
}

static Time end_of_deafness(const Router *router, const Finding *finding)
{
    const Router *deaf = router_find(router->network, finding->other);
    return deaf ? when_listed_again(deaf, router->address) : router->network->now;
}

static Time silence_of(const Audit *audit, const Router *router)
{
    return audit->network->now -
           MAX(router->last_heard, MAX(audit->listening_since, router_deaf_until(router)));
}

static bool is_silent(const Audit *audit, const Router *router)
{
    if (router_status(audit->network, router) != ROUTER_SILENT) {
        return false;
    }
    bool poorly_heard = false;
    FOR_EACH (const Port, port, router->ports) {
        poorly_heard |= port_is_poorly_heard(port);
    }
    return silence_of(audit, router) >
           (poorly_heard ? SILENT_HELLOS_IF_POORLY_HEARD : SILENT_HELLOS) *
               router_hello_period(audit->network, router);
}

/* Our not hearing a router proves nothing. Others must show that they do not hear it either: by
 * testing or dropping it, or by relaying no fresh bulletin of it. */
static unsigned witnesses_of_silence(const Audit *audit, const Router *router)
{
    const Network *network = audit->network;
    if (!is_silent(audit, router)) {
        return 0;
    }
    const Belief *own = own_belief(router);
    const bool relayed_since = own && own->time > router->last_heard;
    const Time period = router_update_period(network, router);
    const Time due = own ? MAX(own->time, audit->listening_since) + period : 0;
    const bool overdue = own && own->held.bulletin->horizon > 1 && network->now > due + period / 2;
    /* A neighbour that gave it up while it was alive has lost only their link. */
    const Time alive = relayed_since ? own->time : router->last_heard;
    unsigned witnesses = 0;
    FOR_EACH (const Node, node, router->nodes) {
        FOR_EACH (const Adjacency, listener, node->listeners) {
            const bool doubts_it = listener->state >= ADJACENCY_SUSPECT && listener->probed > alive;
            /* If we have not heard the witness since, it may be that one that we have lost. */
            const bool failed_to_relay =
                overdue && listener->listed && listener->router->last_heard > due;
            witnesses += router_status(network, listener->router) == ROUTER_HEARD &&
                         (failed_to_relay || (doubts_it && (overdue || !relayed_since)));
        }
    }
    return witnesses;
}

/* A router that has only just listed the neighbour, or come into earshot, has had no time to show
 * that it hears it. */
static bool lists_one_gone(const Audit *audit, const Adjacency *adjacency)
{
    const Network *network = audit->network;
    const Router *neighbour = adjacency->listed ? adjacency->neighbour->router : NULL;
    const Time since = MAX(MAX(adjacency->entered, adjacency->router->heard_since),
                           router_unwatched_until(adjacency->router));
    return neighbour && witnesses_of_silence(audit, neighbour) > 0 &&
           (since <= neighbour->last_heard ||
            network->now - since > router_update_period(network, neighbour) / 2 * 3);
}

void check_listed_neighbours(Audit *audit, const Announcement *announcement)
{
    const Bulletin *copy = announcement->copy;
    for (uint32_t i = 0; i < copy->count && announcement->first_sighting; i++) {
        const RspfEntry *entry = &copy->entries[i];
        const Adjacency *adjacency = entry->bits == IPV4_HOST_BITS && entry->cost != RSPF_COST_LOST
                                         ? adjacency_find(announcement->sender, entry->address)
                                         : NULL;
        if (adjacency && lists_one_gone(audit, adjacency)) {
            const Router *neighbour = adjacency->neighbour->router;
            Fault stale = fault_event(rspf_rule(RULE_SILENT_NEIGHBOUR_ADVERTISED), SEVERITY_WARNING,
                                      announcement->sender->address, entry->address,
                                      announcement->envelope->sent.frame, 0);
            stale.traits.other_silent = true;
            stale.since = MAX(neighbour->last_heard, adjacency->entered);
            report(audit, stale,
                   "still lists %s, which has been silent for %s, since frame %u; it should "
                   "withdraw the link soon after two of that router's hello intervals, which are "
                   "%s each",
                   name_of(audit, entry->address).text,
                   duration_text(silence_of(audit, neighbour)).text, neighbour->last_frame,
                   duration_text(router_hello_period(audit->network, neighbour)).text);
        }
    }
}

/* Each Prefix behind this neighbour that the router can be counted on to send there. */
static GArray *destinations_through(const Adjacency *adjacency)
{
    const uint32_t neighbour = adjacency->address;
    GArray *destinations = g_array_new(false, false, sizeof(Prefix));
    FOR_EACH_VALUE (const Route, route, believed_routes(adjacency->router)->routes) {
        if (route_is_installed(route) && route->next_hop == neighbour && route->hop_count == 1 &&
            route->prefix.address != neighbour) {
            g_array_append_val(destinations, route->prefix);
        }
    }
    return destinations;
}

/* A router that has just come into earshot may have started afresh, and never have had the link. */
static bool may_predate_restart(const Adjacency *adjacency, const LinkRecord *record)
{
    const Router *router = adjacency->router;
    const Network *network = router->network;
    return own_belief(router)->held.bulletin->subsequence == 0 &&
           network->now - router->heard_since <= router_hello_period(network, router) &&
           (!record->heard_listed || adjacency->entered < router->heard_since);
}

/* A router that has just started lists its neighbours one by one. If the monitor missed that start,
 * or its last list before, a relayed list can make that look like a loss. */
static bool may_be_starting(const Router *router, bool first_hand)
{
    const Network *network = router->network;
    const Time lately = network->now - router_hello_period(network, router);
    const Time outage = router_unwatched_until(router);
    return outage > 0 && (router->restarts.time > lately || (!first_hand && outage > lately));
}

/* It gave up a neighbour that had answered its last tests, and that has no doubt of it. One
 * answer may simply have been lost. */
static void check_deafness(Audit *audit, const Adjacency *adjacency, uint32_t frame)
{
    const Network *network = audit->network;
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    const Adjacency *back = adjacency_to_router(neighbour, router);
    if (adjacency->answers < 2 ||
        adjacency->answered < MAX(adjacency->probed, adjacency->confirmed) ||
        network->now - adjacency->answered > router_suspect_time(network, router) + SLOWEST_TEST ||
        !back || !back->listed || back->state != ADJACENCY_GOOD ||
        router_was_missed_since(router, adjacency->frame)) {
        return;
    }
    Fault deaf = fault_event(rspf_rule(RULE_ONE_WAY_LINK), SEVERITY_WARNING, neighbour->address,
                             router->address, frame, 0);
    deaf.end_of = end_of_deafness;
    deaf.since = adjacency->probed;
    report(audit, deaf,
           "answered the pings of %s, which dropped it all the same, and so cannot have heard the "
           "answers",
           name_of(audit, router->address).text);
}

static void check_flapping(Audit *audit, const Adjacency *adjacency, EventCount *losses,
                           uint32_t frame)
{
    const Network *network = audit->network;
    const Time window =
        FLAP_WINDOW_HELLOS * router_hello_period(network, adjacency->neighbour->router);
    if (count_within(audit, losses, window) >= FLAPS) {
        report(audit,
               fault_event(rspf_rule(RULE_LINK_FLAPPING), SEVERITY_WARNING,
                           adjacency->router->address, adjacency->address, losses->frame, frame),
               "lost its link to %s %u times in %s, and each time all routes over it changed",
               name_of(audit, adjacency->address).text, losses->count,
               duration_text(network->now - losses->time).text);
    }
}

/* Without timestamps no timer runs, so the neighbour is taken for gone once the routers have sent
 * ten frames each since its last. */
static bool is_on_the_air(const Network *network, const Router *neighbour)
{
    return router_status(network, neighbour) == ROUTER_HEARD &&
           (network->timed ||
            network->frame - neighbour->last_frame <= UNTIMED_FRAMES * network->routers->len);
}

static void check_lost_link(Audit *audit, const Adjacency *adjacency, uint32_t frame)
{
    const Network *network = audit->network;
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    const uint32_t address = adjacency->address;
    LinkRecord *record = RECORD(LinkRecord, audit, RECORD_LINK, router->address, address);
    const bool first_hand = own_belief(router)->held.evidence == EVIDENCE_PROVEN &&
                            !may_predate_restart(adjacency, record);
    const bool on_the_air = is_on_the_air(network, neighbour);
    const bool tested = adjacency->state == ADJACENCY_SUSPECT;
    if (!tested && may_be_starting(router, first_hand)) {
        return;
    }
    Fault lost =
        fault_event(rspf_rule(RULE_LINK_LOST), first_hand ? SEVERITY_WARNING : SEVERITY_NOTE,
                    router->address, address, frame, 0);
    lost.end_of = end_of_loss;
    lost.traits.other_silent = !on_the_air;
    report(audit, lost, "dropped its link to %s%s%s", name_of(audit, address).text,
           tested ? " after pinging it in vain" : "",
           on_the_air ? ", though that router is still on the air" : "");
    if (tested && on_the_air && first_hand && !dialect_of(router)->reroutes_before_bad_news &&
        network->now - adjacency->probed > SLOWEST_TEST / 2) {
        report(audit,
               fault_event(&rule_black_hole, SEVERITY_ERROR, router->address, address,
                           adjacency->frame, frame),
               "went on routing over its dead link to %s for %s after its last unanswered ping, "
               "and only then told the other routers",
               name_of(audit, address).text, duration_text(network->now - adjacency->probed).text);
    }
    if (first_hand && on_the_air) {
        check_deafness(audit, adjacency, frame);
    }
    if (first_hand) {
        check_flapping(audit, adjacency, &record->losses, frame);
    }
}

static void check_cost_change(Audit *audit, const Adjacency *adjacency, uint8_t cost,
                              uint32_t frame)
{
    const Router *router = adjacency->router;
    const uint32_t address = adjacency->address;
    EventCount *changes =
        &RECORD(LinkRecord, audit, RECORD_LINK, router->address, address)->cost_changes;
    if (count_within(audit, changes,
                     FLAP_WINDOW_HELLOS * router_hello_period(audit->network, router)) >= 2) {
        report(audit,
               fault_event(rspf_rule(RULE_COST_UNSTABLE), SEVERITY_NOTE, router->address, address,
                           changes->frame, frame),
               "changed its cost for %s %u times in %s, lately from %u to %u, though a cost "
               "should seldom change",
               name_of(audit, address).text, changes->count,
               duration_text(audit->network->now - changes->time).text, adjacency->cost, cost);
    }
}

static void check_new_link(Audit *audit, const Adjacency *adjacency, uint32_t frame)
{
    const Router *router = adjacency->router;
    const uint32_t address = adjacency->address;
    RECORD(LinkRecord, audit, RECORD_LINK, router->address, address)->heard_listed =
        own_belief(router)->held.evidence == EVIDENCE_PROVEN;
    if (rspf_of(router)->version >= FIRST_VERSION_THAT_PINGS &&
        adjacency_state(audit->network, adjacency) == ADJACENCY_TENTATIVE &&
        adjacency_neighbour_port(adjacency)) {
        report_if_covered(audit,
                          fault_event(rspf_rule(RULE_ADVERTISED_BEFORE_PING), SEVERITY_WARNING,
                                      router->address, address, frame, 0),
                          (CoverageNeed){address, false, adjacency->frame, audit->network->now},
                          IF_UNSURE_DROP, NULL,
                          "listed %s before its test of frame %u was answered, though it should "
                          "wait for the answer",
                          name_of(audit, address).text, adjacency->frame);
    }
}

void check_link(Audit *audit, const Adjacency *adjacency, uint8_t cost, uint32_t frame)
{
    if (!adjacency->neighbour->router) {
        return; /* end nodes come and go */
    }
    if (cost == RSPF_COST_LOST) {
        check_lost_link(audit, adjacency, frame);
    } else if (adjacency->listed) {
        check_cost_change(audit, adjacency, cost, frame);
    } else {
        check_new_link(audit, adjacency, frame);
    }
}

/* We may not have recognised all of a router's addresses yet, but its lists would be alike. */
static bool lists_an_alias_of(const Audit *audit, const Bulletin *list, const Router *router)
{
    for (uint32_t i = 0; i < list->count; i++) {
        const Router *listed = router_find(audit->network, list->entries[i].address);
        if (listed && own_belief(listed) &&
            own_belief(listed)->held.bulletin->links_hash ==
                own_belief(router)->held.bulletin->links_hash &&
            callsign_same_holder(listed->callsign, router->callsign)) {
            return true;
        }
    }
    return false;
}

/* It lists the neighbour, or has lately pinged it or relayed what it sent, and not dropped it
 * since. */
static bool hears_at_times(const Adjacency *adjacency)
{
    if (!adjacency) {
        return false;
    }
    const Network *network = adjacency->router->network;
    return adjacency->listed ||
           (adjacency->state != ADJACENCY_LOST &&
            network->now - adjacency->confirmed <=
                LATELY_HELLOS * router_hello_period(network, adjacency->router));
}

/* V.2 uses a link with no look at its reverse, so traffic goes down it all the same. */
static void review_listed_one_way(Audit *audit, const Adjacency *adjacency, Time grace)
{
    const Belief *ours = own_belief(adjacency->router);
    const Router *neighbour = adjacency->neighbour->router;
    const Belief *theirs = own_belief(neighbour);
    const Adjacency *back = adjacency_to_router(adjacency->neighbour->router, adjacency->router);
    if (!ours || !theirs || theirs->held.partial || theirs->held.bulletin->subsequence > 0 ||
        (back && back->listed)) {
        return;
    }
    /* While we did not hear the router, it may have dropped the link and listed it afresh. */
    const Time listed = MAX(MAX(adjacency->entered, adjacency->router->heard_since),
                            router_unwatched_until(adjacency->router));
    const Time since = MAX(MAX(listed, neighbour->restarts.time), back ? back->entered : 0);
    if (MIN(ours->time, theirs->time) - since > grace &&
        !lists_an_alias_of(audit, theirs->held.bulletin, adjacency->router)) {
        const bool sure = theirs->held.evidence == EVIDENCE_PROVEN;
        Fault one_way = fault_state(
            rspf_rule(RULE_ONE_WAY_LINK), sure ? SEVERITY_WARNING : SEVERITY_NOTE,
            adjacency->router->address, adjacency->address, ours->held.frame, theirs->held.frame);
        one_way.traits.intermittent = hears_at_times(back);
        report(audit, one_way,
               "lists %s as a neighbour, but that router does not list it in turn%s",
               name_of(audit, adjacency->address).text,
               sure ? "" : "; but we have only a relay of that router's bulletin");
    }
}

static void review_adjacency(Audit *audit, const Adjacency *adjacency)
{
    const Network *network = audit->network;
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    const uint32_t address = adjacency->address;
    const Time grace = MAX(2 * router_hello_period(network, neighbour), SLOWEST_TEST);
    g_autoptr(GArray) lost =
        lists_one_gone(audit, adjacency) ? destinations_through(adjacency) : NULL;
    if (lost && lost->len > 0) {
        Fault hole = fault_state(&rule_black_hole, SEVERITY_ERROR, router->address, address,
                                 own_belief(router)->held.frame, 0);
        hole.destinations = lost;
        hole.traits.other_silent = true;
        hole.since = MAX(neighbour->last_heard, adjacency->entered);
        report(audit, hole,
               "still sends traffic for %s to %s, which has been silent since frame %u, so that "
               "traffic is lost",
               prefix_text(g_array_index(lost, Prefix, 0)).text, name_of(audit, address).text,
               neighbour->last_frame);
    } else if (adjacency->listed) {
        review_listed_one_way(audit, adjacency, grace);
    } else if (adjacency_state(network, adjacency) == ADJACENCY_TENTATIVE &&
               adjacency->probed - adjacency->entered > grace && own_belief(router) &&
               own_belief(router)->time - adjacency->entered > grace) {
        const Adjacency *back = adjacency_to_router(neighbour, router);
        const bool heard_back = hears_at_times(back);
        const Severity harm = heard_back ? SEVERITY_WARNING : SEVERITY_ERROR;
        Fault one_way = fault_state(rspf_rule(RULE_ONE_WAY_LINK),
                                    dialect_of(router)->routes_to_tentative ? harm : SEVERITY_NOTE,
                                    router->address, address, adjacency->frame, 0);
        one_way.traits.intermittent = heard_back;
        report(audit, one_way, "hears %s but has had no answer from it for %s%s",
               name_of(audit, address).text,
               duration_text(adjacency->probed - adjacency->entered).text,
               dialect_of(router)->routes_to_tentative ? ", and routes to it directly all the same"
                                                       : "");
    }
}

/* One neighbour may be the monitor's own station, so that only the link between them is cut. */
static void review_silence(Audit *audit, const Router *router)
{
    static const char *const grounds[] = {
        "its bulletins are still relayed, so only the monitor has lost it",
        "it is down, or cut off from the one neighbour that we hear",
        "its neighbours have nothing new from it either",
    };
    const unsigned witnesses = MIN(witnesses_of_silence(audit, router), 2U);
    const bool only_to_us =
        own_belief(router) &&
        own_belief(router)->time >
            router->last_heard + 2 * router_update_period(audit->network, router);
    const bool sure = witnesses == 2;
    /* Neighbours notice one after the other, so the first gets time to be joined by a second. */
    const bool may_yet_be_sure =
        witnesses == 1 &&
        silence_of(audit, router) <
            2 * SILENT_HELLOS_IF_POORLY_HEARD * router_hello_period(audit->network, router);
    SilenceRecord *reported = RECORD(SilenceRecord, audit, RECORD_SILENCE, router->address, 0);
    if ((witnesses > 0 || only_to_us) && !may_yet_be_sure &&
        (reported->since_frame != router->last_frame || (sure && !reported->sure))) {
        *reported = (SilenceRecord){router->last_frame, sure};
        Fault silent =
            fault_event(rspf_rule(RULE_ROUTER_SILENT), sure ? SEVERITY_WARNING : SEVERITY_NOTE,
                        router->address, 0, router->last_frame, 0);
        silent.end_of = end_of_silence;
        silent.since = router->last_heard;
        report(audit, silent, "fell silent, though it used to send a hello every %s; %s",
               duration_text(router_hello_period(audit->network, router)).text, grounds[witnesses]);
    }
}

static Time end_of_port_silence(const Router *router, const Finding *finding)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port->address == finding->other && port_fell_silent(port)) {
            return STILL_HOLDS;
        }
    }
    return router->network->now;
}

static void review_ports(Audit *audit, const Router *router)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port_fell_silent(port)) {
            Fault silent = fault_state(rspf_rule(RULE_PORT_SILENT), SEVERITY_WARNING,
                                       router->address, port->address, port->last_frame, 0);
            silent.end_of = end_of_port_silence;
            silent.since = port->last_heard;
            report(audit, silent,
                   "fell silent on %s, where it used to send a hello every %s; it is still heard "
                   "on another "
                   "port, and other routers are still heard on this one",
                   port->channel->name, duration_text(port->hello_interval.period).text);
        }
    }
}

void review_adjacencies(Audit *audit)
{
    const Network *network = audit->network;
    FOR_EACH (const Router, router, network->routers) {
        if (is_silent(audit, router)) {
            review_silence(audit, router);
        }
        if (router_status(network, router) != ROUTER_HEARD) {
            continue;
        }
        review_ports(audit, router);
        FOR_EACH (const Adjacency, adjacency, router->adjacencies) {
            if (adjacency->neighbour->router) {
                review_adjacency(audit, adjacency);
                review_link(audit, adjacency);
            }
        }
    }
}
