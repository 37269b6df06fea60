#include "analyzer/pipeline/relay_bounds.h"

#include "analyzer/capture/files/clock_map.h"

enum {
    FEWEST_UPDATES = 3, /* in each direction */
    /* One update in this many may mislead: the monitor missed the original, and heard a repeat. */
    STRAY_SHARE = 10
};

static gint compare_delays(const void *a, const void *b)
{
    return COMPARE(*(const Time *)a, *(const Time *)b);
}

/* How much later the other file has each update that starts on this side, the soonest first. */
static GArray *delays_from(const GArray *updates, int side)
{
    GArray *delays = g_array_new(false, false, sizeof(Time));
    FOR_EACH_VALUE (const SharedUpdate, update, updates) {
        if (update->first_hand[side] && !update->first_hand[!side]) {
            const Time delay = update->times[!side] - update->times[side];
            g_array_append_val(delays, delay);
        }
    }
    g_array_sort(delays, compare_delays);
    return delays;
}

static Time least_delay(const GArray *delays)
{
    return g_array_index(delays, Time, (delays->len + STRAY_SHARE - 1) / STRAY_SHARE);
}

bool relay_bounds_estimate(const GArray *updates, Time *offset)
{
    g_autoptr(GArray) out = delays_from(updates, 0);
    g_autoptr(GArray) back = delays_from(updates, 1);
    /* Files that have the same routers at first hand, and yet share no frames, are of different
     * times: the routers have restarted, and use their numbers again. */
    guint in_both = 0;
    FOR_EACH_VALUE (const SharedUpdate, update, updates) {
        in_both += update->first_hand[0] && update->first_hand[1];
    }
    if (MIN(out->len, back->len) < FEWEST_UPDATES || in_both > out->len + back->len) {
        return false;
    }
    const Time highest = least_delay(out);
    const Time lowest = -least_delay(back);
    const bool agree =
        clock_change_is_drift(MIN(highest, 0), 0) && clock_change_is_drift(MAX(lowest, 0), 0);
    *offset = agree ? 0 : lowest / 2 + highest / 2;
    return lowest <= highest;
}
