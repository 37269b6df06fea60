#include "analyzer/protocols/rspf/inference/own_links.h"

#include "analyzer/protocols/rspf/beliefs/own_list.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/namesakes.h"
#include "analyzer/stations/router.h"

static const Time lost_is_shown_for = 86400 * SECOND;

static void learn_usual_cost(const Adjacency *adjacency, uint8_t cost)
{
    const Channel *channel = adjacency_channel(adjacency);
    FOR_EACH (Port, port, adjacency->router->ports) {
        if (port->channel == channel && (port->usual_cost == 0 || cost < port->usual_cost)) {
            port->usual_cost = cost;
        }
    }
}

static void list_neighbour(Network *network, Router *router, const RspfEntry *entry, uint32_t frame)
{
    Adjacency *adjacency = adjacency_for(network, router, node_for(network, entry->address));
    if (!adjacency) {
        return;
    }
    if (!adjacency->listed || adjacency->cost != entry->cost) {
        NOTIFY(network, on_link, adjacency, entry->cost, frame);
    }
    adjacency->cost = entry->cost;
    learn_usual_cost(adjacency, entry->cost);
    if (!adjacency->listed) {
        adjacency_event(network, adjacency, EVENT_LISTED, network->now);
        adjacency->listed = true;
        adjacency->entered = network->now;
        adjacency->frame = frame;
    }
}

static void follow_list(Network *network, Router *router, uint32_t frame)
{
    g_autoptr(Bulletin) own = bulletin_ref(own_belief(router)->held.bulletin);
    /* 2.1 IV.5: absence from a cut list proves nothing. */
    const bool is_cut = own_belief(router)->held.partial && own->subsequence == 0;
    for (guint i = router->adjacencies->len; i > 0; i--) {
        Adjacency *adjacency = router->adjacencies->pdata[i - 1];
        if (adjacency->listed && !is_cut && !bulletin_lists_host(own, adjacency->address)) {
            NOTIFY(network, on_link, adjacency, RSPF_COST_LOST, frame);
            adjacency_event(network, adjacency, EVENT_WITHDRAWN, network->now);
            adjacency->listed = false;
            adjacency->frame = frame;
        } else if (!adjacency->listed &&
                   network->now - MAX(adjacency->probed, adjacency->confirmed) >
                       lost_is_shown_for) {
            g_ptr_array_remove_index(router->adjacencies, i - 1);
        }
    }
    for (uint32_t i = 0; i < own->count; i++) {
        const RspfEntry *entry = &own->entries[i];
        if (entry->cost != RSPF_COST_LOST &&
            bulletin_find(own, prefix_of_host(entry->address)) == entry) {
            list_neighbour(network, router, entry, frame);
        }
    }
}

void own_links_update(Network *network, Router *router)
{
    g_auto(Belief) old = rspf_of(router)->own;
    rspf_of(router)->own = own_list_derive(router);
    const LsdbEntry *own = &rspf_of(router)->own.held;
    if (!own->bulletin) {
        return;
    }
    router->listed_time = rspf_of(router)->own.time;
    /* 2.1 IV.6: good news is sent at once, so a list that we knew was right until now. */
    if (own->bulletin->subsequence > 0 && router->listed_frame != 0) {
        router->listed_frame = own->frame;
    }
    if (!old.held.bulletin || old.held.bulletin->links_hash != own->bulletin->links_hash) {
        router->generation++;
        network->changes++;
        network->changed = network->now;
        follow_list(network, router, own->frame);
        if (network->has_namesakes) {
            namesakes_follow_list(router);
        }
    }
    router->listed_frame = own->partial ? router->listed_frame : own->frame;
}
