#include "analyzer/pipeline/analysis.h"

#include "analyzer/capture/files/outage.h"
#include "analyzer/protocols/protocols.h"
#include "analyzer/stations/forget.h"

enum {
    FRAMES_PER_PROGRESS = 1024
};

static void on_packet(void *context, const Packet *packet)
{
    Analysis *analysis = context;
    if (!analysis->options.skip_model) {
        network_add_packet(analysis->network, packet);
    }
    if (analysis->audit) {
        audit_add_packet(analysis->audit, packet);
    }
    if (analysis->options.on_packet) {
        analysis->options.on_packet(analysis->options.context, analysis->network, packet);
    }
}

static void on_incomplete(void *context, ProtocolId protocol, const void *message)
{

    Analysis *analysis = context;
    if (!analysis->options.skip_model) {
        all_protocols[protocol]->model->receive_incomplete(analysis->network, message);
    }
}

Analysis *analysis_new(AnalysisOptions options)
{
    Analysis *analysis = g_new0(Analysis, 1);
    analysis->options = options;
    analysis->unwrapper =
        unwrapper_new(all_protocols, (PacketHandlers){on_packet, on_incomplete, analysis});
    analysis->network = network_new(all_protocols, options.dialect_choices);
    analysis->audit = options.audit ? audit_new(analysis->network) : NULL;
    analysis->warnings = g_ptr_array_new_with_free_func(g_free);
    return analysis;
}

void analysis_free(Analysis *analysis)
{
    g_clear_pointer(&analysis->audit, audit_free);
    network_free(analysis->network);
    unwrapper_free(analysis->unwrapper);
    g_clear_pointer(&analysis->merge, merge_close);
    g_ptr_array_unref(analysis->warnings);
    g_free(analysis);
}

void analysis_add_frame(Analysis *analysis, const Frame *frame)
{
    unwrapper_add(analysis->unwrapper, frame);
}

void analysis_add_recorded(Analysis *analysis, const Frame *frame, const PcapngDetails *details)
{
    Reader options = reader_on(details->packet_options);
    for (Outage outage; details->packet_options.length > 0 &&
                        outage_next(&options, details->big_endian, &outage);) {
        network_advance(analysis->network, outage.over ? frame->time : 0);
        network_set_hearing(analysis->network, outage.interface, outage.over);
    }
    analysis_add_frame(analysis, frame);
}

void analysis_advance(Analysis *analysis, Time now)
{
    network_advance(analysis->network, now);
    unwrapper_advance(analysis->unwrapper, now);
    if (analysis->audit) {
        audit_advance(analysis->audit);
    }
}

void analysis_forget(Analysis *analysis, Time before)
{
    network_forget(analysis->network, before);
    if (analysis->audit) {
        audit_forget(analysis->audit, before);
    }
}

static void copy_warnings(Analysis *analysis, const GPtrArray *warnings)
{
    FOR_EACH (const char, warning, warnings) {
        g_ptr_array_add(analysis->warnings, g_strdup(warning));
    }
}

void analysis_finish(Analysis *analysis)
{
    unwrapper_finish(analysis->unwrapper);
    copy_warnings(analysis, analysis->network->warnings);
    if (analysis->audit) {
        audit_finish(analysis->audit);
    }
    if (analysis->audit && findings_overflowed(analysis->audit->findings)) {
        g_ptr_array_add(analysis->warnings,
                        g_strdup("the table of findings is full; further ones are not kept"));
    }
}

static void warn_if_outside(Analysis *analysis, const Moment *until, bool reached,
                            bool is_time_of_day)
{
    const FrameCounts *counts = unwrapper_counts(analysis->unwrapper);
    const bool beyond = until->kind == MOMENT_FRAME
                            ? until->frame > counts->frames
                            : until->kind != MOMENT_END && until->time > counts->last_time;
    if (!reached && beyond) {
        g_ptr_array_add(analysis->warnings,
                        g_strdup_printf("the capture ends %s, at frame %u; this is its last state",
                                        is_time_of_day ? "without passing that time of day in UTC"
                                                       : "before that moment",
                                        counts->frames));
    } else if (reached && counts->frames == 0) {
        g_ptr_array_add(analysis->warnings, g_strdup("the capture starts after that moment"));
    }
}

bool analysis_read(Analysis *analysis, const char *const *paths, Moment until, GError **error)
{
    analysis->merge = merge_open(paths, error);
    if (!analysis->merge) {
        return false;
    }
    const bool is_time_of_day = until.kind == MOMENT_TIME_OF_DAY;
    bool reached = false;
    for (Frame frame; !reached && merge_next(analysis->merge, &frame);) {
        if (frame.number == 1 && until.kind > MOMENT_FRAME && !frame.timed) {
            SET_ERROR(error, "the capture has no timestamps, so give the moment as frame:N");
            return false;
        }
        moment_anchor(&until, frame.time);
        reached = moment_is_before(&until, &frame);
        if (!reached) {
            analysis_add_recorded(analysis, &frame, merge_details(analysis->merge));
        }
        if (frame.number % FRAMES_PER_PROGRESS == 0 && analysis->options.on_progress) {
            analysis->options.on_progress(&frame);
        }
    }
    if (analysis->options.on_progress) {
        analysis->options.on_progress(NULL);
    }
    if (reached && until.kind == MOMENT_TIME) {
        network_advance(analysis->network, until.time);
    }
    analysis_finish(analysis);
    copy_warnings(analysis, merge_warnings(analysis->merge));
    warn_if_outside(analysis, &until, reached, is_time_of_day);
    return merge_check_link_types(analysis->merge, error);
}
