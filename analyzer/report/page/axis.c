#include "analyzer/report/page/axis.h"

#include "analyzer/audit/cause.h"
#include "analyzer/stations/router.h"

enum {
    ROUTERS_IN_LABEL = 2
};

/* In seconds, or in frames without timestamps. */
static double axis_end(const Network *network)
{
    return network->timed ? time_seconds(network->now + network->clock_offset) : network->frame;
}

json_t *axis_json(const Report *report)
{
    const Network *network = report->analysis->network;
    const Time start = unwrapper_counts(report->analysis->unwrapper)->first_time;
    return json_pack("{sb sf sf sf}", "timed", network->timed, "start",
                     network->timed ? time_seconds(start) : 0, "end", axis_end(network),
                     "zoneOffset", network->timed ? time_seconds(time_zone_offset(start)) : 0);
}

static json_t *period_json(const Network *network, const Period *period)
{
    const double from = network->timed ? time_seconds(period->began) : period->frame;
    const double to = period->ended == STILL_HOLDS ? axis_end(network)
                      : network->timed             ? time_seconds(period->ended)
                                                   : from;
    return json_pack("{sf sf sI}", "from", from, "to", to, "frame", (json_int_t)period->frame);
}

static json_t *label_json(const Network *network, const Cause *cause)
{
    g_autoptr(GString) label = g_string_new(cause->rule->name);
    for (guint i = 0; i < MIN(cause->routers->len, (guint)ROUTERS_IN_LABEL); i++) {
        g_string_append_printf(
            label, "%s %s", i > 0 ? "," : "",
            network_short_name_of(network, g_array_index(cause->routers, uint32_t, i)).text);
    }
    return json_string(label->str);
}

json_t *axis_causes_json(const Report *report, const GArray *causes)
{
    const Network *network = report->analysis->network;
    json_t *list = json_array();
    FOR_EACH_VALUE (const Cause, cause, causes) {
        json_t *periods = json_array();
        FOR_EACH_VALUE (const Period, period, cause->periods) {
            json_push(periods, period_json(network, period));
        }
        json_push(list, json_pack("{so ss ss so so}", "label", label_json(network, cause),
                                  "severity", severity_name(cause->severity), "message",
                                  cause->message->str, "router",
                                  json_of_address(cause_first_router(cause)), "periods", periods));
    }
    return list;
}
