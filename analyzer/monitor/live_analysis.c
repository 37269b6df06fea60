#include "analyzer/monitor/live_analysis.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/stations/liveness.h"

enum {
    SWEEPS_PER_LIFETIME = 16
};

static void on_packet(void *context, const Network *network, const Packet *packet)
{
    (void)network;
    LiveAnalysis *live = context;
    if (live->settings.on_packet) {
        live->settings.on_packet(live->settings.context, packet);
    }
    cause_watch_tell(live->causes);
    timeline_follow(live->timeline, packet);
}

static void free_interface(void *data)
{
    Interface *interface = data;
    g_free(without_const(interface->name));
    g_free(interface);
}

LiveAnalysis *live_analysis_new(LiveSettings settings)
{
    LiveAnalysis *live = g_new0(LiveAnalysis, 1);
    live->settings = settings;
    live->analysis = analysis_new((AnalysisOptions){.dialect_choices = settings.dialect_choices,
                                                    .audit = true,
                                                    .on_packet = on_packet,
                                                    .context = live});
    live->timeline =
        timeline_new(live->analysis->network, settings.spf, settings.on_change, settings.context);
    live->interfaces = g_ptr_array_new_with_free_func(free_interface);
    live->causes = cause_watch_new(live->analysis->audit,
                                   (CauseWatcher){settings.on_cause, settings.on_finding,
                                                  settings.choose_findings, settings.context});
    return live;
}

void live_analysis_free(LiveAnalysis *live)
{
    timeline_free(live->timeline);
    cause_watch_free(live->causes);
    analysis_free(live->analysis);
    g_ptr_array_unref(live->interfaces);
    g_free(live);
}

static const Interface *own_interface(LiveAnalysis *live, const Interface *wanted)
{
    FOR_EACH (const Interface, known, live->interfaces) {
        const bool alike = g_strcmp0(known->name, wanted->name) == 0 &&
                           known->instance == wanted->instance &&
                           (known->name || known->index == wanted->index);
        if (known->link_type == wanted->link_type &&
            (alike || live->interfaces->len > LIMIT_INTERFACES)) {
            return known;
        }
    }
    Interface *interface = g_memdup2(wanted, sizeof *wanted);
    interface->name = g_strdup(wanted->name);
    interface->id = live->interfaces->len;
    g_ptr_array_add(live->interfaces, interface);
    return interface;
}

void live_analysis_number(LiveAnalysis *live, Frame *frame)
{
    live->frames += live->frames < UINT32_MAX;
    frame->number = live->frames;
    frame->interface = own_interface(live, frame->interface);
}

static void expire_and_warn(LiveAnalysis *live)
{
    const Network *network = live->analysis->network;
    const Time lifetime = live->settings.forget_after;
    cause_watch_tell(live->causes); /* before any finding is forgotten */
    if (network->timed && network->now - live->forgot_at > lifetime / SWEEPS_PER_LIFETIME) {
        live->forgot_at = network->now;
        analysis_forget(live->analysis, network->now - lifetime);
    }
    for (; live->warnings_reported < network->warnings->len; live->warnings_reported++) {
        live->settings.on_warning(live->settings.context,
                                  network->warnings->pdata[live->warnings_reported]);
    }
}

/* A live source cannot be read ahead. If nobody at all was heard, the receiver may have been deaf.
 */
static void allow_for_deafness(const LiveAnalysis *live, Time now)
{
    Network *network = live->analysis->network;
    if (network->timed &&
        (now - live->latest_frame) / SILENT_HELLOS > network_hello_period(network)) {
        network_note_absence(network, now);
        unwrapper_note_absence(live->analysis->unwrapper);
    }
}

void live_analysis_add(LiveAnalysis *live, const Frame *frame, const PcapngDetails *details)
{
    if (details) {
        analysis_add_recorded(live->analysis, frame, details);
    } else {
        allow_for_deafness(live, frame->time);
        analysis_add_frame(live->analysis, frame);
    }
    live->latest_frame = frame->time;
    expire_and_warn(live);
}

void live_analysis_advance(LiveAnalysis *live, Time now)
{
    if (live->analysis->network->timed) {
        analysis_advance(live->analysis, now);
        expire_and_warn(live);
        timeline_follow(live->timeline, NULL);
    }
}

void live_analysis_finish(LiveAnalysis *live)
{
    analysis_finish(live->analysis);
    cause_watch_tell(live->causes);
    timeline_finish(live->timeline);
}
