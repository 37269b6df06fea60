
#include "analyzer/protocols/rspf/rules/witness.h"

#include "analyzer/base/table_limits.h"

typedef struct {
    Fault fault;
    Witness witness;
    IfUnsure if_unsure;
    Excuse excuse;
    char *message;
} Doubt;

typedef Heard Question(const Audit *audit, const Router *router, const Witness *witness);

static Heard heard_router(const Audit *audit, const Router *router, const Witness *witness)
{
    (void)audit;
    if (!router->heard || router->restarts.frame > witness->since_frame ||
        router_was_missed_since(router, witness->since_frame)) {
        return HEARD_NOT_ALL;
    }
    FOR_EACH (const Port, port, router->ports) {
        if (port->coverage.unusable_frame > witness->since_frame) {
            return HEARD_NOT_ALL;
        }
        if (port->coverage.frames_sent == 0 || port->hello.time < witness->until ||
            port->hello.frame <= witness->since_frame) {
            return HEARD_TOO_EARLY_TO_SAY;
        }
    }
    return HEARD_ALL;
}

/* The worst answer for the router and each router that it lists. */
static Heard ask_with_neighbours(const Audit *audit, const Router *router, const Witness *witness,
                                 Question *ask)
{
    if (!own_belief(router) ||
        (own_belief(router)->held.partial && !router->update_interval.started)) {
        return HEARD_NOT_ALL; /* we have had no full list of its neighbours */
    }
    Heard worst = ask(audit, router, witness);
    FOR_EACH (const Adjacency, adjacency, router->adjacencies) {
        const Router *neighbour = adjacency->neighbour->router;
        if (adjacency->listed && neighbour && worst != HEARD_NOT_ALL) {
            const Heard heard = adjacency_neighbour_port(adjacency) ? ask(audit, neighbour, witness)
                                                                    : HEARD_NOT_ALL;
            worst = MAX(worst, heard);
        }
    }
    return worst;
}

Heard witness_heard(const Audit *audit, Witness witness)
{
    const Router *router = router_find(audit->network, witness.router);
    if (!router) {
        return HEARD_NOT_ALL;
    }
    return witness.with_neighbours ? ask_with_neighbours(audit, router, &witness, heard_router)
                                   : heard_router(audit, router, &witness);
}

static Heard heard_for_long(const Audit *audit, const Router *router, const Witness *witness)
{
    if (router_status(audit->network, router) != ROUTER_HEARD) {
        return HEARD_NOT_ALL;
    }
    FOR_EACH (const Port, port, router->ports) {
        const bool missed = port->coverage.missed_before_frame != 0 &&
                            port->coverage.missed_before_time > witness->until;
        const bool vouched = port->coverage.counting && port->hello.time >= audit->settled_at;
        if (missed || !vouched ||
            (port->coverage.unusable_frame != 0 && port->coverage.unusable_time > witness->until)) {
            return HEARD_NOT_ALL;
        }
    }
    return HEARD_ALL;
}

/* Two rounds of updates make good whatever we missed before them, and a hello must have vouched
 * for the flooding of the latest change. */
bool witness_knows_database(const Audit *audit, const Router *router)
{
    const Witness witness = {.until = audit->network->now -
                                      2 * router_update_period(audit->network, router)};
    return audit->network->overflowed < witness.until &&
           ask_with_neighbours(audit, router, &witness, heard_for_long) == HEARD_ALL &&
           !own_belief(router)->held.partial;
}

void doubt_free(void *data)
{
    Doubt *doubt = data;
    bulletin_unref(doubt->excuse.copy);
    g_free(doubt->message);
    g_free(doubt);
}

void suspect(Audit *audit, Fault fault, Witness witness, IfUnsure if_unsure, const Excuse *excuse,
             const char *format, ...)
{
    if (rspf_audit(audit)->doubts->len == LIMIT_DOUBTS) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const Doubt doubt = {fault, witness, if_unsure, excuse ? *excuse : (Excuse){0},
                         g_strdup_vprintf(format, arguments)};
    bulletin_ref(doubt.excuse.copy);
    va_end(arguments);
    g_ptr_array_add(rspf_audit(audit)->doubts, g_memdup2(&doubt, sizeof doubt));
}

bool clear_of_suspicion(Audit *audit, RuleId rule, uint32_t router, uint32_t other)
{
    const guint before = rspf_audit(audit)->doubts->len;
    for (guint i = rspf_audit(audit)->doubts->len; i > 0; i--) {
        const Doubt *doubt = rspf_audit(audit)->doubts->pdata[i - 1];
        if (doubt->fault.rule == rspf_rule(rule) && doubt->fault.other == other &&
            (router == 0 || doubt->fault.router == router)) {
            g_ptr_array_remove_index(rspf_audit(audit)->doubts, i - 1);
        }
    }
    return rspf_audit(audit)->doubts->len < before;
}

/* Returns false while the doubt is still open. */
static bool settle(Audit *audit, const Doubt *doubt, bool final)
{
    const Network *network = audit->network;
    const Time waited = network->now - doubt->witness.until;
    if (waited < 0) {
        return final;
    }
    if (doubt->excuse.holds &&
        doubt->excuse.holds(audit, doubt->fault.router, doubt->excuse.copy)) {
        return true;
    }
    /* Without timestamps, only the frame number shows that a hello came after the fault. */
    Witness afterwards = doubt->witness;
    afterwards.since_frame = MAX(afterwards.since_frame, doubt->fault.frames[0]);
    const Heard before = witness_heard(audit, doubt->witness);
    const Heard heard = before == HEARD_ALL ? witness_heard(audit, afterwards) : before;
    const Router *witness = router_find(network, doubt->witness.router);
    if (heard == HEARD_ALL) {
        report(audit, doubt->fault, "%s", doubt->message);
    } else if (heard == HEARD_TOO_EARLY_TO_SAY && !final &&
               waited < 3 * router_hello_period(network, witness)) {
        return false;
    } else if (doubt->if_unsure == IF_UNSURE_NOTE) {
        Fault fault = doubt->fault;
        fault.severity = SEVERITY_NOTE;
        report(audit, fault, "%s; but the monitor may have missed a frame that explains it",
               doubt->message);
    }
    return true;
}

void review_doubts(Audit *audit)
{
    for (guint i = 0; i < rspf_audit(audit)->doubts->len;) {
        if (settle(audit, rspf_audit(audit)->doubts->pdata[i], audit->final)) {
            g_ptr_array_remove_index(rspf_audit(audit)->doubts, i);
        } else {
            i++;
        }
    }
}
