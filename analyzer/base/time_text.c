#include "analyzer/base/time_text.h"

#include <inttypes.h>

/* Fills the `count` places before `end`. */
static void put_digits(char *end, uint64_t number, int count)
{
    for (; count > 0; number /= 10, count--) {
        *--end = (char)('0' + number % 10);
    }
}

TimeText time_text(Time time)
{
    const guint32 epoch = 719163; /* 1970-01-01, as GLib counts days */
    const uint64_t seconds = (uint64_t)(MAX(time, 0) / SECOND);
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_julian(&date, epoch + (guint32)(seconds / 86400));
    TimeText result = {"0000-00-00 00:00:00"};
    put_digits(result.text + 4, g_date_get_year(&date), 4);
    put_digits(result.text + 7, g_date_get_month(&date), 2);
    put_digits(result.text + 10, g_date_get_day(&date), 2);
    put_digits(result.text + 13, seconds / 3600 % 24, 2);
    put_digits(result.text + 16, seconds / 60 % 60, 2);
    put_digits(result.text + 19, seconds % 60, 2);
    return result;
}

TimeText time_of_day_text(Time time)
{
    TimeText result = {"00:00:00.000"};
    const uint64_t seconds = (uint64_t)(time / SECOND);
    put_digits(result.text + 2, seconds / 3600 % 24, 2);
    put_digits(result.text + 5, seconds / 60 % 60, 2);
    put_digits(result.text + 8, seconds % 60, 2);
    put_digits(result.text + 12, (uint64_t)(time % SECOND / MILLISECOND), 3);
    return result;
}

TimeText duration_text(Time duration)
{
    static const struct {
        int64_t from; /* seconds */
        int64_t large;
        const char *large_name;
        int64_t small;
        const char *small_name;
    } scales[] = {{172800, 86400, "d", 3600, "h"},
                  {3600, 3600, "h", 60, "min"},
                  {120, 60, "min", 1, "s"},
                  {0, 1, "s", 1, ""}};
    const int64_t seconds = (ABS(duration) + SECOND / 2) / SECOND;
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(scales) && seconds < scales[i].from) {
        i++;
    }
    TimeText result;
    const int64_t rest = seconds % scales[i].large / scales[i].small;
    const int length = g_snprintf(result.text, sizeof result.text, "%" PRId64 " %s",
                                  seconds / scales[i].large, scales[i].large_name);
    if (rest > 0) {
        g_snprintf(result.text + length, sizeof result.text - (size_t)length, " %" PRId64 " %s",
                   rest, scales[i].small_name);
    }
    return result;
}
