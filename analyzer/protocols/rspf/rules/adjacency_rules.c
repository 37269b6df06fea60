/* Whether a router's list of neighbours keeps up with reality (2.1 II.3, 2.2 II.3). */
#include "analyzer/protocols/rspf/rules/checks.h"
#include "analyzer/stations/port_silence.h"

enum {
    FLAPS = 3,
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

static bool is_still_unheard(const Router *router, const Finding *finding)
{
    (void)finding;
    return router_status(router->network, router) != ROUTER_HEARD;
}

static bool is_still_unlisted(const Router *router, const Finding *finding)
{
    const Adjacency *adjacency = adjacency_find(router, finding->other);
    return adjacency && !adjacency->listed;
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
            report(audit,
                   fault_event(rspf_rule(RULE_SILENT_NEIGHBOUR_ADVERTISED), SEVERITY_WARNING,
                               announcement->sender->address, entry->address,
                               announcement->envelope->sent.frame, 0),
                   "still lists %s, silent for %s since frame %u, expected bad news soon after two "
                   "of its hello intervals (%s each)",
                   name_of(audit, entry->address).text,
                   duration_text(silence_of(audit, neighbour)).text, neighbour->last_frame,
                   duration_text(router_hello_period(audit->network, neighbour)).text);
        }
    }
}

/* A destination behind this neighbour that the router can be counted on to send there. */
static const Route *route_through(const Adjacency *adjacency)
{
    const uint32_t neighbour = adjacency->address;
    FOR_EACH_VALUE (const Route, route, believed_routes(adjacency->router)->routes) {
        if (route_is_installed(route) && route->next_hop == neighbour && route->hop_count == 1 &&
            route->prefix.address != neighbour) {
            return route;
        }
    }
    return NULL;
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

static void check_lost_link(Audit *audit, const Adjacency *adjacency, uint32_t frame)
{
    const Network *network = audit->network;
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    const uint32_t address = adjacency->address;
    LinkRecord *record = RECORD(LinkRecord, audit, RECORD_LINK, router->address, address);
    const bool first_hand = own_belief(router)->held.evidence == EVIDENCE_PROVEN &&
                            !may_predate_restart(adjacency, record);
    const bool on_the_air = router_status(network, neighbour) == ROUTER_HEARD;
    const bool tested = adjacency->state == ADJACENCY_SUSPECT;
    if (!tested && may_be_starting(router, first_hand)) {
        return;
    }
    Fault lost =
        fault_event(rspf_rule(RULE_LINK_LOST), first_hand ? SEVERITY_WARNING : SEVERITY_NOTE,
                    router->address, address, frame, 0);
    lost.still_holds = is_still_unlisted;
    report(audit, lost, "dropped its link to %s%s%s", name_of(audit, address).text,
           tested ? " after pinging it in vain" : "",
           on_the_air ? ", though that router is still on the air" : "");
    if (tested && on_the_air && first_hand && !dialect_of(router)->reroutes_before_bad_news &&
        network->now - adjacency->probed > SLOWEST_TEST / 2) {
        report(audit,
               fault_event(&rule_black_hole, SEVERITY_ERROR, router->address, address,
                           adjacency->frame, frame),
               "went on routing over its dead link to %s for %s after its last unanswered ping, "
               "expected prompt bad news",
               name_of(audit, address).text, duration_text(network->now - adjacency->probed).text);
    }
    EventCount *losses = &record->losses;
    if (first_hand &&
        count_within(audit, losses, FLAP_WINDOW_HELLOS * router_hello_period(network, neighbour)) >=
            FLAPS) {
        report(audit,
               fault_event(rspf_rule(RULE_LINK_FLAPPING), SEVERITY_WARNING, router->address,
                           address, losses->frame, frame),
               "lost its link to %s %u times in %s, expected it to stay up or down",
               name_of(audit, address).text, losses->count,
               duration_text(network->now - losses->time).text);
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
               "changed its cost for %s %u times in %s, lately from %u to %u, expected it to be "
               "adjusted sparingly",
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
                          "listed %s before its test of frame %u was answered, expected it to wait",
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
        report(audit,
               fault_state(rspf_rule(RULE_ONE_WAY_LINK), sure ? SEVERITY_WARNING : SEVERITY_NOTE,
                           adjacency->router->address, adjacency->address, ours->held.frame,
                           theirs->held.frame),
               "lists %s, which does not list it, expected both ends to report the link%s",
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
    const Route *route = lists_one_gone(audit, adjacency) ? route_through(adjacency) : NULL;
    if (route) {
        report(audit,
               fault_state(&rule_black_hole, SEVERITY_ERROR, router->address, address,
                           own_belief(router)->held.frame, 0),
               "sends traffic for %s to %s, which has been silent since frame %u, expected another "
               "path or none",
               prefix_text(route->prefix).text, name_of(audit, address).text,
               neighbour->last_frame);
    } else if (adjacency->listed) {
        review_listed_one_way(audit, adjacency, grace);
    } else if (adjacency_state(network, adjacency) == ADJACENCY_TENTATIVE &&
               adjacency->probed - adjacency->entered > grace && own_belief(router) &&
               own_belief(router)->time - adjacency->entered > grace) {
        /* A neighbour that lists the router does hear it at times. */
        const Adjacency *back = adjacency_to_router(neighbour, router);
        const Severity harm = back && back->listed ? SEVERITY_WARNING : SEVERITY_ERROR;
        report(audit,
               fault_state(rspf_rule(RULE_ONE_WAY_LINK),
                           dialect_of(router)->routes_to_tentative ? harm : SEVERITY_NOTE,
                           router->address, address, adjacency->frame, 0),
               "hears %s but has had no answer from it for %s%s", name_of(audit, address).text,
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
        silent.still_holds = is_still_unheard;
        silent.since = router->last_heard;
        report(audit, silent, "fell silent, expected a hello every %s; %s",
               duration_text(router_hello_period(audit->network, router)).text, grounds[witnesses]);
    }
}

static bool has_silent_port(const Router *router, const Finding *finding)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port->address == finding->other && port_fell_silent(port)) {
            return true;
        }
    }
    return false;
}

static void review_ports(Audit *audit, const Router *router)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port_fell_silent(port)) {
            Fault silent = fault_state(rspf_rule(RULE_PORT_SILENT), SEVERITY_WARNING,
                                       router->address, port->address, port->last_frame, 0);
            silent.still_holds = has_silent_port;
            silent.since = port->last_heard;
            report(audit, silent,
                   "fell silent on %s, expected a hello every %s; it is still heard on another "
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
