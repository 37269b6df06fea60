#include "analyzer/stations/namesakes.h"

#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

enum {
    UNANSWERED_PACKETS = 16 /* these stand for a hello interval where there are no timestamps */
};

/* Two callsigns that take turns are two stations. One that follows the other is a new name. */
RivalVerdict namesakes_judge_rival(Network *network, Port *holder, Callsign sender)
{
    Rival *rival = &holder->rival;
    const Time wait = hello_overdue_after(router_hello_period(network, holder->router));
    if (rival->first_frame == 0 ||
        (!callsign_equal(sender, rival->callsign) && network->now - rival->last_heard > wait)) {
        *rival = (Rival){sender, .first_frame = network->frame};
    } else if (!callsign_equal(sender, rival->callsign)) {
        return RIVAL_UNDECIDED;
    }
    rival->packets++;
    rival->last_heard = network->now;
    Node *node = node_find(network, holder->address);
    const bool takes_turns = holder->last_frame > rival->first_frame;
    if (!takes_turns && (network->timed ? network->now - holder->last_heard <= wait
                                        : rival->packets <= UNANSWERED_PACKETS)) {
        node->contested_until = network->now + wait;
        return RIVAL_UNDECIDED;
    }
    *rival = (Rival){0};
    node->contested_until = -TIME_LIMIT;
    return takes_turns ? RIVAL_IS_OTHER_ROUTER : RIVAL_IS_NEW_CALLSIGN;
}

static bool lists(const Router *router, const Router *neighbour)
{
    const Adjacency *adjacency = router ? adjacency_to_router(router, neighbour) : NULL;
    return adjacency && adjacency->listed;
}

static void choose_namesake(Adjacency *adjacency)
{
    Router *router = adjacency->router;
    for (Node *node = node_find(router->network, adjacency->address); node; node = node->namesake) {
        if (!lists(adjacency->neighbour->router, router) && lists(node->router, router)) {
            g_ptr_array_remove(adjacency->neighbour->listeners, adjacency);
            g_ptr_array_add(node->listeners, adjacency);
            adjacency->neighbour = node;
            router->generation++;
        }
    }
}

void namesakes_follow_list(const Router *router)
{
    FOR_EACH (Adjacency, adjacency, router->adjacencies) {
        choose_namesake(adjacency);
        Adjacency *back = adjacency->neighbour->router
                              ? adjacency_to_router(adjacency->neighbour->router, router)
                              : NULL;
        if (back) {
            choose_namesake(back);
        }
    }
}

void namesakes_forget(Node *node)
{
    while (node->namesake) {
        Node *next = node->namesake;
        if (next->router) {
            node = next;
        } else {
            node->namesake = next->namesake;
            node_free(next);
        }
    }
}
