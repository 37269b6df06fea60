#include "analyzer/protocols/rspf/rules/rules.h"

#include "analyzer/protocols/rspf/rules/checks.h"
#include "analyzer/stations/router.h"

/* How long flooding takes where each router relays at once. */
static const Time prompt_flooding = 60 * SECOND;

enum {
    MOST_SLOW_HOPS = 8
};

static void on_frame(Audit *audit, const Packet *packet, const Port *transmitter,
                     const Port *rspf_port)
{
    if (rspf_message(packet) && packet->content == TRAFFIC_ROUTING) {
        check_sender(audit, packet, rspf_port);
    } else if (transmitter) {
        check_forwarding(audit, packet, transmitter);
    }
}

static void on_envelope(Audit *audit, const Port *port, const Envelope *envelope,
                        const Receivers *receivers)
{
    if (g_hash_table_size(rspf_audit(audit)->records) > LIMIT_RULE_RECORDS) {
        g_hash_table_remove_all(rspf_audit(audit)->records);
    }
    check_receivers(audit, port, envelope, receivers);
    check_fragmented(audit, port, envelope);
}

static void on_bulletin(Audit *audit, const Announcement *announcement)
{
    /* The numbers and lists of two routers are mixed up, and address-conflict says why. */
    if (node_is_shared(audit->network, announcement->origin->node)) {
        return;
    }
    if (announcement->own) {
        check_own_bulletin(audit, announcement);
        check_listed_neighbours(audit, announcement);
    } else {
        check_relay(audit, announcement);
    }
    check_flooding(audit, announcement);
}

static void list_rules(GPtrArray *rules)
{
    for (RuleId id = 0; id < RULE_COUNT; id++) {
        g_ptr_array_add(rules, without_const(rspf_rule(id)));
    }
}

static void start(Audit *audit)
{
    const RspfAudit rspf = {.observer = {audit, on_frame, check_problems, on_envelope, on_bulletin,
                                         check_poll, check_restart, check_link, check_false_claim},
                            .records = records_new(),
                            .pending_faults = g_ptr_array_new_with_free_func(pending_fault_free)};
    audit->states[PROTOCOL_RSPF] = g_memdup2(&rspf, sizeof rspf);
    rspf_network(audit->network)->observer = &rspf_audit(audit)->observer;
}

static void stop(Audit *audit)
{
    RspfAudit *rspf = rspf_audit(audit);
    rspf_network(audit->network)->observer = NULL;
    g_hash_table_unref(rspf->records);
    g_ptr_array_unref(rspf->pending_faults);
    g_free(rspf);
}

static void review_links(Audit *audit)
{
    review_adjacencies(audit);
    review_channels(audit);
}

static void review(Audit *audit)
{
    static void (*const reviews[])(Audit *) = {[REVIEW_NONE] = review_pending_faults,
                                               [REVIEW_LINKS] = review_links,
                                               [REVIEW_DATABASES] = review_databases,
                                               [REVIEW_TABLES] = review_tables,
                                               [REVIEW_PATHS] = review_horizons};
    reviews[audit->reviewing](audit);
}

static void forget(Audit *audit, Time before)
{
    records_forget(rspf_audit(audit)->records, before);
}

/* Each router that relays only with its periodic update can hold a change up for one period. */
static Time settling_time(const Network *network)
{
    Time time = prompt_flooding;
    unsigned slow_hops = 0;
    FOR_EACH (const Router, router, network->routers) {
        if (!dialect_of(router)->relays_at_once && slow_hops++ < MOST_SLOW_HOPS) {
            time += router_update_period(network, router);
        }
    }
    return slow_hops > 0 ? time - prompt_flooding : time;
}

const ProtocolRules rspf_rules = {
    .list = list_rules,
    .start = start,
    .stop = stop,
    .review = review,
    .forget = forget,
    .settling_time = settling_time,
    .knows_routes = coverage_knows_database,
    .link_loss = link_loss_over,
};
