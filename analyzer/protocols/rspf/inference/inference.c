#include "analyzer/protocols/rspf/inference/inference.h"

#include "analyzer/protocols/rspf/beliefs/believed_routes.h"
#include "analyzer/protocols/rspf/inference/dialects.h"
#include "analyzer/protocols/rspf/inference/identity.h"
#include "analyzer/protocols/rspf/inference/observer.h"
#include "analyzer/protocols/rspf/inference/restart.h"
#include "analyzer/protocols/rspf/inference/updates.h"
#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

static void start(Network *network)
{
    const RspfNetwork rspf = {.pool = bulletin_pool_new(), .origins = g_ptr_array_new()};
    network->states[PROTOCOL_RSPF] = g_memdup2(&rspf, sizeof rspf);
}

static void stop(Network *network)
{
    RspfNetwork *rspf = rspf_network(network);
    g_ptr_array_unref(rspf->origins);
    bulletin_pool_free(rspf->pool);
    g_free(rspf);
}

static void add_router(Router *router)
{
    const RspfRouter rspf = {.prior = &dialect_spec,
                             .dialect = dialect_spec,
                             .dialect_source = DIALECT_ASSUMED,
                             .changed = router->network->now};
    router->states[PROTOCOL_RSPF] = g_memdup2(&rspf, sizeof rspf);
    router_choose_dialect(router);
}

static void remove_router(Router *router)
{
    RspfRouter *rspf = rspf_of(router);
    inbox_clear(router);
    belief_clear(&rspf->own);
    bulletin_unref(rspf->last_own.bulletin);
    g_clear_pointer(&rspf->routes.table, route_table_free);
    g_free(rspf);
}

/* A packet can also bring a callsign that the user has named a dialect for. */
static void follow_header(const Router *router, const RspfPacket *packet)
{
    RspfRouter *rspf = rspf_of(router);
    rspf->checksum_form = packet->checksum_form;
    rspf->sent_last_flag &= rspf->version == packet->version;
    if (rspf->version != packet->version || router->network->dialect_choices->len > 0) {
        rspf->version = packet->version;
        router_choose_dialect(router);
    }
}

/* 2.1 II.4: the counter says how many frames were sent since the last hello that we heard. Some
 * routers leave link-control frames out of it, so we may hear more than it says; a first hello then
 * cannot show that we heard all since the router started. */
static void follow_counter(const Network *network, Port *port, uint16_t counter)
{
    const uint16_t sent = (uint16_t)(counter - port->coverage.counter);
    if (port->coverage.counting && sent <= INT16_MAX &&
        port->coverage.deaf_until <= port->hello.time) {
        port->coverage.frames_sent += sent;
        port->coverage.frames_heard += MIN(port->coverage.heard_since_hello, sent);
    }
    const uint32_t heard = port->coverage.heard_since_hello;
    if (port->coverage.counting ? heard < sent : counter > heard || counter + 1U < heard) {
        port->coverage.missed_before_frame = network->frame;
        port->coverage.missed_before_time = network->now;
        port->hellos_since_update = 0;
    }
    port->coverage.counting = true;
    port->coverage.counter = counter;
    port->coverage.heard_since_hello = 0;
}

static void receive_hello(Network *network, Port *port, const Packet *packet)
{
    const RspfHello *hello = &rspf_message(packet)->packet.hello;
    if (packet->copy == COPY_ORIGINAL) {
        identity_follow_hello(network, port, hello->router);
        restart_follow_hello(network, port, hello->counter);
    }
    follow_counter(network, port, hello->counter);
    port->hellos_since_update++;
    port_follow_hello(network, port, packet, hello->router, hello->text);
    router_choose_dialect(port->router);
}

static void notify_problems(const Network *network, const Envelope *envelope)
{
    NOTIFY(network, on_problems, &envelope->problems, envelope->sent.source, envelope,
           envelope->sent.frame);
}

static void receive(Network *network, const Packet *packet, Port *transmitter, Port *source)
{
    const RspfMessage *message = rspf_message(packet);
    const Envelope *envelope = message ? message->envelope : NULL;
    source = message ? source : NULL;
    if (source) {
        follow_header(source->router, &message->packet);
    }
    /* IV.2 never sends a horizon of 0, so there is no telling what the receivers made of it. */
    if (transmitter && envelope && rspf_problems_have(&envelope->problems, RSPF_HORIZON_ZERO)) {
        port_mark_unusable(network, transmitter);
    }
    NOTIFY(network, on_frame, packet, transmitter, source);
    if (source && message->packet.kind == RSPF_HELLO) {
        receive_hello(network, source, packet);
    } else if (source && envelope) {
        updates_apply(network, source, envelope);
    }
    if (message && message->problems.count > 0 && packet->copy == COPY_ORIGINAL) {
        NOTIFY(network, on_problems, &message->problems, packet->ip.source, NULL, network->frame);
    }
    if (envelope) {
        notify_problems(network, envelope);
    }
}

/* IV.5: what came of an envelope is used, though the rest is missing. */
static void receive_incomplete(Network *network, const void *message)
{
    const Envelope *envelope = message;
    Port *port =
        envelope->problems.fatal ? NULL : port_for(network, PROTOCOL_RSPF, &envelope->sent);
    if (port && !envelope->unfinished) {
        port->coverage.missed_before_frame =
            MAX(port->coverage.missed_before_frame, envelope->sent.frame);
        port->coverage.missed_before_time =
            MAX(port->coverage.missed_before_time, envelope->sent.time);
    }
    if (port) {
        updates_apply(network, port, envelope);
    }
    notify_problems(network, envelope);
}

const ProtocolModel rspf_model = {
    .start = start,
    .stop = stop,
    .add_router = add_router,
    .remove_router = remove_router,
    .receive = receive,
    .receive_incomplete = receive_incomplete,
    .predict = rspf_predict,
    .forget = origins_forget,
};
