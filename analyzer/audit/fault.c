#include "analyzer/audit/fault.h"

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
        finding->began =
            (fault.since != 0 ? fault.since : audit->network->now) + audit->network->clock_offset;
    }
    if (!finding->active && fault.involved) {
        memcpy(finding->involved, fault.involved, sizeof finding->involved);
    }
    finding->ended = STILL_HOLDS;
    if (finding->active && fault.lasting) {
        finding->count--;
    } else {
        finding_add_frame(finding, fault.frames[0]);
        finding_add_frame(finding, fault.frames[1]);
    }
    finding->still_holds = fault.still_holds;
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
