/* Hands each event to the rules that it concerns, and runs the reviews as time passes. */
#include "analyzer/protocols/rspf/rules/rules.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/inference/state.h"
#include "analyzer/stations/liveness.h"

/* How long flooding takes where each router relays at once. */
static const Time prompt_flooding = 60 * SECOND;

enum {
    MOST_SLOW_HOPS = 8
};

typedef struct {
    uint32_t key[3];
    Time used;
    Tally tally;
} TallyEntry;

DEFINE_KEY_FUNCTIONS(uint32_t[3])

Tally *tally_for(Audit *audit, RuleId rule, uint32_t router, uint32_t other)
{
    const TallyEntry key = {.key = {rule, router, other}};
    TallyEntry *entry = g_hash_table_lookup(audit->tallies, &key);
    if (!entry) {
        entry = g_memdup2(&key, sizeof key);
        g_hash_table_add(audit->tallies, entry);
    }
    entry->used = audit->network->now;
    return &entry->tally;
}

uint32_t tally_within(const Audit *audit, Tally *tally, Time window)
{
    if (tally->count == 0 || audit->network->now - tally->time > window) {
        *tally = (Tally){.frame = audit->network->frame, .time = audit->network->now};
    }
    return ++tally->count;
}

void report(Audit *audit, Fault fault, const char *format, ...)
{
    Finding *finding =
        findings_count(audit->findings, fault.rule, fault.severity, fault.router, fault.other);
    if (!finding) {
        return;
    }
    if (!finding->active) { /* one that comes back starts afresh */
        finding->count = 1;
        finding->frame_count = 0;
    }
    if (finding->active && fault.lasting) {
        finding->count--;
    } else {
        finding_add_frame(finding, fault.frames[0]);
        finding_add_frame(finding, fault.frames[1]);
    }
    finding->latest = audit->network->now;
    finding->review = fault.lasting ? audit->reviewing : REVIEW_NONE;
    if (finding->active) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_free(finding->message);
    finding->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    finding->active = true;
    if (audit->watcher) {
        audit->watcher(audit->watcher_context, finding);
    }
}

NameText name_of(const Audit *audit, uint32_t address)
{
    return network_name_of(audit->network, address);
}

NameText number_of(const Bulletin *bulletin)
{
    NameText number;
    g_snprintf(number.text, sizeof number.text, bulletin->subsequence > 0 ? "#%u.%u" : "#%u",
               bulletin->sequence, bulletin->subsequence);
    return number;
}

static void on_frame(void *audit, const Packet *packet, const Port *transmitter,
                     const Port *rspf_port)
{
    if (rspf_port) {
        check_sender(audit, packet, rspf_port);
    } else if (transmitter) {
        check_forwarding(audit, packet, transmitter);
    }
}

static void on_envelope(void *audit, const Port *port, const Envelope *envelope,
                        const GPtrArray *receivers)
{
    check_receivers(audit, port, envelope, receivers);
    check_fragmented(audit, port, envelope);
}

static void on_bulletin(void *audit, const Announcement *announcement)
{
    if (announcement->origin->router == announcement->sender) {
        check_own_bulletin(audit, announcement);
        check_listed_neighbours(audit, announcement);
    } else {
        check_relay(audit, announcement);
    }
    check_flooding(audit, announcement);
}

static void on_poll(void *audit, const Announcement *announcement)
{
    check_poll(audit, announcement);
}

static void on_restart(void *audit, const Router *router)
{
    check_restart(audit, router);
}

static void on_link(void *audit, const Adjacency *adjacency, uint8_t cost, uint32_t frame)
{
    check_link(audit, adjacency, cost, frame);
}

Audit *audit_new(Network *network)
{
    Audit *audit = g_new0(Audit, 1);
    audit->network = network;
    audit->observer =
        (RspfObserver){audit, on_frame, on_envelope, on_bulletin, on_poll, on_restart, on_link};
    audit->findings = findings_new();
    audit->tallies = g_hash_table_new_full(hash_key, keys_equal, g_free, NULL);
    audit->doubts = g_ptr_array_new_with_free_func(doubt_free);
    audit->route_cache = g_hash_table_new_full(NULL, NULL, NULL, cached_routes_free);
    rspf_network(network)->observer = &audit->observer;
    return audit;
}

