#include "analyzer/protocols/rspf/inference/identity.h"

#include "analyzer/protocols/rspf/inference/dialects.h"
#include "analyzer/protocols/rspf/inference/own_links.h"
#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

enum {
    ALIAS_ENVELOPE_DISTANCE = 4
};

static void absorb(Network *network, Router *kept, Router *gone)
{
    if (gone->heard && (!kept->heard || gone->last_frame > kept->last_frame)) {
        kept->first_heard = kept->heard ? kept->first_heard : gone->first_heard;
        kept->heard = true;
        kept->last_heard = gone->last_heard;
        kept->last_frame = gone->last_frame;
        rspf_of(kept)->version = rspf_of(gone)->version;
        rspf_of(kept)->checksum_form = rspf_of(gone)->checksum_form;
    }
    rspf_of(kept)->sent_last_flag |= rspf_of(gone)->sent_last_flag;
    kept->callsign = callsign_is_set(kept->callsign) ? kept->callsign : gone->callsign;
    FOR_EACH (Node, node, gone->nodes) {
        router_add_node(kept, node);
    }
    g_ptr_array_set_size(gone->nodes, 0);
    router_choose_dialect(kept);
    FOR_EACH (Port, port, gone->ports) {
        port->router = kept;
        g_ptr_array_add(kept->ports, port);
    }
    inbox_absorb(kept, gone);
    adjacencies_absorb(network, kept, gone);
    g_ptr_array_remove(network->routers, gone);
    own_links_update(network, kept);
}

void identity_follow_hello(Network *network, Port *port, uint32_t router_address)
{
    if (router_address == port->address || router_address == 0) {
        return;
    }
    Router *named = router_for(network, PROTOCOL_RSPF, router_address);
    if (!named || named == port->router) {
        return;
    }
    /* Two stations of one channel that claim one address are a fault, and not one router. */
    const Port *rival = router_port_on(named, port->channel);
    if (!rival || callsign_equal(rival->callsign, port->callsign)) {
        absorb(network, named, port->router);
    }
}

static bool share_a_channel(const Router *a, const Router *b)
{
    FOR_EACH (const Port, port, a->ports) {
        if (!port->mirrored && router_port_on(b, port->channel)) {
            return true;
        }
    }
    return false;
}

/* The same list under the same number, moments apart, with envelope ids from one counter. */
static bool is_same_router(const OwnBulletin *earlier, const OwnBulletin *later)
{
    const uint16_t ahead = (uint16_t)(later->envelope_id - earlier->envelope_id);
    const uint16_t distance = MIN(ahead, (uint16_t)-ahead); /* the ports' queues may reorder them */
    return earlier->bulletin && earlier->bulletin->links_hash == later->bulletin->links_hash &&
           bulletin_same_number(earlier->bulletin, later->bulletin) && distance >= 1 &&
           distance <= ALIAS_ENVELOPE_DISTANCE &&
           ABS(later->sent.time - earlier->sent.time) <= PORT_QUEUE_DELAY &&
           callsign_same_holder(earlier->sent.sender, later->sent.sender);
}

static bool same_station(const OwnBulletin *a, const OwnBulletin *b)
{
    return callsign_is_set(a->sent.sender) && callsign_equal(a->sent.sender, b->sent.sender);
}

/* Both addresses belong to routers that list the same neighbours, so one neighbour leads to the
 * candidates without a search of all routers. */
static Router *find_other_address(const Network *network, const Router *router)
{
    const Bulletin *bulletin = rspf_of(router)->last_own.bulletin;
    const Node *neighbour = NULL;
    for (uint32_t i = 0; i < bulletin->count && !neighbour; i++) {
        if (bulletin->entries[i].bits == IPV4_HOST_BITS) {
            neighbour = node_find(network, bulletin->entries[i].address);
        }
    }
    if (!neighbour) {
        return NULL;
    }
    FOR_EACH (const Adjacency, listener, neighbour->listeners) {
        Router *other = listener->router;
        if (other != router &&
            is_same_router(&rspf_of(other)->last_own, &rspf_of(router)->last_own) &&
            !share_a_channel(router, other)) {
            return other;
        }
    }
    return NULL;
}

void identity_follow_bulletin(Network *network, Port *port, const Envelope *envelope,
                              Bulletin *bulletin)
{
    Router *router = port->router;
    OwnBulletin *last_own = &rspf_of(router)->last_own;
    bulletin_set(&last_own->bulletin, bulletin);
    last_own->sent = envelope->sent;
    last_own->envelope_id = envelope->id;
    Router *alias = find_other_address(network, router);
    if (!alias) {
        return;
    }
    /* Unless the callsign settles it, two routers started together might match once by chance. */
    const bool certain =
        same_station(last_own, &rspf_of(alias)->last_own) || last_own->alias == alias->address;
    last_own->alias = alias->address;
    if (certain) {
        const bool alias_is_lower = alias->address < router->address;
        absorb(network, alias_is_lower ? alias : router, alias_is_lower ? router : alias);
    }
}
