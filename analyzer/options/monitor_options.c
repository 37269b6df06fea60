#include "analyzer/options/monitor_options.h"

#include "analyzer/base/time_text.h"

static const Time default_forget = 7 * 86400 * SECOND;
static const Time shortest_forget = 3600 * SECOND;

typedef struct {
    const char *suffixes; /* each between spaces */
    double factor;
} Unit;

/* A number above 0 with one of the units; -1 for anything else, and 0 for no text. */
static double read_quantity(const char *text, const Unit *units, size_t count)
{
    if (!text) {
        return 0;
    }
    char *end;
    const double number = g_ascii_strtod(text, &end);
    g_autofree char *lower = g_ascii_strdown(end + strspn(end, " "), -1);
    g_autofree char *suffix = g_strconcat(" ", lower, " ", NULL);
    for (size_t i = 0; i < count; i++) {
        if (strstr(units[i].suffixes, suffix) && number > 0 && number * units[i].factor < 1e15) {
            return number * units[i].factor;
        }
    }
    return -1;
}

/* Like read_quantity. */
static Time read_duration(const char *text)
{
    Time duration = 0;
    return !text || (duration_from_text(text, &duration) && duration > 0) ? duration : -1;
}

bool monitor_options_parse(MonitorOptions *options, GError **error)
{
    static const Unit sizes[] = {{"  b ", 1},
                                 {" k kb kib ", 1024},
                                 {" m mb mib ", 1024 * 1024},
                                 {" g gb gib ", 1024 * 1024 * 1024}};
    const TypedMonitorOptions *typed = &options->typed;
    const bool unpaced = g_strcmp0(typed->speed, "max") == 0 || g_strcmp0(typed->speed, "0") == 0;
    const double size = read_quantity(typed->size, sizes, COUNT_OF(sizes));
    options->rotate_size = size > 0 ? (uint64_t)MAX(size, 1) : 0;
    options->rotate_time = read_duration(typed->time);
    options->forget = typed->forget ? read_duration(typed->forget) : default_forget;
    options->speed = unpaced        ? 0
                     : typed->speed ? read_quantity(typed->speed, &(Unit){"  x ", 1}, 1)
                                    : 1;
    if (size < 0) {
        SET_ERROR(error, "--rotate-size takes a size such as 500k or 10M, not '%s'", typed->size);
    } else if (options->rotate_time < 0) {
        SET_ERROR(error, "--rotate-time takes a time such as 90s, 30m, 6h or 1d, not '%s'",
                  typed->time);
    } else if (options->forget < shortest_forget) {
        SET_ERROR(error, "--forget takes a time of at least 1h, such as 7d, not '%s'",
                  typed->forget);
    } else if (options->speed < 0) {
        SET_ERROR(error, "--speed takes a factor such as 10, or max, not '%s'", typed->speed);
    } else if ((typed->size || typed->time) &&
               (!options->write || g_str_equal(options->write, "-"))) {
        SET_ERROR(error, "only a recording can be rotated; name one with -w FILE");
    } else {
        return true;
    }
    return false;
}
