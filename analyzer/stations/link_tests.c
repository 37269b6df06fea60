#include "analyzer/stations/link_tests.h"

#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/port_silence.h"

/* Longer than a neighbour takes to answer any ping. */
static const Time neighbour_answer_time = 10 * SECOND;

/* The router has tested a neighbour that it lists, and the monitor has heard no answer. */
static bool is_tested_in_vain(const Adjacency *adjacency)
{
    const Network *network = adjacency->router->network;
    return adjacency->listed && network->timed &&
           adjacency_shown_state(network, adjacency) == ADJACENCY_SUSPECT &&
           network->now - adjacency->doubted > neighbour_answer_time;
}

/* Where we lose frames, only the counter in its next hello shows that we missed no answer. */
static bool may_have_answered(const Router *router, const Adjacency *test)
{
    FOR_EACH (const Port, port, router->ports) {
        if (port_is_poorly_heard(port) &&
            port->hello.time <= test->doubted + neighbour_answer_time) {
            return true;
        }
    }
    return router_was_missed_since(router, test->frame);
}

/* RSPF 2.1 II.3. One unanswered test may be a lost frame; one from each end is not. */
bool link_fails_tests(const Adjacency *adjacency)
{
    const Router *router = adjacency->router;
    const Router *neighbour = adjacency->neighbour->router;
    const Adjacency *back =
        neighbour && is_tested_in_vain(adjacency) ? adjacency_to_router(neighbour, router) : NULL;
    return back && is_tested_in_vain(back) &&
           router_status(router->network, router) == ROUTER_HEARD &&
           router_status(router->network, neighbour) == ROUTER_HEARD &&
           MIN(router->last_heard, neighbour->last_heard) >
               MAX(adjacency->doubted, back->doubted) &&
           !may_have_answered(router, back) && !may_have_answered(neighbour, adjacency);
}

bool link_is_dead(const Router *router, const Router *neighbour, uint32_t address)
{
    const Adjacency *adjacency = adjacency_find(router, address);
    return (adjacency && link_fails_tests(adjacency)) ||
           silent_port_between(router, neighbour, address);
}
