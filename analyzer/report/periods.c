#include "analyzer/report/periods.h"

static void append_period(GString *line, const Period *period)
{
    const Time length = period->ended - period->began;
    if (period->ended == STILL_HOLDS) {
        g_string_append_printf(line, "since %s", time_text(period->began).text);
    } else if (length == 0) {
        g_string_append_printf(line, "at %s", time_text(period->began).text);
    } else {
        g_string_append_printf(line, "from %s for %s", time_text(period->began).text,
                               duration_text(length).text);
    }
}

void periods_append(GString *line, const Network *network, const GArray *periods)
{
    if (!network->timed) {
        return;
    }
    g_string_append(line, ", ");
    append_period(line, &g_array_index(periods, Period, 0));
    if (periods->len > 2) {
        g_string_append_printf(line, " and in %u later periods, the last ", periods->len - 1);
    } else if (periods->len == 2) {
        g_string_append(line, " and again ");
    }
    if (periods->len > 1) {
        append_period(line, periods_latest(periods));
    }
}

static void put_times(json_t *object, const Network *network, Time began, Time ended)
{
    json_put(object, "began", network->timed ? json_of_time(began) : json_null());
    json_put(object, "ended",
             network->timed && ended != STILL_HOLDS ? json_of_time(ended) : json_null());
}

void periods_put_json(json_t *object, const Network *network, const GArray *periods)
{
    json_t *list = json_array();
    FOR_EACH_VALUE (const Period, period, periods) {
        json_t *item = json_object();
        put_times(item, network, period->began, period->ended);
        json_push(list, item);
    }
    put_times(object, network, periods_began(periods), periods_ended(periods));
    json_put(object, "periods", list);
}
