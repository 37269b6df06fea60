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
} Probing;

static Time now_of(const Probing *probing)
{
    return medium_now(probing->runner->medium);
}

/* Sends probes until one is forwarded, the deadline passes, or the run is interrupted. */
static const Event *next_forwarded(Probing *probing, Time deadline)
{
    Runner *runner = probing->runner;
    for (bool over = false;; over = !runner_wait(runner, MIN(deadline, probing->next_probe)) ||
                                    now_of(probing) > deadline) {
        for (const Event *event; (event = runner_next_event(runner, &probing->index));) {
            if (event->kind == EVENT_PROBE && event->receivers != 0 &&
                event->values[FIELD_DESTINATION] == probing->step->destination &&
                event->values[FIELD_NUMBER] >= FIRST_PROBE_NUMBER + probing->first) {
                return event;
            }
        }
        if (over) {
            return NULL;
        }
        if (now_of(probing) >= probing->next_probe && runner->probes < PROBE_NUMBERS) {
            stations_probe(runner->stations, probing->step->from, probing->step->destination,
                           FIRST_PROBE_NUMBER + runner->probes++);
            probing->next_probe = now_of(probing) + probing->reaction / PROBES_PER_REACTION;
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

static bool has_expected_next_hop(const Probing *probing, const Event *event)
{
    if ((event->receivers & ~probing->step->via) == 0) {
        return true;
    }
    GString *seen = g_string_assign(probing->runner->seen, "they go to ");
    describe_stations(event->receivers, ", ", seen);
    g_string_append_printf(seen, ", as in frame %u", event->frame);
    return false;
}

/* `within` includes a reaction time for the table to change. One more allows for forwarding. */
static bool reach_route(Probing *probing)
{
    const Time deadline = now_of(probing) + probing->step->within + probing->reaction;
    for (const Event *event; (event = next_forwarded(probing, deadline));) {
        if (has_expected_next_hop(probing, event)) {
            return true;
        }
    }
    return false;
}

static bool reach_no_route(Probing *probing)
{
    const Time deadline = now_of(probing) + probing->step->within;
    for (const Event *event;
         (event = next_forwarded(probing, now_of(probing) + probing->reaction));) {
        if (!has_expected_next_hop(probing, event) && event->time > deadline) {
            return false;
        }
    }
    return true;
}

/* A brief gap is allowed, since a router may rebuild its table in place (2.1 V.3). */
static bool keep_route(Probing *probing)
{
    const Time end = now_of(probing) + probing->step->duration;
    for (const Event *event;
         (event = next_forwarded(probing, now_of(probing) + probing->reaction));) {
        if (!has_expected_next_hop(probing, event)) {
            return false;
        }
        if (event->time > end) {
            return true;
        }
    }
    return false;
}

static bool keep_no_route(Probing *probing)
{
    const Event *event = next_forwarded(probing, now_of(probing) + probing->step->duration);
    return !event || has_expected_next_hop(probing, event);
}

static void start_phase(Probing *probing, const char *period, Time length)
{
    Runner *runner = probing->runner;
    const Prefix destination = prefix_of_host(probing->step->destination);
    probing->first = runner->probes;
    probing->next_probe = 0;
    g_string_printf(runner->expected, "datagrams for %s to go to ",
                    plan_name(&runner->scope->plan, destination).text);
    describe_stations(probing->step->via, " or ", runner->expected);
    g_string_append_printf(runner->expected, " %s %.4g s", period, time_seconds(length));
    g_string_assign(runner->seen, "the device does not send them on");
}

bool runner_check_route(Runner *runner, const Step *step)
{
    Probing probing = {.runner = runner,
                       .step = step,
                       .reaction = values_timer(runner->scope->values, "reaction"),
                       .index = runner_position(runner).event};
    bool held = true;
    if (step->waits_for_route) {
        start_phase(&probing, "within", step->within);
        held = step->via != 0 ? reach_route(&probing) : reach_no_route(&probing);
    }
    if (held && (step->duration > 0 || !step->waits_for_route)) {
        start_phase(&probing, "for", step->duration);
        held = step->via != 0 ? keep_route(&probing) : keep_no_route(&probing);
    }
    return held && !runner->interruption;
}
