#include "analyzer/capture/moment.h"

#include "analyzer/base/time_text.h"

static const Time day = 86400 * SECOND;

/* People leave out the seconds, and copy the zone that we print. */
static GDateTime *parse_in_zone(const char *text, GTimeZone *zone)
{
    g_autoptr(GString) full = g_string_new(text);
    const size_t minutes_end = strlen("1970-01-01 00:00");
    (void)g_string_replace(full, " UTC", "Z", 1);
    if (full->len >= minutes_end && full->str[minutes_end - 3] == ':' &&
        full->str[minutes_end] != ':') {
        g_string_insert(full, (gssize)minutes_end, ":00");
    }
    return g_date_time_new_from_iso8601(full->str, zone);
}

static bool parse_date_and_time(const char *text, Moment *moment)
{
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) parsed = parse_in_zone(text, utc);
    if (!parsed) {
        return false;
    }
    g_autoptr(GTimeZone) east = g_time_zone_new_offset(3600);
    g_autoptr(GDateTime) in_the_east = parse_in_zone(text, east);
    moment->names_zone = in_the_east && g_date_time_equal(parsed, in_the_east);
    moment->time = time_of((uint64_t)MAX(g_date_time_to_unix(parsed), 0),
                           (uint64_t)g_date_time_get_microsecond(parsed) * 1000);
    return true;
}

bool moment_from_text(const char *text, Moment *moment, GError **error)
{
    g_autofree char *on_first_day = g_strconcat("1970-01-02T", text, NULL);
    guint64 frame = 0;
    *moment = (Moment){0};
    if (g_str_has_prefix(text, "frame:") &&
        g_ascii_string_to_unsigned(text + strlen("frame:"), 10, 0, UINT32_MAX, &frame, NULL)) {
        *moment = (Moment){.kind = MOMENT_FRAME, .frame = (uint32_t)frame};
    } else if (text[0] == '+' && duration_from_text(text + 1, &moment->time)) {
        moment->kind = MOMENT_OFFSET;
    } else if (parse_date_and_time(text, moment)) {
        moment->kind = MOMENT_TIME;
    } else if (strchr(text, ':') && parse_date_and_time(on_first_day, moment)) {
        moment->kind = MOMENT_TIME_OF_DAY;
    } else {
        return FAIL_WITH(
            error,
            "'%s' is not a moment: use frame:N, +90, +5m, or a time such as '2025-03-01 14:30:00'",
            text);
    }
    return true;
}

void moment_anchor(Moment *moment, Time start)
{
    moment->start = moment->anchored ? moment->start : start;
    moment->anchored = true;
}

/* A date and time, or the first such time of day, by the timestamps. */
static Time stamped_time(const Moment *moment, Time clock_offset)
{
    Time time = moment->time;
    if (moment->kind == MOMENT_TIME_OF_DAY) {
        const Time start = MAX(moment->start + clock_offset, 0);
        const Time on_clock =
            start - start % SECOND + (moment->names_zone ? 0 : time_zone_offset(start));
        time = on_clock + (time % day + day - on_clock % day) % day;
    }
    return moment->names_zone ? time : time_from_shown(time);
}

Time moment_time(const Moment *moment, Time clock_offset)
{
    if (moment->kind == MOMENT_TIME || moment->kind == MOMENT_TIME_OF_DAY) {
        return stamped_time(moment, clock_offset) - clock_offset;
    }
    return moment->kind == MOMENT_OFFSET ? moment->start + moment->time : TIME_LIMIT;
}

bool moment_is_before(const Moment *moment, const Frame *frame, Time clock_offset)
{
    if (moment->kind <= MOMENT_FRAME) {
        return moment->kind == MOMENT_FRAME && frame->number > moment->frame;
    }
    /* To the microsecond, as times are shown and typed. */
    return (frame->time + clock_offset) / 1000 >
           (moment_time(moment, clock_offset) + clock_offset) / 1000;
}
