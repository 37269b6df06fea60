/* Runs the reviews as time passes. */
#include "analyzer/audit/audit.h"

#include "analyzer/audit/clearing.h"
#include "analyzer/audit/loops.h"
#include "analyzer/audit/view_rules.h"
#include "analyzer/base/auto_new.h"
#include "analyzer/stations/liveness.h"

Audit *audit_new(Network *network)
{
    Audit *audit = g_new0(Audit, 1);
    audit->network = network;
    audit->findings = findings_new(network->protocols);
    FOR_EACH_PROTOCOL (id) {
        network->protocols[id]->rules->start(audit);
    }
    return audit;
}

void audit_free(Audit *audit)
{
    FOR_EACH_PROTOCOL (id) {
        audit->network->protocols[id]->rules->stop(audit);
    }
    findings_free(audit->findings);
    g_free(audit);
}

static void run_rules(Audit *audit, Review review)
{
    audit->reviewing = review;
    if (review == REVIEW_TABLES) {
        review_partitions(audit);
    } else if (review == REVIEW_PATHS) {
        review_paths(audit);
    }
    FOR_EACH_PROTOCOL (id) {
        audit->network->protocols[id]->rules->review(audit);
    }
    audit->reviewing = REVIEW_NONE;
}

static void review_routes(Audit *audit, bool settled)
{
    g_autoptr(View) view = view_new_observed(audit->network);
    g_autofree bool *known = AUTO_NEW(bool, view->routers->len);
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        known[router->place] =
            settled && router->router->protocol->rules->knows_routes(audit, router->router);
    }
    audit->view = view;
    audit->known = known;
    run_rules(audit, REVIEW_TABLES);
    if (settled) {
        run_rules(audit, REVIEW_PATHS);
    }
    audit->view = NULL;
    audit->known = NULL;
}

/* Reviewing routes is costly, so it waits until a change has settled or an update period passed. */
static void review_routes_if_due(Audit *audit)
{
    const Network *network = audit->network;
    audit->settled_changes = network->changes - 1; /* the timers may be better known by now */
    const bool settled = network_is_settled(audit);
    const bool changed = audit->reviewed_changes != network->changes;
    const bool overdue = network->now - audit->last_route_review >= network_update_period(network);
    /* By then, every router's hello has said whether we heard all of that flooding. */
    const bool confirmed =
        settled && network->now - audit->settled_at > network_hello_period(network) / 4 * 5;
    if (!audit->final && !(changed && (confirmed || overdue))) {
        return;
    }
    audit->last_route_review = network->now;
    review_routes(audit, settled);
    clear_findings(audit, REVIEW_TABLES);
    if (confirmed) {
        audit->reviewed_changes = network->changes;
        clear_findings(audit, REVIEW_PATHS);
    }
}

static void review(Audit *audit, bool final)
{
    const Network *network = audit->network;
    const bool databases_due =
        final || network->now - audit->last_database_review >= network_update_period(network);
    audit->final = final;
    audit->last_review = network->now;
    audit->last_database_review = databases_due ? network->now : audit->last_database_review;
    for (Review stage = REVIEW_NONE; stage <= (databases_due ? REVIEW_DATABASES : REVIEW_LINKS);
         stage++) {
        run_rules(audit, stage);
        clear_findings(audit, stage);
    }
    review_routes_if_due(audit);
}

/* If nobody at all was heard for that long, it was the monitor that was away. */
static bool was_away(const Audit *audit)
{
    const Network *network = audit->network;
    return network->absent_until > audit->listening_since ||
           ABS(network->now - audit->latest_frame) > 2 * network_hello_period(network);
}

static bool review_is_due(const Audit *audit)
{
    const Network *network = audit->network;
    return network->now - audit->last_review >= MAX(network_hello_period(network) / 2, SECOND);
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
    if (was_away(audit) || packet->frame->number == 1) {
        audit->listening_since = audit->last_review = network->now;
        audit->last_database_review = audit->last_route_review = network->now;
    }
    audit->latest_frame = network->now;
    check_for_loop(audit);
    if (review_is_due(audit)) {
        review(audit, false);
    }
}

void audit_report_from_now(Audit *audit, Time stamped_time)
{
    audit->reports_from = audit->network->timed ? stamped_time : 0;
    retire_past_findings(audit);
}

void audit_finish(Audit *audit)
{
    review(audit, true);
    if (audit->reports_from > 0) {
        retire_findings_ended_by(audit, audit->reports_from);
    }
}

void audit_watch(Audit *audit, FindingHandler *handler, void *context)
{
    audit->watcher = handler;
    audit->watcher_context = context;
}

void audit_watch_live(Audit *audit, FindingHandler *handler, void *context)
{
    audit->live = true;
    audit_watch(audit, handler, context);
}

void audit_forget(Audit *audit, Time before)
{
    findings_forget(audit->findings, before);
    FOR_EACH_PROTOCOL (id) {
        audit->network->protocols[id]->rules->forget(audit, before);
    }
}
