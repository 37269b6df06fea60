#include "analyzer/base/time_text.h"

#include <inttypes.h>

/* Fills the `count` places before `end`. */
static void put_digits(char *end, uint64_t number, int count)
{
    for (; count > 0; number /= 10, count--) {
        *--end = (char)('0' + number % 10);
    }
}

/* NULL for UTC. Like TZ, it is one setting for the whole program. */
static GTimeZone *shown_zone;

void time_use_local_zone(void)
{
    shown_zone = shown_zone ? shown_zone : g_time_zone_new_local();
}

static gint zone_interval(Time time)
{
    return g_time_zone_find_interval(shown_zone, G_TIME_TYPE_UNIVERSAL, time / SECOND);
}

Time time_zone_offset(Time time)
{
    return shown_zone ? g_time_zone_get_offset(shown_zone, zone_interval(time)) * SECOND : 0;
}

Time time_from_shown(Time shown)
{
    return shown - time_zone_offset(shown - time_zone_offset(shown));
}

const char *time_zone_name(Time time)
{
    return shown_zone ? g_time_zone_get_abbreviation(shown_zone, zone_interval(time)) : "UTC";
}

TimeText time_text(Time time)
{
    return utc_text(time + time_zone_offset(time));
}

TimeText zoned_time_text(Time time)
{
    TimeText result = time_text(time);
    g_strlcat(result.text, " ", sizeof result.text);
    g_strlcat(result.text, time_zone_name(time), sizeof result.text);
    return result;
}

TimeText utc_text(Time time)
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
    time = MAX(time + time_zone_offset(time), 0);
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

/* In seconds; 0 if it is no unit. */
static double unit_named(const char *name, size_t length)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        if (strlen(units[i].name) == length &&
            g_ascii_strncasecmp(units[i].name, name, length) == 0) {
            return units[i].seconds;
        }
    }
    return 0;
}

bool duration_from_text(const char *text, Time *duration)
{
    double seconds = 0;
    for (bool first = true; first || *text; first = false) {
        char *name;
        const double number = g_ascii_strtod(text, &name);
        name += strspn(name, " ");
        size_t length = 0;
        while (g_ascii_isalpha(name[length])) {
            length++;
        }
        /* In 1h30, the 30 is not meant as seconds. */
        if (!g_ascii_isdigit(*text) || unit_named(name, length) == 0 ||
            (length == 0 && (!first || *name))) {
            return false;
        }
        seconds += number * unit_named(name, length);
        text = name + length + strspn(name + length, " ");
    }
    if (seconds >= time_seconds(TIME_LIMIT)) {
        return false;
    }
    *duration = (Time)(seconds * 1e6 + 0.5) * 1000;
    return true;
}
