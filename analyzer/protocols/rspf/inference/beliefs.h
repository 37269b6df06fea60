/* Each router's database, as far as we believe we know it. */
#pragma once

#include "analyzer/base/table_limits.h"
#include "analyzer/protocols/rspf/inference/state.h"

/* A bulletin on its way into a database, and our grounds for saying that it got there. */
typedef struct {
    Bulletin *bulletin;
    bool whole;
    Evidence evidence;
    uint32_t frame;
    Time time;
    bool connected;
} Delivery;

void belief_free(void *data);

static inline Belief *belief_find(const Router *router, uint32_t origin)
{
    return index_find(&rspf_of(router)->belief_index, origin);
}

static inline bool beliefs_are_full(const Network *network)
{
    return rspf_network(network)->belief_count >= LIMIT_BELIEFS;
}

Belief *belief_for(Router *router, uint32_t origin);
void belief_remove(Router *router, guint place);

/* Stores the arrival as the verdict says, which must be one that accepts it. */
void belief_store(Router *router, Belief *belief, FloodVerdict verdict, const Delivery *delivery);

/* Lets the router judge a bulletin by its dialect's rules. */
void belief_receive(Router *router, const Delivery *delivery);

/* The latest arrival turns out not to have got there. */
void belief_take_back(Router *router, Belief *belief);

/* We have only now learned that the router hears this neighbour. It will have heard the
 * neighbour's earlier broadcasts as well, from this frame on. */
void beliefs_catch_up(Router *router, const Router *neighbour, uint32_t since_frame);

void beliefs_forget_until(Router *router, uint32_t frame);
void beliefs_absorb(Router *kept, Router *gone);

/* What the router holds, with the rest of a cut bulletin where that is known. No reference. */
LsdbEntry belief_completed(const Router *router, const Belief *belief);

/* A copy of all that the router holds, as a database. */
GArray *beliefs_database(const Router *router);
