#include "analyzer/capture/files/clock_map.h"

/* Two receivers stamp one frame up to this far apart: one may hear it from a digipeater. */
static const Time stamp_jitter = 2 * SECOND;

enum {
    WORST_DRIFT_DIVISOR = 50
};

bool clock_change_is_drift(Time change, Time elapsed)
{
    return ABS(change) <= stamp_jitter + ABS(elapsed) / WORST_DRIFT_DIVISOR;
}

static Time shifted(const ClockAnchor *anchor, Time own)
{
    return CLAMP(anchor->common + (own - anchor->own), 0, TIME_LIMIT - 1);
}

static Time between(const ClockAnchor *before, const ClockAnchor *after, Time own)
{
    const Time own_span = after->own - before->own;
    const Time span = after->common - before->common;
    if (own_span > 0 && clock_change_is_drift(own_span - span, span)) {
        const double part = CLAMP((double)(own - before->own) / (double)own_span, 0.0, 1.0);
        return before->common + (Time)(part * (double)span);
    }
    /* A clock was stepped in between. The frame is on the side that puts it between the two. */
    const Time early = shifted(before, own);
    return early >= before->common && early <= after->common ? early : shifted(after, own);
}

Time clock_map_apply(const GArray *anchors, uint32_t frame, Time own)
{
    const ClockAnchor *all = &g_array_index(anchors, ClockAnchor, 0);
    guint next = 0;
    for (guint high = anchors->len; next < high;) {
        const guint middle = next + (high - next) / 2;
        if (all[middle].frame < frame) {
            next = middle + 1;
        } else {
            high = middle;
        }
    }
    if (next == anchors->len) {
        return shifted(&all[next - 1], own);
    }
    return next == 0 || all[next].frame == frame ? shifted(&all[next], own)
                                                 : between(&all[next - 1], &all[next], own);
}
