#include "analyzer/monitor/watch.h"

#include "analyzer/base/table_limits.h"

enum {
    SWEEPS_PER_LIFETIME = 16
};

static void on_packet(void *context, const Network *network, const Packet *packet)
{
    (void)network;
    Watch *watch = context;
    if (watch->settings.on_packet) {
        watch->settings.on_packet(watch->settings.context, packet);
    }
    timeline_follow(watch->timeline, packet);
}

static void free_interface(void *data)
{
    Interface *interface = data;
    g_free(without_const(interface->name));
    g_free(interface);
}

Watch *watch_new(WatchSettings settings)
{
    Watch *watch = g_new0(Watch, 1);
    watch->settings = settings;
    watch->analysis = analysis_new((AnalysisOptions){.dialect_choices = settings.dialect_choices,
                                                     .audit = true,
                                                     .on_packet = on_packet,
                                                     .context = watch});
    watch->timeline =
        timeline_new(watch->analysis->network, settings.spf, settings.on_change, settings.context);
    watch->interfaces = g_ptr_array_new_with_free_func(free_interface);
    audit_watch(watch->analysis->audit, settings.on_finding, settings.context);
    return watch;
}

void watch_free(Watch *watch)
{
    timeline_free(watch->timeline);
    analysis_free(watch->analysis);
    g_ptr_array_unref(watch->interfaces);
    g_free(watch);
}

static const Interface *own_interface(Watch *watch, const Interface *wanted)
{
    FOR_EACH (const Interface, known, watch->interfaces) {
        const bool alike = g_strcmp0(known->name, wanted->name) == 0 &&
                           known->instance == wanted->instance &&
                           (known->name || known->index == wanted->index);
        if (known->link_type == wanted->link_type &&
            (alike || watch->interfaces->len > LIMIT_INTERFACES)) {
            return known;
        }
    }
    Interface *interface = g_memdup2(wanted, sizeof *wanted);
    interface->name = g_strdup(wanted->name);
    interface->id = watch->interfaces->len;
    g_ptr_array_add(watch->interfaces, interface);
    return interface;
}

void watch_number(Watch *watch, Frame *frame)
{
    watch->frames += watch->frames < UINT32_MAX;
    frame->number = watch->frames;
    frame->interface = own_interface(watch, frame->interface);
}

static void keep_house(Watch *watch)
{
    const Network *network = watch->analysis->network;
    const Time lifetime = watch->settings.forget_after;
    if (network->timed && network->now - watch->forgot_at > lifetime / SWEEPS_PER_LIFETIME) {
        watch->forgot_at = network->now;
        analysis_forget(watch->analysis, network->now - lifetime);
    }
    for (; watch->warnings_told < network->warnings->len; watch->warnings_told++) {
        watch->settings.on_warning(watch->settings.context,
                                   network->warnings->pdata[watch->warnings_told]);
    }
}

void watch_add(Watch *watch, const Frame *frame, const PcapngDetails *details)
{
    if (details) {
        analysis_add_recorded(watch->analysis, frame, details);
    } else {
        analysis_add_frame(watch->analysis, frame);
    }
    keep_house(watch);
}

void watch_advance(Watch *watch, Time now)
{
    if (watch->analysis->network->timed) {
        analysis_advance(watch->analysis, now);
        keep_house(watch);
        timeline_follow(watch->timeline, NULL);
    }
}

void watch_note_absence(Watch *watch, Time now)
{
    Network *network = watch->analysis->network;
    for (int hearing = 0; hearing <= 1; hearing++) {
        FOR_EACH (const Channel, channel, unwrapper_channels(watch->analysis->unwrapper)) {
            if (channel == channel->root) {
                network_set_hearing(network, channel->name, hearing);
            }
        }
        network_advance(network, now);
    }
}

void watch_finish(Watch *watch)
{
    analysis_finish(watch->analysis);
    timeline_finish(watch->timeline);
}
