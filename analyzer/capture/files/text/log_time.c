#include "analyzer/capture/files/text/log_time.h"

#include "analyzer/base/scan.h"
#include "analyzer/base/time_text.h"

enum {
    DIGITS_OF_MICROSECONDS = 6,
    DIGITS_OF_RECENT_SECONDS = 10
};

static const Time day = SECOND * 24 * 3600;

static bool time_of_date(const uint32_t date[3], const uint32_t clock[3], Time *time)
{
    g_autoptr(GDateTime) parsed = g_date_time_new_utc((gint)date[0], (gint)date[1], (gint)date[2],
                                                      (gint)clock[0], (gint)clock[1], clock[2]);
    if (parsed) {
        const Time shown = time_of((uint64_t)MAX(g_date_time_to_unix(parsed), 0), 0);
        *time = CLAMP(time_from_shown(shown), 0, TIME_LIMIT - SECOND);
    }
    return parsed != NULL;
}

const char *scan_ctime(const char *text, Time *time)
{
    static const char *const months[] = {" Jan", " Feb", " Mar", " Apr", " May", " Jun",
                                         " Jul", " Aug", " Sep", " Oct", " Nov", " Dec"};
    const size_t weekday = strspn(text, G_CSET_A_2_Z G_CSET_a_2_z);
    for (uint32_t month = 0; weekday == 3 && month < COUNT_OF(months); month++) {
        uint32_t v[5];
        const char *rest = scan(scan(text + weekday, months[month], NULL), " # #:#:# #", v);
        if (rest && time_of_date((uint32_t[]){v[4], month + 1, v[0]}, v + 1, time)) {
            return rest;
        }
    }
    return NULL;
}

static Time on_nearest_day(const uint32_t clock[3], Time previous)
{
    const Time of_day = (((Time)clock[0] * 60 + clock[1]) * 60 + clock[2]) * SECOND;
    const Time on_first_day = (time_from_shown(of_day % day) + day) % day;
    return previous < 0 ? on_first_day
                        : on_first_day + (previous - on_first_day + day / 2) / day * day;
}

/* tcpdump and tshark print microseconds, which tells a count of seconds from any other number. */
static const char *scan_seconds(const char *text, Time *time)
{
    uint32_t seconds = 0;
    const char *rest = scan(text, "#", &seconds);
    *time = time_of(seconds, 0);
    return rest && (rest - text == DIGITS_OF_RECENT_SECONDS ||
                    (*rest == '.' && strspn(rest + 1, G_CSET_DIGITS) >= DIGITS_OF_MICROSECONDS))
               ? rest
               : NULL;
}

static const char *scan_whole_seconds(const char *text, Time previous, Time *time)
{
    uint32_t date[3];
    uint32_t clock[3];
    const char *after_date = scan(text, "#-#-#", date);
    const char *rest = scan(after_date ? after_date + (*after_date == 'T') : text, " #:#:#", clock);
    if (!rest) {
        return scan_seconds(text, time);
    }
    if (after_date) {
        return time_of_date(date, clock, time) ? rest : NULL;
    }
    if (clock[0] >= 24 || clock[1] >= 60 || clock[2] > 60) {
        return NULL;
    }
    *time = MIN(on_nearest_day(clock, previous), TIME_LIMIT - SECOND);
    return rest;
}

const char *scan_timestamp(const char *text, Time previous, Time *time)
{
    const char *at = scan_whole_seconds(text, previous, time);
    if (at && (*at == '.' || *at == ',')) {
        at++;
        for (Time unit = SECOND / 10; g_ascii_isdigit(*at); unit /= 10) {
            *time += unit * g_ascii_digit_value(*at++);
        }
    }
    return at && strchr(" ]Z", *at) ? at : NULL;
}
