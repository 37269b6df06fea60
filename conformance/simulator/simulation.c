#include "conformance/simulator/simulation.h"

#include "conformance/simulator/radio.h"

/* A channel of 1,200 baud could not carry a large network. This one is never the bottleneck. */
#define FRAME_TIME (MILLISECOND / 10)
#define START_TIME (INT64_C(1735689600) * SECOND) /* 2025 */

typedef struct {
    guint from;
    guint to; /* or RADIO_BROADCAST */
    size_t length;
    uint8_t datagram[];
} QueuedDatagram;

static void enqueue(Simulation *simulation, guint from, guint to, Bytes datagram)
{
    QueuedDatagram *queued = g_malloc(sizeof *queued + datagram.length);
    *queued = (QueuedDatagram){from, to, datagram.length};
    memcpy(queued->datagram, datagram.data, datagram.length);
    g_queue_push_tail(&simulation->waiting, queued);
}

static bool on_send(void *context, guint interface, const Mac *to, Bytes datagram)
{
    (void)interface;
    const SimulatedRouter *sender = context;
    enqueue(sender->simulation, sender->index, to ? radio_index_of(to) : RADIO_BROADCAST, datagram);
    return true;
}

static RefConfig *configure(Simulation *simulation, guint index)
{
    RefConfig *config = ref_config_new();
    config->version = simulation->options.version;
    config->address = radio_address(index);
    const RefInterface interface = {.name = "ax0",
                                    .cost = (uint8_t)g_rand_int_range(simulation->random, 1, 17),
                                    .mtu = simulation->options.mtu,
                                    .broadcast = REF_AMPRNET_BROADCAST, /* 2.1 I.4 */
                                    .subnet = {config->address, 16}};
    const RefGroup group = {radio_group(index), 1};
    g_array_append_val(config->interfaces, interface);
    g_array_append_vals(config->groups, &group, index % 4 == 1);
    return config;
}

Simulation *simulation_new(SimulationOptions options)
{
    Simulation *simulation = g_new(Simulation, 1);
    *simulation = (Simulation){.options = options,
                               .random = g_rand_new_with_seed(options.seed),
                               .pool = bulletin_pool_new(),
                               .routers = g_new(SimulatedRouter, options.routers),
                               .now = START_TIME};
    for (guint i = 0; i < options.routers; i++) {
        RefConfig *config = configure(simulation, i);
        simulation->routers[i] = (SimulatedRouter){
            simulation,
            i,
            config,
            NULL,
            g_array_new(false, false, sizeof(guint)),
            START_TIME + g_rand_int_range(simulation->random, 0, 60000) * MILLISECOND};
    }
    return simulation;
}

void simulation_free(Simulation *simulation)
{
    for (guint i = 0; i < simulation->options.routers; i++) {
        g_clear_pointer(&simulation->routers[i].router, ref_router_free);
        ref_config_free(simulation->routers[i].config);
        g_array_unref(simulation->routers[i].neighbours);
    }
    g_queue_clear_full(&simulation->waiting, g_free);
    bulletin_pool_free(simulation->pool);
    g_rand_free(simulation->random);
    g_free(simulation->routers);
    g_free(simulation);
}

static bool is_lost(Simulation *simulation, guint percent)
{
    return percent > 0 && (guint)g_rand_int_range(simulation->random, 0, 100) < percent;
}

static void advance(SimulatedRouter *station)
{
    Simulation *simulation = station->simulation;
    station->due = ref_router_advance(station->router, simulation->now);
    simulation->next_due = MIN(simulation->next_due, station->due);
}

static void run_timers(Simulation *simulation)
{
    simulation->next_due = TIME_LIMIT;
    for (guint i = 0; i < simulation->options.routers; i++) {
        SimulatedRouter *station = &simulation->routers[i];
        if (station->due <= simulation->now && !station->router) {
            const RefCallbacks callbacks = {.send = on_send, .context = station};
            station->router =
                ref_router_new(station->config, simulation->pool, &callbacks, simulation->now);
        }
        if (station->due <= simulation->now) {
            advance(station);
        }
        simulation->next_due = MIN(simulation->next_due, station->due);
    }
}

