/* Which moments survive when there are too many for the page. */
#include "analyzer/report/page/milestones.h"
#include "dissector/tests/test.h"

TEST(an_outage_between_two_storms_keeps_its_step_and_no_change_goes_uncounted)
{
    g_autoptr(GArray) all = milestones_new();
    for (uint32_t i = 1; i <= 2001; i++) {
        milestones_reach(all, i < 777 ? i : i == 777 ? 5000 : i + 9000)->routes.count = 3;
    }
    g_autoptr(GArray) steps = milestones_thinned(all, 10);
    g_autoptr(GString) frames = g_string_new(NULL);
    uint32_t changes = 0;
    FOR_EACH_VALUE (const Milestone, step, steps) {
        g_string_append_printf(frames, " %u", step->frame);
        changes += step->routes.count;
    }
    CHECK_NUMBER(steps->len, 10);
    CHECK_CONTAINS(frames->str, " 400 776 5000 9800 10200 10600 11001");
    CHECK_NUMBER(changes, 3 * 2001);
}
