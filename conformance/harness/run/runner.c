#include "conformance/harness/run/runner.h"

#include <poll.h>
#include <sys/socket.h>

RunPosition runner_position(const Runner *runner)
{
    return (RunPosition){runner->medium->events->len, runner->medium->lines->len,
                         medium_now(runner->medium)};
}

static void measure_load(Runner *runner)
{
    const Time now = monotonic_time();
    if (runner->start_end == 0 && runner->medium->form.heard) {
        runner->start_load = load_meter_read(runner->meter, now);
        runner->start_end = now;
        (void)send(runner->stop_pipe, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
    }
    load_meter_advance(runner->meter, now);
}

bool runner_wait(Runner *runner, Time deadline)
{
    const Time next = stations_advance(runner->stations);
    if (!medium_poll(runner->medium, MIN(deadline, next))) {
        runner->interruption = runner->medium->error->message;
    } else if (poll(&(struct pollfd){runner->stop_pipe, POLLIN, 0}, 1, 0) > 0) {
        runner->interruption = "the run was interrupted";
    } else {
        runner->interruption = device_exit_reason(runner->device);
    }
    measure_load(runner);
    return !runner->interruption;
}

const Event *runner_next_event(const Runner *runner, guint *index)
{
    const GArray *events = runner->medium->events;
    return *index < events->len ? &g_array_index(events, Event, (*index)++) : NULL;
}

static bool wait_until(Runner *runner, Time deadline)
{
    while (runner_wait(runner, deadline) && medium_now(runner->medium) < deadline) {
    }
    return !runner->interruption;
}

/* The step's pattern that comes nearest to the event, and how near. */
static const Pattern *nearest_pattern(const Step *step, const Event *event, unsigned *distance)
{
    const Pattern *nearest = NULL;
    *distance = UINT_MAX;
    FOR_EACH (const Pattern, pattern, step->patterns) {
        const unsigned this_far = pattern_distance(pattern, event, NULL);
        if (this_far < *distance) {
            *distance = this_far;
            nearest = pattern;
        }
    }
    return nearest;
}

/* The next match up to the deadline, waiting for it if need be; NULL if there is none. */
static const Event *await_match(Runner *runner, const Step *step, guint *index, Time deadline)
{
    for (bool over = false;;
         over = !runner_wait(runner, deadline) || medium_now(runner->medium) > deadline) {
        for (const Event *event; (event = runner_next_event(runner, index));) {
            unsigned distance;
            if (nearest_pattern(step, event, &distance) && distance == 0 &&
                event->time <= deadline) {
                return event;
            }
        }
        if (over) {
            return NULL;
        }
    }
}

static void describe_patterns(const Step *step, GString *text)
{
    for (guint i = 0; i < step->patterns->len; i++) {
        g_string_append(text, i > 0 ? " or " : "");
        pattern_describe(step->patterns->pdata[i], NULL, text);
    }
}

static void describe_match(Runner *runner, const Step *step, const Event *event, RunPosition from)
{
    unsigned distance;
    g_string_append_printf(runner->seen, "frame %u, after %.2f s: ", event->frame,
                           time_seconds(event->time - from.time));
    pattern_describe(nearest_pattern(step, event, &distance), event, runner->seen);
}

static void describe_nearest(Runner *runner, const Step *step, RunPosition from)
{
    const Event *nearest = NULL;
    unsigned least = UINT_MAX;
    guint index = from.event;
    for (const Event *event; (event = runner_next_event(runner, &index));) {
        unsigned distance;
        if (nearest_pattern(step, event, &distance) && distance < least) {
            least = distance;
            nearest = event;
        }
    }
    if (!nearest) {
        g_string_append(runner->seen, "nothing of that kind");
    } else if (least == 0) {
        g_string_append(runner->seen, "too late, in ");
        describe_match(runner, step, nearest, from);
    } else {
        g_autoptr(GString) differences = g_string_new(NULL);
        (void)pattern_distance(nearest_pattern(step, nearest, &least), nearest, differences);
        g_string_append_printf(runner->seen, "the nearest is frame %u, where %s", nearest->frame,
                               differences->str);
    }
}

static void describe_expectation(const Step *step, GString *text)
{
    describe_patterns(step, text);
    if (step->count > 1) {
        g_string_append_printf(text, " %u times", step->count);
    }
    if (step->not_before > 0) {
        g_string_append_printf(text, " not before %.4g s and", time_seconds(step->not_before));
    }
    g_string_append_printf(text, " within %.4g s", time_seconds(step->within));
}

static bool expect(Runner *runner, const Step *step)
{
    const RunPosition from = runner->positions[step->since];
    guint index = from.event;
    describe_expectation(step, runner->expected);
    for (uint32_t count = 0; count < step->count; count++) {
        const Event *event = await_match(runner, step, &index, from.time + step->within);
        if (!event && count > 0) {
            g_string_append_printf(runner->seen, "only %u", count);
        } else if (!event) {
            describe_nearest(runner, step, from);
        } else if (event->time < from.time + step->not_before && step->not_before > 0) {
            g_string_append(runner->seen, "too early, in ");
            describe_match(runner, step, event, from);
        }
        if (!event || runner->seen->len > 0) {
            return false;
        }
        FOR_EACH_VALUE (const CapturedField, capture, step->captures) {
            values_set(runner->scope->values, capture->name, (double)event->values[capture->field]);
        }
        if (index > runner->positions[SINCE_PREVIOUS].event) {
            runner->positions[SINCE_PREVIOUS] = (RunPosition){index, event->frame, event->time};
        }
    }
    return true;
}

static bool expect_nothing(Runner *runner, const Step *step)
{
    const RunPosition from = runner->positions[step->since];
    const Time end = runner->positions[SINCE_PREVIOUS].time + step->duration;
    guint index = from.event;
    g_string_append(runner->expected, step->count > 0 ? "" : "no sign of ");
    describe_patterns(step, runner->expected);
    if (step->count > 0) {
        g_string_append_printf(runner->expected, " at most %u times", step->count);
    }
    g_string_append_printf(runner->expected, " for %.4g s", time_seconds(end - from.time));
    const Event *event = await_match(runner, step, &index, end);
    for (uint32_t allowed = 0; event && allowed < step->count; allowed++) {
        event = await_match(runner, step, &index, end);
    }
    if (event) {
        describe_match(runner, step, event, from);
    }
    return !event && !runner->interruption;
}

static bool stimulate(Runner *runner, Step *step)
{
    g_string_append(runner->expected, "the device to be running");
    /* Read the pending frames first, so that none is taken for an answer to this step. */
    if (!runner_wait(runner, 0)) {
        return false;
    }
    runner->positions[SINCE_STIMULUS] = runner->positions[SINCE_PREVIOUS] = runner_position(runner);
    for (uint8_t i = 0; step->message && i < step->message->repeat; i++) {
        stations_send(runner->stations, step->message);
    }
    FOR_EACH_VALUE (StationChange, change, step->changes) {
        stations_change(runner->stations, change);
    }
    (void)stations_advance(runner->stations);
    g_autofree char *file = g_path_get_basename(step->node->document->path);
    g_autofree char *comment = g_strdup_printf("%s:%u", file, step->node->line);
    medium_flush(runner->medium, comment);
    return true;
}

bool runner_run_step(Runner *runner, Step *step)
{
    g_string_truncate(runner->expected, 0);
    g_string_truncate(runner->seen, 0);
    runner->report_from = runner->positions[step->since];
    if (step->kind < STEP_EXPECT) {
        return stimulate(runner, step);
    }
    if (step->kind == STEP_EXPECT) {
        return expect(runner, step);
    }
    bool held;
    if (step->kind == STEP_EXPECT_NOTHING) {
        held = expect_nothing(runner, step);
    } else if (step->kind == STEP_ROUTE) {
        held = runner_check_route(runner, step);
    } else {
        g_string_append(runner->expected, "the device to keep running");
        held = wait_until(runner, runner->positions[SINCE_PREVIOUS].time + step->duration);
    }
    runner->positions[SINCE_PREVIOUS] = runner_position(runner);
    return held;
}

bool runner_check_alive(Runner *runner, RunPosition after)
{
    /* Hellos are periodic (2.1 II.1), so one is due within an interval and a margin. */
    const Time timeout = values_timer(runner->scope->values, "hello") * 5 / 4 +
                         values_timer(runner->scope->values, "reaction");
    g_string_printf(runner->expected, "an RSPF packet within %.4g s, to show that the device lives",
                    time_seconds(timeout));
    g_string_assign(runner->seen, "none");
    runner->report_from = after;
    guint index = after.event;
    do {
        for (const Event *event; (event = runner_next_event(runner, &index));) {
            if (event->kind == EVENT_PACKET) {
                return true;
            }
        }
    } while (medium_now(runner->medium) < after.time + timeout &&
             runner_wait(runner, after.time + timeout));
    return false;
}
