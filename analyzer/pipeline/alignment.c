#include "analyzer/pipeline/alignment.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/capture/files/clock_map.h"
#include "analyzer/pipeline/succession.h"
#include "analyzer/pipeline/survey.h"

/* Clocks that agree this well leave the frames in order: few take less time on the air. */
static const Time least_offset = 100 * MILLISECOND;

/* Files that follow each other share nothing, however alike a restarted router sounds. */
static void drop_false_overlaps(Survey *survey)
{
    for (guint i = survey->overlaps->len; i > 0; i--) {
        const Overlap *overlap = &g_array_index(survey->overlaps, Overlap, i - 1);
        const FileSurvey *a = &survey->files[overlap->files[0]];
        const FileSurvey *b = &survey->files[overlap->files[1]];
        if ((a->last_time <= b->first_time && file_continues(a, b)) ||
            (b->last_time <= a->first_time && file_continues(b, a))) {
            g_array_unref(overlap->shared);
            g_array_remove_index(survey->overlaps, i - 1);
        }
    }
}

/* Where two clocks part, the one that ran backwards, or else further, is the one that was stepped.
 */
static bool was_stepped(const Overlap *overlap, int side)
{
    for (guint i = 1; i < overlap->shared->len; i++) {
        const SharedFrame *later = &g_array_index(overlap->shared, SharedFrame, i);
        const Time own = later->times[side] - later[-1].times[side];
        const Time other = later->times[!side] - later[-1].times[!side];
        if (shared_frames_show_step(later - 1, later) && other >= 0 && (own < 0 || own > other)) {
            return true;
        }
    }
    return false;
}

static bool has_sound_clock(const Survey *survey, guint file)
{
    bool sound = survey->files[file].first_time >= EARLIEST_REAL_TIME;
    FOR_EACH_VALUE (const Overlap, overlap, survey->overlaps) {
        for (int side = 0; side <= 1; side++) {
            sound &= overlap->files[side] != file || !was_stepped(overlap, side);
        }
    }
    return sound;
}

/* For the file on this side, by the clock that the other is on. NULL if they agree already. */
static GArray *anchors_for(const Overlap *overlap, int side, const GArray *other_anchors)
{
    g_autoptr(GArray) anchors = g_array_new(false, false, sizeof(ClockAnchor));
    guint apart = 0;
    bool stepped = false;
    FOR_EACH_VALUE (const SharedFrame, shared, overlap->shared) {
        const Time other = shared->times[!side];
        const ClockAnchor anchor = {
            shared->frames[side], shared->times[side],
            other_anchors ? clock_map_apply(other_anchors, shared->frames[!side], other) : other};
        apart += ABS(anchor.common - anchor.own) >= least_offset;
        stepped |= !clock_change_is_drift(anchor.common - anchor.own, 0);
        g_array_append_val(anchors, anchor);
    }
    return stepped || 2 * apart > anchors->len ? g_steal_pointer(&anchors) : NULL;
}

static void report_move(const MergeInput *input, const Overlap *overlap, ClockEvents *events)
{
    if (input->anchors) {
        const ClockAnchor *first = &g_array_index(input->anchors, ClockAnchor, 0);
        const ClockAnchor *last = first + input->anchors->len - 1;
        clock_events_add(events, (ClockEvent){.kind = CLOCK_OFFSET,
                                              .size = first->common - first->own,
                                              .final_size = last->common - last->own,
                                              .by_relays = overlap->by_relays,
                                              .name = input->capture->name});
    }
}

/* Aligns one file after another, each by its best overlap with one that is aligned already. */
static void place_from(const Survey *survey, guint reference, bool *placed, MergeInput *inputs,
                       ClockEvents *events)
{
    placed[reference] = true;
    for (;;) {
        const Overlap *best = NULL;
        FOR_EACH_VALUE (const Overlap, overlap, survey->overlaps) {
            if (placed[overlap->files[0]] != placed[overlap->files[1]] &&
                (!best || overlap->shared->len > best->shared->len)) {
                best = overlap;
            }
        }
        if (!best) {
            return;
        }
        const int side = placed[best->files[0]];
        inputs[best->files[side]].anchors =
            anchors_for(best, side, inputs[best->files[!side]].anchors);
        placed[best->files[side]] = true;
        report_move(&inputs[best->files[side]], best, events);
    }
}

static void align_clocks(const Survey *survey, MergeInput *inputs, ClockEvents *events)
{
    g_autofree bool *placed = AUTO_NEW(bool, survey->count);
    for (int any = 0; any <= 1; any++) {
        for (guint i = 0; i < survey->count; i++) {
            if (!placed[i] && (any || has_sound_clock(survey, i))) {
                place_from(survey, i, placed, inputs, events);
            }
        }
    }
}

Alignment *alignment_new(CaptureList *list, ClockEvents *events)
{
    Alignment *alignment = g_new(Alignment, 1);
    *alignment = (Alignment){merge_inputs_of(list), capture_list_ref(list)};
    if (list->captures->len > 1) {
        g_autoptr(Survey) survey = survey_new(list);
        drop_false_overlaps(survey);
        align_clocks(survey, alignment->inputs, events);
        order_files(survey, alignment->inputs);
    }
    return alignment;
}

void alignment_free(Alignment *alignment)
{
    for (MergeInput *input = alignment->inputs; input->capture; input++) {
        g_clear_pointer(&input->anchors, g_array_unref);
    }
    g_free(alignment->inputs);
    capture_list_unref(alignment->list);
    g_free(alignment);
}
