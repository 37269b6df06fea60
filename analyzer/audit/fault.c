#include "analyzer/audit/fault.h"

#include "analyzer/base/table_limits.h"

/* Beyond the limit, the last period takes in all that follow. */
static void begin_period(const Audit *audit, Finding *finding, Time since)
{
    const Network *network = audit->network;
    const Time began = (since != 0 ? since : network->now) + network->clock_offset;
    GArray *periods = finding->periods;
    if (periods->len == 0 || (periods->len < LIMIT_PERIODS && began > periods_ended(periods))) {
        const Period period = {began, STILL_HOLDS, network->frame};
        g_array_append_val(periods, period);
    }
    periods_latest(periods)->ended = STILL_HOLDS;
}

static void start_afresh(Finding *finding, const Fault *fault)
{
    finding->count = 1;
    finding->frame_count = 0;
    g_array_set_size(finding->periods, 0);
    g_array_set_size(finding->destinations, 0);
    if (fault->involved) {
        memcpy(finding->involved, fault->involved, sizeof finding->involved);
    }
}

static void add_occurrence(const Audit *audit, Finding *finding, const Fault *fault)
{
    if (finding->active && fault->lasting) {
        finding->count--;
    } else {
        finding_add_frame(finding, fault->frames[0]);
        finding_add_frame(finding, fault->frames[1]);
    }
    if (fault->destinations) {
        g_array_append_vals(finding->destinations, fault->destinations->data,
                            fault->destinations->len);
        array_sort_unique(finding->destinations, compare_prefixes);
    }
    finding->traits = fault->traits;
    finding->end_of = fault->end_of;
    finding->latest = audit->network->now;
    finding->review = fault->lasting ? audit->reviewing : REVIEW_NONE;
}

void report(Audit *audit, Fault fault, const char *format, ...)
{
    Finding *finding =
        findings_count(audit->findings, fault.rule, fault.severity, fault.router, fault.other);
    if (!finding) {
        return;
    }
    if (!finding->active) {
        start_afresh(finding, &fault);
        g_free(finding->message);
        finding->message = FORMATTED(format);
    }
    add_occurrence(audit, finding, &fault);
    const bool begins = !finding->active || !periods_go_on(finding->periods);
    finding->active = true;
    if (begins) {
        begin_period(audit, finding, fault.since);
    }
    if (begins && audit->watcher) {
        audit->watcher(audit->watcher_context, finding);
    }
}

bool network_is_settled(Audit *audit)
{
    const Network *network = audit->network;
    if (audit->settled_changes != network->changes) {
        audit->settled_changes = network->changes;
        audit->settled_at = network->changed;
        FOR_EACH_PROTOCOL (id) {
            const Time time = network->protocols[id]->rules->settling_time(network);
            audit->settled_at = MAX(audit->settled_at, network->changed + time);
        }
    }
    return network->timed && network->now > MAX(audit->settled_at, audit->listening_since);
}