/* A real host's kernel answers pings, and the router counts each reply as sent (2.1 II.4). */
static void answer_ping(SimulatedRouter *station, const QueuedDatagram *queued)
{
    uint8_t space[RADIO_MAXIMUM_FRAME];
    Writer reply = writer_on(space, sizeof space);
    if (radio_write_echo_reply(&reply, (Bytes){queued->datagram, queued->length})) {
        enqueue(station->simulation, station->index, queued->from, writer_bytes(&reply));
        ref_router_receive(station->router, &(RefFrame){.kind = REF_FRAME_OUTGOING},
                           station->simulation->now);
    }
}

static void deliver(Simulation *simulation, const QueuedDatagram *queued)
{
    FOR_EACH_VALUE (const guint, index, simulation->routers[queued->from].neighbours) {
        SimulatedRouter *station = &simulation->routers[*index];
        if (!station->router || is_lost(simulation, simulation->options.receiver_loss)) {
            continue;
        }
        const RefFrameKind unicast = queued->to == *index ? REF_FRAME_TO_US : REF_FRAME_TO_OTHER;
        const RefFrame frame = {.kind = queued->to == RADIO_BROADCAST ? REF_FRAME_TO_ALL : unicast,
                                .source = radio_mac(queued->from),
                                .type = ETHERTYPE_IPV4,
                                .payload = {queued->datagram, queued->length}};
        ref_router_receive(station->router, &frame, simulation->now);
        if (frame.kind == REF_FRAME_TO_US) {
            answer_ping(station, queued);
        }
        advance(station);
    }
}

static void show_to_monitor(Simulation *simulation, const QueuedDatagram *queued)
{
    static const Interface interface = {.link_type = LINK_KISS};
    const SimulationOptions *options = &simulation->options;
    const bool in_range = !options->monitor_is_local || queued->from == 0 ||
                          simulation_has_link(simulation, 0, queued->from);
    if (!in_range || is_lost(simulation, options->monitor_loss)) {
        return;
    }
    uint8_t space[RADIO_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    radio_write_frame(&writer, queued->from, queued->to, (Bytes){queued->datagram, queued->length});
    const Frame frame = {.number = ++simulation->frames_heard,
                         .time = simulation->now,
                         .timed = true,
                         .interface = &interface,
                         .bytes = writer_bytes(&writer),
                         .original_length = (uint32_t)writer.length};
    options->on_frame(options->context, &frame);
}

void simulation_run(Simulation *simulation, Time duration)
{
    const Time end = simulation->now + duration;
    while (simulation->waiting.length > 0 || simulation->next_due <= end) {
        QueuedDatagram *queued = g_queue_pop_head(&simulation->waiting);
        if (queued) {
            simulation->now += FRAME_TIME;
            show_to_monitor(simulation, queued);
            deliver(simulation, queued);
            g_free(queued);
        } else {
            simulation->now = MAX(simulation->now, simulation->next_due);
        }
        if (simulation->next_due <= simulation->now) {
            run_timers(simulation);
        }
    }
    simulation->now = MAX(simulation->now, end);
}

static guint position_in(const GArray *neighbours, guint index)
{
    guint position = 0;
    while (position < neighbours->len && g_array_index(neighbours, guint, position) != index) {
        position++;
    }
    return position;
}

bool simulation_has_link(const Simulation *simulation, guint a, guint b)
{
    const GArray *neighbours = simulation->routers[a].neighbours;
    return position_in(neighbours, b) < neighbours->len;
}

void simulation_set_link(Simulation *simulation, guint a, guint b, bool up)
{
    GArray *of_a = simulation->routers[a].neighbours;
    GArray *of_b = simulation->routers[b].neighbours;
    if (a == b || simulation_has_link(simulation, a, b) == up) {
        return;
    }
    if (up) {
        g_array_append_val(of_a, b);
        g_array_append_val(of_b, a);
    } else {
        g_array_remove_index(of_a, position_in(of_a, b));
        g_array_remove_index(of_b, position_in(of_b, a));
    }
}

void simulation_restart(Simulation *simulation, guint index, Time pause)
{
    SimulatedRouter *station = &simulation->routers[index];
    g_clear_pointer(&station->router, ref_router_free);
    station->due = simulation->now + pause;
    simulation->next_due = MIN(simulation->next_due, station->due);
}
