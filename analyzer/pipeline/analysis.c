#include "analyzer/pipeline/analysis.h"

#include "analyzer/capture/files/outage.h"
#include "analyzer/capture/files/trace_parts.h"
#include "analyzer/protocols/protocols.h"
#include "analyzer/stations/forget.h"

enum {
    FRAMES_PER_PROGRESS = 1024
};

static void on_packet(void *context, const Packet *packet)
{
    Analysis *analysis = context;
    if (analysis->outage_watch && packet->frame->timed && merge_has_overlapped(analysis->merge)) {
        outage_watch_follow(analysis->outage_watch, analysis->network, packet,
                            &analysis->clock_events);
    }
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
    analysis->clock_events = clock_events_new();
    return analysis;
}

void analysis_free(Analysis *analysis)
{
    g_clear_pointer(&analysis->audit, audit_free);
    network_free(analysis->network);
    unwrapper_free(analysis->unwrapper);
    g_clear_pointer(&analysis->outage_watch, outage_watch_free);
    g_clear_pointer(&analysis->reader, steady_reader_free);
    g_clear_pointer(&analysis->merge, merge_close);
    g_clear_pointer(&analysis->alignment, alignment_free);
    clock_events_clear(&analysis->clock_events);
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
    clock_events_describe(&analysis->clock_events, analysis->warnings);
    copy_warnings(analysis, analysis->network->warnings);
    if (analysis->audit) {
        audit_finish(analysis->audit);
    }
    if (analysis->audit && findings_overflowed(analysis->audit->findings)) {
        g_ptr_array_add(analysis->warnings,
                        g_strdup("the table of findings is full; further ones are not kept"));
    }
}

bool analysis_open(Analysis *analysis, const char *const *paths, GError **error)
{
    const AnalysisOptions *options = &analysis->options;
    g_autoptr(CaptureList) list =
        options->list ? capture_list_ref(options->list)
                      : capture_list_new(paths, all_protocols, options->reread, error);
    if (list && !options->list) {
        split_joined_traces(list);
    }
    analysis->alignment = list ? alignment_new(list, &analysis->clock_events) : NULL;
    analysis->merge =
        analysis->alignment ? merge_open_inputs(analysis->alignment->inputs, error) : NULL;
    if (!analysis->merge) {
        return false;
    }
    const bool judges_time = !options->keep_timestamps && !options->skip_model;
    analysis->reader = steady_reader_new(analysis->merge, judges_time ? analysis->network : NULL);
    analysis->outage_watch = judges_time && list->captures->len > 1 ? outage_watch_new() : NULL;
    return true;
}

void analysis_follow_jump(Analysis *analysis, const SteadyFrame *next, Time until)
{
    const JumpVerdict *jump = &next->jump;
    ClockEvent event = {.kind = CLOCK_STEP,
                        .size = jump->step,
                        .frame = next->frame.number,
                        .time = next->frame.time + next->clock_offset};
    if (jump->step != 0) {
        clock_events_add(&analysis->clock_events, event);
        analysis->network->clock_offset = next->clock_offset;
    }
    if (jump->silence > 0) {
        event.kind = jump->missed ? CLOCK_GAP : CLOCK_SILENCE;
        event.size = jump->silence;
        clock_events_add(&analysis->clock_events, event);
        unwrapper_note_absence(analysis->unwrapper);
    }
    if (jump->silence > 0 || (jump->step != 0 && !jump->one_sent_none)) {
        network_note_absence(analysis->network, until);
    }
}

void analysis_add_next(Analysis *analysis, const SteadyFrame *next)
{
    if (next->jump.step != 0 || next->jump.silence > 0) {
        analysis_follow_jump(analysis, next, next->frame.time);
    }
    analysis_add_recorded(analysis, &next->frame, next->details);
}

/* The moment is a time between the latest frame and this one. */
static void stop_before(Analysis *analysis, const SteadyFrame *next, const Moment *until)
{
    const Time time = moment_time(until, next->clock_offset);
    if (time > analysis->network->now) {
        analysis_follow_jump(analysis, next, time);
        network_advance(analysis->network, time);
    }
}

static void warn_if_outside(Analysis *analysis, const Moment *until, bool reached)
{
    const FrameCounts *counts = unwrapper_counts(analysis->unwrapper);
    const bool beyond =
        until->kind == MOMENT_FRAME
            ? until->frame > counts->frames
            : until->kind != MOMENT_END &&
                  moment_time(until, analysis->network->clock_offset) > counts->last_time;
    if (!reached && beyond) {
        g_ptr_array_add(analysis->warnings,
                        g_strdup_printf("the capture ends %s, at frame %u; this is its last state",
                                        until->kind == MOMENT_TIME_OF_DAY
                                            ? "without passing that time of day"
                                            : "before that moment",
                                        counts->frames));
    } else if (reached && counts->frames == 0) {
        g_ptr_array_add(analysis->warnings, g_strdup("the capture starts after that moment"));
    }
}

static void show_progress(const Analysis *analysis, const SteadyFrame *latest)
{
    if (latest->frame.number % FRAMES_PER_PROGRESS == 0 && analysis->options.on_progress) {
        Frame stamped = latest->frame;
        stamped.time += latest->clock_offset;
        analysis->options.on_progress(&stamped);
    }
}

static void pass_from(Analysis *analysis, const SteadyFrame *next)
{
    const Moment *from = &analysis->options.from;
    if (!analysis->before_from || !moment_is_before(from, &next->frame, next->clock_offset)) {
        return;
    }
    analysis->before_from = false;
    if (analysis->audit) {
        const Time time = from->kind == MOMENT_FRAME ? analysis->network->now
                                                     : moment_time(from, next->clock_offset);
        audit_report_from_now(analysis->audit, time + next->clock_offset);
    }
}

/* What still holds at the end is then all that there is to report. */
static void finish_before_from(Analysis *analysis)
{
    g_ptr_array_add(analysis->warnings, g_strdup("no frame was read after the moment of --from"));
    if (analysis->audit) {
        audit_report_from_now(analysis->audit,
                              analysis->network->now + analysis->network->clock_offset);
    }
}

bool analysis_read(Analysis *analysis, const char *const *paths, Moment until, GError **error)
{
    if (!analysis_open(analysis, paths, error)) {
        return false;
    }
    Moment *from = &analysis->options.from;
    const SteadyFrame *next = analysis_next(analysis);
    if (next && MAX(until.kind, from->kind) > MOMENT_FRAME && !next->frame.timed) {
        return FAIL_WITH(error, "the capture has no timestamps, so give the moment as frame:N");
    }
    moment_anchor(&until, next ? next->frame.time : 0);
    moment_anchor(from, until.start);
    analysis->before_from = next && from->kind != MOMENT_END;
    for (; next && !moment_is_before(&until, &next->frame, next->clock_offset);
         next = analysis_next(analysis)) {
        pass_from(analysis, next);
        analysis_add_next(analysis, next);
        show_progress(analysis, next);
    }
    if (analysis->options.on_progress) {
        analysis->options.on_progress(NULL);
    }
    if (next && analysis->before_from &&
        !moment_is_before(from, &next->frame, next->clock_offset)) {
        return FAIL_WITH(error, "--from lies after --to");
    }
    if (next && until.kind > MOMENT_FRAME) {
        stop_before(analysis, next, &until);
    }
    if (analysis->before_from) {
        finish_before_from(analysis);
    }
    analysis_finish(analysis);
    copy_warnings(analysis, merge_warnings(analysis->merge));
    warn_if_outside(analysis, &until, next != NULL);
    return merge_check_link_types(analysis->merge, error);
}
