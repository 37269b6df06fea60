
#include "analyzer/protocols/rspf/rules/coverage.h"

#include "analyzer/base/table_limits.h"

typedef struct {
    Fault fault;
    CoverageNeed need;
    IfUnsure if_unsure;
    Explanation explanation;
    char *message;
} PendingFault;

typedef Coverage CoverageTest(const Audit *audit, const Router *router, const CoverageNeed *need);

static Coverage coverage_of_router(const Audit *audit, const Router *router,
                                   const CoverageNeed *need)
{
    (void)audit;
    if (!router->heard || router->restarts.frame > need->since_frame ||
        router_was_missed_since(router, need->since_frame)) {
        return COVERAGE_PARTIAL;
    }
    FOR_EACH (const Port, port, router->ports) {
        if (port->coverage.unusable_frame > need->since_frame) {
            return COVERAGE_PARTIAL;
        }
        if ((port->coverage.frames_sent == 0 || port->hello.time < need->until ||
             port->hello.frame <= need->since_frame) &&
            !port_is_heard_elsewhere(port)) {
            return COVERAGE_PENDING;
        }
    }
    return COVERAGE_FULL;
}

/* The worst answer for the router and each router that it lists. */
static Coverage ask_with_neighbours(const Audit *audit, const Router *router,
                                    const CoverageNeed *need, CoverageTest *ask)
{
    if (!own_belief(router) ||
        (own_belief(router)->held.partial && !router->update_interval.started)) {
        return COVERAGE_PARTIAL; /* we have had no full list of its neighbours */
    }
    Coverage worst = ask(audit, router, need);
    FOR_EACH (const Adjacency, adjacency, router->adjacencies) {
        const Router *neighbour = adjacency->neighbour->router;
        if (adjacency->listed && neighbour && worst != COVERAGE_PARTIAL) {
            const Coverage heard = adjacency_neighbour_port(adjacency) ? ask(audit, neighbour, need)
                                                                       : COVERAGE_PARTIAL;
            worst = MAX(worst, heard);
        }
    }
    return worst;
}

Coverage coverage_of(const Audit *audit, CoverageNeed need)
{
    const Router *router = router_find(audit->network, need.router);
    if (!router) {
        return COVERAGE_PARTIAL;
    }
    return need.with_neighbours ? ask_with_neighbours(audit, router, &need, coverage_of_router)
                                : coverage_of_router(audit, router, &need);
}

static Coverage lasting_coverage(const Audit *audit, const Router *router, const CoverageNeed *need)
{
    if (router_status(audit->network, router) != ROUTER_HEARD) {
        return COVERAGE_PARTIAL;
    }
    FOR_EACH (const Port, port, router->ports) {
        const bool missed = port->coverage.missed_before_frame != 0 &&
                            port->coverage.missed_before_time > need->until;
        const bool vouched = (port->coverage.counting && port->hello.time >= audit->settled_at) ||
                             port_is_heard_elsewhere(port);
        if (missed || !vouched ||
            (port->coverage.unusable_frame != 0 && port->coverage.unusable_time > need->until)) {
            return COVERAGE_PARTIAL;
        }
    }
    return COVERAGE_FULL;
}

/* Two rounds of updates make good whatever we missed before them, and a hello must have vouched
 * for the flooding of the latest change. */
bool coverage_knows_database(const Audit *audit, const Router *router)
{
    const CoverageNeed need = {.until = audit->network->now -
                                        2 * router_update_period(audit->network, router)};
    return audit->network->overflowed < need.until &&
           ask_with_neighbours(audit, router, &need, lasting_coverage) == COVERAGE_FULL &&
           !own_belief(router)->held.partial;
}

void pending_fault_free(void *data)
{
    PendingFault *pending = data;
    bulletin_unref(pending->explanation.copy);
    g_free(pending->message);
    g_free(pending);
}

void report_if_covered(Audit *audit, Fault fault, CoverageNeed need, IfUnsure if_unsure,
                       const Explanation *explanation, const char *format, ...)
{
    if (rspf_audit(audit)->pending_faults->len == LIMIT_PENDING_FAULTS) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const PendingFault pending = {fault, need, if_unsure,
                                  explanation ? *explanation : (Explanation){0},
                                  g_strdup_vprintf(format, arguments)};
    bulletin_ref(pending.explanation.copy);
    va_end(arguments);
    g_ptr_array_add(rspf_audit(audit)->pending_faults, g_memdup2(&pending, sizeof pending));
}

bool withdraw_pending(Audit *audit, RuleId rule, uint32_t router, uint32_t other)
{
    const guint before = rspf_audit(audit)->pending_faults->len;
    for (guint i = rspf_audit(audit)->pending_faults->len; i > 0; i--) {
        const PendingFault *pending = rspf_audit(audit)->pending_faults->pdata[i - 1];
        if (pending->fault.rule == rspf_rule(rule) && pending->fault.other == other &&
            (router == 0 || pending->fault.router == router)) {
            g_ptr_array_remove_index(rspf_audit(audit)->pending_faults, i - 1);
        }
    }
    return rspf_audit(audit)->pending_faults->len < before;
}

/* Returns false while it is too early to say. */
static bool settle(Audit *audit, const PendingFault *pending, bool final)
{
    const Network *network = audit->network;
    const Time waited = network->now - pending->need.until;
    if (waited < 0) {
        return final;
    }
    if (pending->explanation.holds &&
        pending->explanation.holds(audit, pending->fault.router, pending->explanation.copy)) {
        return true;
    }
    /* Without timestamps, only the frame number shows that a hello came after the fault. */
    CoverageNeed afterwards = pending->need;
    afterwards.since_frame = MAX(afterwards.since_frame, pending->fault.frames[0]);
    const Coverage before = coverage_of(audit, pending->need);
    const Coverage heard = before == COVERAGE_FULL ? coverage_of(audit, afterwards) : before;
    const Router *need = router_find(network, pending->need.router);
    if (heard == COVERAGE_FULL) {
        report(audit, pending->fault, "%s", pending->message);
    } else if (heard == COVERAGE_PENDING && !final &&
               waited < 3 * router_hello_period(network, need)) {
        return false;
    } else if (pending->if_unsure == IF_UNSURE_NOTE) {
        Fault fault = pending->fault;
        fault.severity = SEVERITY_NOTE;
        report(audit, fault, "%s; but the monitor may have missed a frame that explains it",
               pending->message);
    }
    return true;
}

void review_pending_faults(Audit *audit)
{
    for (guint i = 0; i < rspf_audit(audit)->pending_faults->len;) {
        if (settle(audit, rspf_audit(audit)->pending_faults->pdata[i], audit->final)) {
            g_ptr_array_remove_index(rspf_audit(audit)->pending_faults, i);
        } else {
            i++;
        }
    }
}
