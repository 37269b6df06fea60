#include "analyzer/report/page/milestones.h"

#include "analyzer/report/events.h"

/* How long the state after one milestone lasted. */
typedef struct {
    guint index;
    uint32_t frames;
} StableSpan;

static void clear_milestone(void *data)
{
    Milestone *milestone = data;
    json_decref(milestone->causes.first);
    json_decref(milestone->routes.first);
}

GArray *milestones_new(void)
{
    GArray *milestones = g_array_new(false, false, sizeof(Milestone));
    g_array_set_clear_func(milestones, clear_milestone);
    return milestones;
}

static Milestone *milestone_at(const GArray *milestones, guint index)
{
    return &g_array_index(milestones, Milestone, index);
}

Milestone *milestones_reach(GArray *milestones, uint32_t frame)
{
    if (milestones->len == 0 || milestone_at(milestones, milestones->len - 1)->frame != frame) {
        const Milestone milestone = {frame, {json_array(), 0}, {json_array(), 0}};
        g_array_append_val(milestones, milestone);
    }
    return milestone_at(milestones, milestones->len - 1);
}

void milestones_note(GArray *milestones, uint32_t frame, const Network *network,
                     const Change *change)
{
    Milestone *milestone = milestones_reach(milestones, frame);
    ChangeLines *lines = change->kind == CHANGE_ROUTE ? &milestone->routes : &milestone->causes;
    if (lines->count++ < MILESTONE_LINES) {
        g_autoptr(GString) line = g_string_new(NULL);
        change_append(line, &(Output){.colour = false}, network, change);
        json_push(lines->first, json_of_text(bytes_of_string(line->str)));
    }
}

static gint longest_first(const void *a, const void *b)
{
    return COMPARE(((const StableSpan *)b)->frames, ((const StableSpan *)a)->frames);
}

/* Half are spread evenly, to cover a network that changes all the time. The others are the states
 * that lasted longest, so that one outage in a quiet month keeps its step. */
static bool *choose(const GArray *milestones, guint limit)
{
    const guint count = milestones->len;
    const guint spread = MAX(limit / 2, 1);
    bool *chosen = g_new0(bool, count);
    for (guint i = 1; i <= spread; i++) {
        chosen[(uint64_t)i * count / spread - 1] = true;
    }
    g_autoptr(GArray) spans = g_array_new(false, false, sizeof(StableSpan));
    for (guint i = 0; i + 1 < count; i++) {
        const StableSpan span = {i, milestone_at(milestones, i + 1)->frame -
                                        milestone_at(milestones, i)->frame};
        g_array_append_vals(spans, &span, !chosen[i]);
    }
    g_array_sort(spans, longest_first);
    for (guint i = 0; i < limit - spread; i++) {
        chosen[g_array_index(spans, StableSpan, i).index] = true;
    }
    return chosen;
}

static void append_lines(ChangeLines *lines, const ChangeLines *later)
{
    for (size_t i = 0; i < json_array_size(later->first) && lines->count + i < MILESTONE_LINES;
         i++) {
        (void)json_array_append(lines->first, json_array_get(later->first, i));
    }
    lines->count += later->count;
}

GArray *milestones_thinned(GArray *milestones, guint limit)
{
    if (milestones->len <= limit) {
        return g_array_ref(milestones);
    }
    g_autofree bool *chosen = choose(milestones, limit);
    GArray *thinned = milestones_new();
    for (guint folded = 0, next = 0; next < milestones->len; next++) {
        for (; chosen[next] && folded <= next; folded++) {
            Milestone *step = milestones_reach(thinned, milestone_at(milestones, next)->frame);
            append_lines(&step->causes, &milestone_at(milestones, folded)->causes);
            append_lines(&step->routes, &milestone_at(milestones, folded)->routes);
        }
    }
    return thinned;
}

json_t *milestone_json(const Milestone *milestone, const Network *network)
{
    ChangeLines lines = {json_array(), 0};
    append_lines(&lines, &milestone->causes);
    append_lines(&lines, &milestone->routes);
    return json_pack("{sI ss so sI}", "frame", (json_int_t)milestone->frame, "time",
                     network->timed ? time_text(network->now).text : "", "changes", lines.first,
                     "changeCount", (json_int_t)lines.count);
}
