#include "analyzer/pipeline/outage_watch.h"

#include "analyzer/stations/liveness.h"
#include "analyzer/stations/network.h"

enum {
    PERIODS_IN_GAP = 4 /* a receiver that hears one station badly misses fewer in a row */
};

typedef struct {
    const Channel *interface; /* NULL until it has had a frame */
    Time latest;
    bool in_outage;
    bool hears_routers;
} Receiver;

struct OutageWatch {
    GArray *by_interface;
    Time checked;
};

OutageWatch *outage_watch_new(void)
{
    OutageWatch *watch = g_new0(OutageWatch, 1);
    watch->by_interface = g_array_new(false, true, sizeof(Receiver));
    return watch;
}

void outage_watch_free(OutageWatch *watch)
{
    g_array_unref(watch->by_interface);
    g_free(watch);
}

/* Marks the outage early, since network_set_hearing skips routers that already count as silent. */
static void begin_outages(OutageWatch *watch, Network *network, Time now)
{
    const Time period = network_hello_period(network);
    watch->checked = now;
    FOR_EACH_VALUE (Receiver, receiver, watch->by_interface) {
        if (receiver->interface && !receiver->in_outage &&
            now - receiver->latest > period + period / 8) {
            receiver->in_outage = true;
            network_set_hearing(network, receiver->interface->name, false);
        }
    }
}

void outage_watch_follow(OutageWatch *watch, Network *network, const Packet *packet,
                         ClockEvents *events)
{
    const Frame *frame = packet->frame;
    GArray *all = watch->by_interface;
    if (frame->interface->id >= all->len) {
        g_array_set_size(all, frame->interface->id + 1);
    }
    if (frame->time - watch->checked >= SECOND) {
        begin_outages(watch, network, frame->time);
    }
    Receiver *receiver = &g_array_index(all, Receiver, frame->interface->id);
    if (receiver->in_outage) {
        network_advance(network, frame->time);
        network_set_hearing(network, receiver->interface->name, true);
    }
    const Time quiet = frame->time - MAX(receiver->latest, network->absent_until);
    if (receiver->in_outage && quiet / PERIODS_IN_GAP > network_hello_period(network) &&
        receiver->hears_routers) {
        clock_events_add(events, (ClockEvent){.kind = CLOCK_GAP,
                                              .size = quiet,
                                              .frame = frame->number,
                                              .time = frame->time + network->clock_offset,
                                              .name = receiver->interface->name});
    }
    *receiver = (Receiver){packet->channel->root, frame->time, false,
                           receiver->hears_routers || packet->content == TRAFFIC_ROUTING};
}
