#include "analyzer/capture/moment.h"

static const Time day = 86400 * SECOND;

static bool parse_offset(const char *text, Time *time)
{
    char *end = NULL;
    const double seconds = g_ascii_strtod(text, &end);
    if (!g_ascii_isdigit(*text) || *end != '\0' || seconds >= time_seconds(TIME_LIMIT)) {
        return false;
    }
    *time = (Time)(seconds * 1e6 + 0.5) * 1000;
    return true;
}

/* People leave out the seconds, and copy the " UTC" that we print. */
static bool parse_date_and_time(const char *text, Time *time)
{
    g_autoptr(GString) full = g_string_new(text);
    const size_t minutes_end = strlen("1970-01-01 00:00");
    if (g_str_has_suffix(full->str, " UTC")) {
        g_string_truncate(full, full->len - strlen(" UTC"));
    }
    if (full->len >= minutes_end && full->str[minutes_end - 3] == ':' &&
        full->str[minutes_end] != ':') {
        g_string_insert(full, (gssize)minutes_end, ":00");
    }
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) parsed = g_date_time_new_from_iso8601(full->str, utc);
    if (!parsed) {
        return false;
    }
    *time = time_of((uint64_t)MAX(g_date_time_to_unix(parsed), 0),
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
    } else if (text[0] == '+' && parse_offset(text + 1, &moment->time)) {
        moment->kind = MOMENT_OFFSET;
    } else if (parse_date_and_time(text, &moment->time)) {
        moment->kind = MOMENT_TIME;
    } else if (strchr(text, ':') && parse_date_and_time(on_first_day, &moment->time)) {
        moment->kind = MOMENT_TIME_OF_DAY;
    } else {
        return FAIL_WITH(
            error,
            "'%s' is not a moment: use frame:N, +SECONDS, or a time such as '2025-03-01 14:30:00'",
            text);
    }
    return true;
}

void moment_anchor(Moment *moment, Time start)
{
    moment->start = moment->anchored ? moment->start : start;
    moment->anchored = true;
}

Time moment_time(const Moment *moment, Time clock_offset)
{
    if (moment->kind == MOMENT_TIME_OF_DAY) {
        const Time start = MAX(moment->start + clock_offset, 0);
        const Time whole_second = start - start % SECOND;
        return whole_second + (moment->time % day + day - whole_second % day) % day - clock_offset;
    }
    return moment->kind == MOMENT_OFFSET ? moment->start + moment->time
           : moment->kind == MOMENT_TIME ? moment->time - clock_offset
                                         : TIME_LIMIT;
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
