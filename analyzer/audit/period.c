#include "analyzer/audit/period.h"

GArray *periods_new(void)
{
    return g_array_new(false, false, sizeof(Period));
}

static gint compare_periods(const void *a, const void *b)
{
    return COMPARE(((const Period *)a)->began, ((const Period *)b)->began);
}

void periods_join(GArray *periods)
{
    g_array_sort(periods, compare_periods);
    for (guint i = 1; i < periods->len;) {
        Period *earlier = &g_array_index(periods, Period, i - 1);
        const Period *later = earlier + 1;
        if (periods_overlap(earlier, later)) {
            earlier->ended = MAX(earlier->ended, later->ended);
            earlier->frame = MIN(earlier->frame, later->frame);
            g_array_remove_index(periods, i);
        } else {
            i++;
        }
    }
}
