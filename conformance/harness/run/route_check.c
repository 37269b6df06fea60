/* The `route` step: sends the device a stream of probes, and checks where it forwards them. */
#include "conformance/harness/run/runner.h"

enum {
    PROBES_PER_REACTION = 5,
    PROBE_NUMBERS = 40000
};

typedef struct {
    Runner *runner;
    const Step *step;
    Time reaction;
    Time next_probe;
    guint index;
    uint16_t first; /* the first probe of this phase; earlier ones are ignored */
} RouteCheck;

static Time now_of(const RouteCheck *check)
{
    return medium_now(check->runner->medium);
}

/* Sends probes until one is forwarded, the deadline passes, or the run is interrupted. */
static const Event *next_forwarded(RouteCheck *check, Time deadline)
{
    Runner *runner = check->runner;
    for (bool over = false;; over = !runner_wait(runner, MIN(deadline, check->next_probe)) ||
                                    now_of(check) > deadline) {
        for (const Event *event; (event = runner_next_event(runner, &check->index));) {
            if (event->kind == EVENT_PROBE && event->receivers != 0 &&
                event->values[FIELD_DESTINATION] == check->step->destination &&
                event->values[FIELD_NUMBER] >= FIRST_PROBE_NUMBER + check->first) {
                return event;
            }
        }
        if (over) {
            return NULL;
        }
        if (now_of(check) >= check->next_probe && runner->probes < PROBE_NUMBERS) {
            stations_probe(runner->stations, check->step->from, check->step->destination,
                           FIRST_PROBE_NUMBER + runner->probes++);
            check->next_probe = now_of(check) + check->reaction / PROBES_PER_REACTION;
        }
    }
}

static void describe_stations(uint32_t stations, const char *separator, GString *text)
{
    g_autoptr(GString) letters = g_string_new(NULL);
    for (uint8_t station = 0; station < (uint8_t)STATION_COUNT; station++) {
        if (stations >> station & 1) {
            add_phrase(letters, separator, "%c", letter_of_station(station));
        }
    }
    g_string_append(text, stations != 0 ? letters->str : "no station");
}

static bool has_expected_next_hop(const RouteCheck *check, const Event *event)
{
    if ((event->receivers & ~check->step->via) == 0) {
        return true;
    }
    GString *seen = g_string_assign(check->runner->seen, "they go to ");
    describe_stations(event->receivers, ", ", seen);
    g_string_append_printf(seen, ", as in frame %u", event->frame);
    return false;
}

/* `within` includes a reaction time for the table to change. One more allows for forwarding. */
static bool reach_route(RouteCheck *check)
{
    const Time deadline = now_of(check) + check->step->within + check->reaction;
    for (const Event *event; (event = next_forwarded(check, deadline));) {
        if (has_expected_next_hop(check, event)) {
            return true;
        }
    }
    return false;
}

static bool reach_no_route(RouteCheck *check)
{
    const Time deadline = now_of(check) + check->step->within;
    for (const Event *event; (event = next_forwarded(check, now_of(check) + check->reaction));) {
        if (!has_expected_next_hop(check, event) && event->time > deadline) {
            return false;
        }
    }
    return true;
}

/* A brief gap is allowed, since a router may rebuild its table in place (2.1 V.3). */
static bool keep_route(RouteCheck *check)
{
    const Time end = now_of(check) + check->step->duration;
    for (const Event *event; (event = next_forwarded(check, now_of(check) + check->reaction));) {
        if (!has_expected_next_hop(check, event)) {
            return false;
        }
        if (event->time > end) {
            return true;
        }
    }
    return false;
}

static bool keep_no_route(RouteCheck *check)
{
    const Event *event = next_forwarded(check, now_of(check) + check->step->duration);
    return !event || has_expected_next_hop(check, event);
}

static void start_phase(RouteCheck *check, const char *period, Time length)
{
    Runner *runner = check->runner;
    const Prefix destination = prefix_of_host(check->step->destination);
    check->first = runner->probes;
    check->next_probe = 0;
    g_string_printf(runner->expected, "datagrams for %s to go to ",
                    plan_name(&runner->scope->plan, destination).text);
    describe_stations(check->step->via, " or ", runner->expected);
    g_string_append_printf(runner->expected, " %s %.4g s", period, time_seconds(length));
    g_string_assign(runner->seen, "the device does not send them on");
}

bool runner_check_route(Runner *runner, const Step *step)
{
    RouteCheck check = {.runner = runner,
                        .step = step,
                        .reaction = values_timer(runner->scope->values, "reaction"),
                        .index = runner_position(runner).event};
    bool held = true;
    if (step->waits_for_route) {
        start_phase(&check, "within", step->within);
        held = step->via != 0 ? reach_route(&check) : reach_no_route(&check);
    }
    if (held && (step->duration > 0 || !step->waits_for_route)) {
        start_phase(&check, "for", step->duration);
        held = step->via != 0 ? keep_route(&check) : keep_no_route(&check);
    }
    return held && !runner->interruption;
}
