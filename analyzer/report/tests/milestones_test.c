/* Which moments survive when there are too many for the page. */
#include "analyzer/report/page/milestones.h"
#include "dissector/tests/test.h"

static void add_moment(GArray *steps, uint32_t frame)
{
    Milestone milestone = milestone_after(0);
    milestone_reach(&milestone, frame);
    milestone.routes.count = 3;
    g_array_append_val(steps, milestone);
}

static void thin_to(GArray *steps, guint limit)
{
    g_autofree bool *chosen = milestones_choose(steps, limit);
    milestones_thin(steps, chosen);
}

/* Two storms of changes with an outage between, thinned whenever there are `most` steps. */
static GString *frames_kept(guint most)
{
    g_autoptr(GArray) steps = milestones_new();
    for (uint32_t i = 1; i <= 2001; i++) {
        add_moment(steps, i < 777 ? i : i == 777 ? 5000 : i + 9000);
        if (steps->len == most) {
            thin_to(steps, 10);
        }
    }
    thin_to(steps, 10);
    GString *frames = g_string_new(NULL);
    uint32_t changes = 0;
    uint32_t moments = 0;
    FOR_EACH_VALUE (const Milestone, step, steps) {
        g_string_append_printf(frames, " %u", step->frame);
        changes += step->routes.count;
        moments += step->moments;
        CHECK(step->moments < 2001 / 2);
    }
    CHECK_NUMBER(steps->len, 10);
    CHECK_NUMBER(changes, 3 * 2001);
    CHECK_NUMBER(moments, 2001);
    return frames;
}

TEST(an_outage_between_two_storms_keeps_its_step_and_no_change_goes_uncounted)
{
    g_autoptr(GString) frames = frames_kept(G_MAXUINT);
    CHECK_CONTAINS(frames->str, " 400 776 5000 9800 10200 10600 11001");
}

TEST(so_it_does_if_the_steps_are_thinned_along_the_way)
{
    g_autoptr(GString) frames = frames_kept(20);
    CHECK_CONTAINS(frames->str, " 776 5000 ");
    CHECK(g_str_has_suffix(frames->str, " 11001"));
}
