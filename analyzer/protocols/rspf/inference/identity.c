#include "analyzer/protocols/rspf/inference/identity.h"

#include "analyzer/protocols/rspf/inference/dialects.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/own_links.h"
#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/liveness.h"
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
    if (kept->ports->len == 0) {
        rspf_of(kept)->conduct = rspf_of(gone)->conduct;
    }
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

/* Works out afresh what a router lists and whether it is heard, from the ports that it has now. */
static void rederive(Network *network, Router *router)
{
    router->heard = router->ports->len > 0;
    router->first_heard = TIME_LIMIT;
    router->last_heard = 0;
    router->last_frame = router->listed_frame = 0;
    FOR_EACH (const Port, port, router->ports) {
        router->first_heard = MIN(router->first_heard, port->first_heard);
        router->last_heard = MAX(router->last_heard, port->last_heard);
        router->last_frame = MAX(router->last_frame, port->last_frame);
    }
    router->heard_since = router->first_heard;
    router->callsign = router_node(router, router->address)->callsign;
    router_choose_dialect(router);
    adjacencies_forget_until(router, network->frame);
    belief_clear(&rspf_of(router)->own);
    router->generation++;
    own_links_update(network, router);
}

/* Takes back a merger: an address other than the router's main one becomes a router again. What
 * each has sent is logged by port, so it goes with the ports. */
static void separate(Network *network, Router *router, uint32_t address)
{
    Node *node = router_node(router, address);
    if (!node || address == router->address || !routers_have_room(network)) {
        return;
    }
    router_remove_node(router, node);
    Router *other = router_new(network, PROTOCOL_RSPF, node);
    for (guint i = router->ports->len; i > 0; i--) {
        Port *port = router->ports->pdata[i - 1];
        if (port->address == address) {
            port->router = other;
            g_ptr_array_add(other->ports, g_ptr_array_remove_index(router->ports, i - 1));
        }
    }
    rspf_of(other)->version = rspf_of(router)->version;
    rspf_of(other)->checksum_form = rspf_of(router)->checksum_form;
    rspf_of(other)->sent_last_flag = rspf_of(router)->sent_last_flag;
    bulletin_unref(rspf_of(router)->last_own.bulletin);
    rspf_of(router)->last_own = (OwnBulletin){0};
    rspf_of(router)->conduct = (Conduct){0}; /* it may have been learned from the other */
    rederive(network, other);
    rederive(network, router);
    /* The address in a wrong hello may be nobody's. */
    if (!router->heard && router->nodes->len == 1 && !origin_find(network, router->address)) {
        router_node(router, router->address)->router = NULL;
        g_ptr_array_remove(network->routers, router);
    }
}

static bool has_sent_list_lately(const Router *router)
{
    const OwnBulletin *last = &rspf_of(router)->last_own;
    return last->bulletin && router->network->now - last->sent.time <=
                                 2 * router_update_period(router->network, router);
}

/* Two callsigns on one channel, or two lists that differ, are two routers whatever they say. */
static bool is_other_router(const Port *port, const Router *named)
{
    if (!named || named == port->router) {
        return false;
    }
    const Port *rival = router_port_on(named, port->channel);
    return (rival && !callsign_equal(rival->callsign, port->callsign)) ||
           (has_sent_list_lately(port->router) && has_sent_list_lately(named) &&
            rspf_of(port->router)->last_own.bulletin->links_hash !=
                rspf_of(named)->last_own.bulletin->links_hash);
}

static void withdraw_claim(Network *network, Port *port)
{
    const RouterClaim claim = port->claim;
    port->claim = (RouterClaim){0};
    if (claim.router != 0 && claim.router != port->address) {
        separate(network, port->router, port->address);
        if (claim.hellos == 1) {
            NOTIFY(network, on_false_claim, port, claim.router, claim.frame);
        }
    }
}

/* 2.1 II.4: a hello gives its router's address. Once two hellos have agreed, it takes two in a row
 * to change that. */
void identity_follow_hello(Network *network, Port *port, uint32_t router_address)
{
    const uint32_t claimed = router_address != 0 ? router_address : port->address;
    if (claimed == port->claim.router) {
        port->claim.hellos++;
        return;
    }
    if ((port->claim.hellos > 1 && router_address != port->hello.router) ||
        (claimed != port->address && is_other_router(port, router_find(network, claimed)))) {
        NOTIFY(network, on_false_claim, port, claimed, network->frame);
        return;
    }
    withdraw_claim(network, port);
    Router *named =
        claimed == port->address ? port->router : router_for(network, PROTOCOL_RSPF, claimed);
    if (named) {
        port->claim = (RouterClaim){claimed, 1, network->frame};
    }
    if (named && named != port->router) {
        absorb(network, named, port->router);
    }
}

/* A router has one list and one counter, though a port's queue may hold a bulletin back. */
static bool contradicts_other_address(const Port *port, const Envelope *envelope,
                                      const Bulletin *bulletin)
{
    const OwnBulletin *last = &rspf_of(port->router)->last_own;
    const Dialect *dialect = dialect_of(port->router);
    if (!last->bulletin || last->bulletin->origin == bulletin->origin ||
        last->bulletin->subsequence > 0 || bulletin->subsequence > 0 ||
        last->bulletin->links_hash == bulletin->links_hash) {
        return false;
    }
    const bool by_hello = port->claim.router != 0 && port->claim.router != port->address;
    return (by_hello && port->claim.hellos == 1) ||
           (envelope->sent.to_group && envelope->sent.time - last->sent.time > PORT_QUEUE_DELAY &&
            !dialect_is_newer(dialect, bulletin->sequence, last->bulletin->sequence)) ||
           (bulletin->sequence == last->bulletin->sequence);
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
static bool look_like_one_router(const OwnBulletin *earlier, const OwnBulletin *later)
{
    const uint16_t ahead = (uint16_t)(later->envelope_id - earlier->envelope_id);
    const uint16_t distance = MIN(ahead, (uint16_t)-ahead); /* the ports' queues may reorder them */
    return earlier->bulletin && earlier->bulletin->links_hash == later->bulletin->links_hash &&
           bulletin_same_number(earlier->bulletin, later->bulletin) && distance >= 1 &&
           distance <= ALIAS_ENVELOPE_DISTANCE &&
           ABS(later->sent.time - earlier->sent.time) <= PORT_QUEUE_DELAY &&
           callsign_same_holder(earlier->sent.sender, later->sent.sender);
}

static bool have_same_callsign(const OwnBulletin *a, const OwnBulletin *b)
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
            look_like_one_router(&rspf_of(other)->last_own, &rspf_of(router)->last_own) &&
            !share_a_channel(router, other)) {
            return other;
        }
    }
    return NULL;
}

void identity_follow_bulletin(Network *network, Port *port, const Envelope *envelope,
                              Bulletin *bulletin)
{
    if (contradicts_other_address(port, envelope, bulletin)) {
        withdraw_claim(network, port);
        const Router *merged = port->router;
        if (merged->nodes->len > 1) {
            separate(network, port->router,
                     port->address != merged->address ? port->address
                                                      : rspf_of(merged)->last_own.bulletin->origin);
        }
    }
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
    const bool certain = have_same_callsign(last_own, &rspf_of(alias)->last_own) ||
                         last_own->alias == alias->address;
    last_own->alias = alias->address;
    if (certain) {
        const bool alias_is_lower = alias->address < router->address;
        absorb(network, alias_is_lower ? alias : router, alias_is_lower ? router : alias);
    }
}
