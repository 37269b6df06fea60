#include "analyzer/report/page/milestones.h"

#include "analyzer/report/events.h"

/* How long the state after one milestone lasted. */
typedef struct {
    guint index;
    uint32_t frames;
} StableSpan;

void milestone_clear(void *data)
{
    Milestone *milestone = data;
    json_decref(milestone->causes.first);
    json_decref(milestone->routes.first);
}

GArray *milestones_new(void)
{
    GArray *milestones = g_array_new(false, false, sizeof(Milestone));
    g_array_set_clear_func(milestones, milestone_clear);
    return milestones;
}

static Milestone *milestone_at(const GArray *milestones, guint index)
{
    return &g_array_index(milestones, Milestone, index);
}

Milestone milestone_after(uint32_t frame)
{
    return (Milestone){.frame = frame,
                       .first_frame = frame,
                       .causes = {json_array(), 0},
                       .routes = {json_array(), 0}};
}

void milestone_reach(Milestone *milestone, uint32_t frame)
{
    if (frame != milestone->frame) {
        milestone->first_frame = milestone->moments++ == 0 ? frame : milestone->first_frame;
        milestone->frame = frame;
    }
}

void milestone_note(Milestone *milestone, const Network *network, const Change *change)
{
    milestone_reach(milestone, change->frame);
    ChangeLines *lines = change->kind == CHANGE_ROUTE ? &milestone->routes : &milestone->causes;
    if (lines->count++ < MILESTONE_LINES) {
        g_autoptr(GString) line = g_string_new(NULL);
        change_append(line, &(Output){.colour = false}, network, change);
        json_push(lines->first, json_of_text(bytes_of_string(line->str)));
    }
}

void milestone_note_finding(Milestone *milestone, const Network *network, const Finding *finding)
{
    milestone_reach(milestone, network->frame);
    if (milestone->causes.count++ < MILESTONE_LINES) {
        g_autoptr(GString) line = g_string_new(NULL);
        finding_append(line, &(Output){.colour = false}, network, finding);
        json_push(milestone->causes.first, json_of_text(bytes_of_string(line->str)));
    }
}

static gint longest_first(const void *a, const void *b)
{
    return COMPARE(((const StableSpan *)b)->frames, ((const StableSpan *)a)->frames);
}

/* A frame may hold several packets, and its step is the state after them all. */
static bool ends_its_frame(const GArray *milestones, guint index)
{
    return index + 1 == milestones->len ||
           milestone_at(milestones, index + 1)->frame != milestone_at(milestones, index)->frame;
}

/* Chooses the last, and at most `wanted` in all. Returns how many. */
static guint choose_evenly(const GArray *milestones, guint wanted, bool *chosen)
{
    uint64_t total = 0;
    FOR_EACH_VALUE (const Milestone, milestone, milestones) {
        total += milestone->moments;
    }
    guint count = 1;
    uint64_t passed = 0;
    for (guint i = 0, mark = 1; i + 1 < milestones->len; i++) {
        passed += milestone_at(milestones, i)->moments;
        for (; mark < wanted && mark * total / wanted <= passed && ends_its_frame(milestones, i);
             mark++) {
            chosen[i] = true;
        }
        count += chosen[i];
    }
    chosen[milestones->len - 1] = true;
    return count;
}

/* Half are spread evenly, to cover a network that changes all the time. The others are the states
 * that lasted longest, so that one outage in a quiet month keeps its step. */
bool *milestones_choose(const GArray *milestones, guint limit)
{
    bool *chosen = g_new0(bool, milestones->len);
    const guint spread = choose_evenly(milestones, MAX(limit / 2, 1), chosen);
    g_autoptr(GArray) spans = g_array_new(false, false, sizeof(StableSpan));
    for (guint i = 0; i + 1 < milestones->len; i++) {
        const StableSpan span = {i, milestone_at(milestones, i + 1)->first_frame -
                                        milestone_at(milestones, i)->frame};
        g_array_append_vals(spans, &span, !chosen[i] && ends_its_frame(milestones, i));
    }
    g_array_sort(spans, longest_first);
    for (guint i = 0; i < MIN(limit - spread, spans->len); i++) {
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

static void fold_into(Milestone *earlier, const Milestone *later)
{
    earlier->frame = later->frame;
    earlier->time = later->time;
    earlier->moments += later->moments;
    append_lines(&earlier->causes, &later->causes);
    append_lines(&earlier->routes, &later->routes);
}

void milestones_thin(GArray *milestones, const bool *chosen)
{
    for (guint i = milestones->len - 1; i > 0; i--) {
        if (!chosen[i - 1]) {
            fold_into(milestone_at(milestones, i - 1), milestone_at(milestones, i));
            g_array_remove_index(milestones, i);
        }
    }
}

json_t *milestone_json(const Milestone *milestone, bool timed)
{
    ChangeLines lines = {json_array(), 0};
    append_lines(&lines, &milestone->causes);
    append_lines(&lines, &milestone->routes);
    return json_pack("{sI sf ss so sI}", "frame", (json_int_t)milestone->frame, "at",
                     timed ? time_seconds(milestone->time) : milestone->frame, "time",
                     timed ? zoned_time_text(milestone->time).text : "", "changes", lines.first,
                     "changeCount", (json_int_t)lines.count);
}