void audit_free(Audit *audit)
{
    rspf_network(audit->network)->observer = NULL;
    findings_free(audit->findings);
    g_hash_table_unref(audit->tallies);
    g_ptr_array_unref(audit->doubts);
    g_hash_table_unref(audit->route_cache);
    g_free(audit);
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

bool network_is_settled(Audit *audit)
{
    const Network *network = audit->network;
    if (audit->settled_changes != network->changes) {
        audit->settled_changes = network->changes;
        audit->settled_at = network->changed + settling_time(network);
    }
    return network->timed && network->now > MAX(audit->settled_at, audit->listening_since);
}

/* Routes are the dearest review, so they get one when a change has settled, and few otherwise. */
static void review(Audit *audit, bool final)
{
    const Network *network = audit->network;
    const Time update_period = network_update_period(network);
    audit->last_review = network->now;
    if (g_hash_table_size(audit->tallies) > LIMIT_TALLIES) {
        g_hash_table_remove_all(audit->tallies);
    }
    review_doubts(audit, final);
    clear_findings(audit, REVIEW_NONE);
    audit->reviewing = REVIEW_LINKS;
    review_adjacencies(audit);
    review_channels(audit);
    clear_findings(audit, REVIEW_LINKS);
    if (final || network->now - audit->last_database_review >= update_period) {
        audit->last_database_review = network->now;
        audit->reviewing = REVIEW_DATABASES;
        review_databases(audit);
        clear_findings(audit, REVIEW_DATABASES);
    }
    audit->settled_changes = network->changes - 1; /* the timers may be better known by now */
    const bool settled = network_is_settled(audit);
    const bool changed = audit->reviewed_changes != network->changes;
    /* By then, every router's hello has said whether we heard all of that flooding. */
    const bool vouched =
        settled && network->now - audit->settled_at > network_hello_period(network) / 4 * 5;
    if (final ||
        (changed && (vouched || network->now - audit->last_route_review >= update_period))) {
        audit->last_route_review = network->now;
        audit->reviewed_changes = vouched ? network->changes : audit->reviewed_changes;
        audit->reviewing = REVIEW_TABLES;
        review_routes(audit, settled);
        clear_findings(audit, REVIEW_TABLES);
        if (vouched) {
            clear_findings(audit, REVIEW_PATHS);
        }
    }
    audit->reviewing = REVIEW_NONE;
}

/* If nobody at all was heard for that long, it was the monitor that was away. */
static bool was_away(const Audit *audit)
{
    return ABS(audit->network->now - audit->latest_frame) >
           2 * network_hello_period(audit->network);
}

static bool review_is_due(const Audit *audit)
{
    const Network *network = audit->network;
    return network->now - audit->last_review >= MAX(network_hello_period(network) / 2, SECOND) ||
           g_hash_table_size(audit->tallies) > LIMIT_TALLIES;
}

void audit_advance(Audit *audit)
{
    if (was_away(audit)) {
        audit->listening_since = audit->network->now;
    }
    if (review_is_due(audit)) {
        review(audit, false);
    }
}

void audit_add_packet(Audit *audit, const Packet *packet)
{
    const Network *network = audit->network;
    if (packet->protocol && packet->copy == COPY_ORIGINAL) {
        check_problems(audit, &rspf_message(packet)->problems, packet->ip.source, NULL,
                       packet->frame->number);
    }
    if (packet->protocol && rspf_message(packet)->envelope) {
        audit_add_envelope(audit, rspf_message(packet)->envelope);
    }
    if (was_away(audit) || packet->frame->number == 1) {
        audit->listening_since = audit->last_review = network->now;
        audit->last_database_review = audit->last_route_review = network->now;
    }
    audit->latest_frame = network->now;
    if (review_is_due(audit)) {
        review(audit, false);
    }
}

void audit_add_envelope(Audit *audit, const Envelope *envelope)
{
    check_problems(audit, &envelope->problems, envelope->sent.source, envelope,
                   envelope->sent.frame);
}

void audit_finish(Audit *audit)
{
    review(audit, true);
}

void audit_watch(Audit *audit, FindingHandler *handler, void *context)
{
    audit->watcher = handler;
    audit->watcher_context = context;
}

void audit_forget(Audit *audit, Time before)
{
    findings_forget(audit->findings, before);
    g_hash_table_remove_all(audit->route_cache);
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, audit->tallies);
    for (void *key; g_hash_table_iter_next(&iterator, &key, NULL);) {
        const TallyEntry *entry = key;
        if (entry->used < before) {
            g_hash_table_iter_remove(&iterator);
        }
    }
}

const Findings *audit_findings(const Audit *audit)
{
    return audit->findings;
}

Forwarding audit_forwarding(const Audit *audit)
{
    return audit->forwarding;
}
