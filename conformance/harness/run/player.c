#include "conformance/harness/run/player.h"

#include <poll.h>

Mark player_here(const Player *player)
{
    return (Mark){medium_events(player->medium)->len, medium_frame_count(player->medium),
                  medium_now(player->medium)};
}

void player_begin(Player *player)
{
    for (size_t i = 0; i < COUNT_OF(player->marks); i++) {
        player->marks[i] = player_here(player);
    }
    player->expected = g_string_new(NULL);
    player->seen = g_string_new(NULL);
}

void player_end(Player *player)
{
    g_string_free(player->expected, true);
    g_string_free(player->seen, true);
}

bool player_wait(Player *player, Time deadline)
{
    const Time next = stations_advance(player->stations);
    if (!medium_poll(player->medium, MIN(deadline, next))) {
        player->interruption = medium_trouble(player->medium);
    } else if (poll(&(struct pollfd){player->lifeline, POLLIN, 0}, 1, 0) > 0) {
        player->interruption = "the run was interrupted";
    } else {
        player->interruption = device_fate(player->device);
    }
    return !player->interruption;
}

const Event *player_next_event(const Player *player, guint *index)
{
    const GArray *events = medium_events(player->medium);
    return *index < events->len ? &g_array_index(events, Event, (*index)++) : NULL;
}

static bool wait_until(Player *player, Time deadline)
{
    while (player_wait(player, deadline) && medium_now(player->medium) < deadline) {
    }
    return !player->interruption;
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
static const Event *await_match(Player *player, const Step *step, guint *index, Time deadline)
{
    for (bool over = false;;
         over = !player_wait(player, deadline) || medium_now(player->medium) > deadline) {
        for (const Event *event; (event = player_next_event(player, index));) {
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
        pattern_describe(step->patterns->pdata[i], text);
    }
}

static void describe_match(Player *player, const Step *step, const Event *event, Mark from)
{
    unsigned distance;
    g_string_append_printf(player->seen, "frame %u, after %.2f s: ", event->frame,
                           time_seconds(event->time - from.time));
    pattern_describe_event(nearest_pattern(step, event, &distance), event, player->seen);
}

static void describe_nearest(Player *player, const Step *step, Mark from)
{
    const Event *nearest = NULL;
    unsigned least = UINT_MAX;
    guint index = from.event;
    for (const Event *event; (event = player_next_event(player, &index));) {
        unsigned distance;
        if (nearest_pattern(step, event, &distance) && distance < least) {
            least = distance;
            nearest = event;
        }
    }
    if (!nearest) {
        g_string_append(player->seen, "nothing of that kind");
    } else if (least == 0) {
        g_string_append(player->seen, "too late, in ");
        describe_match(player, step, nearest, from);
    } else {
        g_autoptr(GString) differences = g_string_new(NULL);
        (void)pattern_distance(nearest_pattern(step, nearest, &least), nearest, differences);
        g_string_append_printf(player->seen, "the nearest is frame %u, where %s", nearest->frame,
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

static bool expect(Player *player, const Step *step)
{
    const Mark from = player->marks[step->since];
    guint index = from.event;
    describe_expectation(step, player->expected);
    for (uint32_t count = 0; count < step->count; count++) {
        const Event *event = await_match(player, step, &index, from.time + step->within);
        if (!event && count > 0) {
            g_string_append_printf(player->seen, "only %u", count);
        } else if (!event) {
            describe_nearest(player, step, from);
        } else if (event->time < from.time + step->not_before && step->not_before > 0) {
            g_string_append(player->seen, "too early, in ");
            describe_match(player, step, event, from);
        }
        if (!event || player->seen->len > 0) {
            return false;
        }
        FOR_EACH_VALUE (const Capture, capture, step->captures) {
            values_set(player->scope->values, capture->name, (double)event->values[capture->field]);
        }
        if (index > player->marks[SINCE_PREVIOUS].event) {
            player->marks[SINCE_PREVIOUS] = (Mark){index, event->frame, event->time};
        }
    }
    return true;
}

static bool expect_nothing(Player *player, const Step *step)
{
    const Mark from = player->marks[step->since];
    const Time end = player->marks[SINCE_PREVIOUS].time + step->duration;
    guint index = from.event;
    g_string_append(player->expected, step->count > 0 ? "" : "no sign of ");
    describe_patterns(step, player->expected);
    if (step->count > 0) {
        g_string_append_printf(player->expected, " at most %u times", step->count);
    }
    g_string_append_printf(player->expected, " for %.4g s", time_seconds(end - from.time));
    const Event *event = await_match(player, step, &index, end);
    for (uint32_t allowed = 0; event && allowed < step->count; allowed++) {
        event = await_match(player, step, &index, end);
    }
    if (event) {
        describe_match(player, step, event, from);
    }
    return !event && !player->interruption;
}

static bool stimulate(Player *player, Step *step)
{
    g_string_append(player->expected, "the device to be running");
    /* What has arrived already is no answer to this. */
    if (!player_wait(player, 0)) {
        return false;
    }
    player->marks[SINCE_STIMULUS] = player->marks[SINCE_PREVIOUS] = player_here(player);
    for (uint8_t i = 0; step->message && i < step->message->repeat; i++) {
        stations_send(player->stations, step->message);
    }
    FOR_EACH_VALUE (StationChange, change, step->changes) {
        stations_change(player->stations, change);
    }
    (void)stations_advance(player->stations);
    g_autofree char *file = g_path_get_basename(step->node->document->path);
    g_autofree char *comment = g_strdup_printf("%s:%u", file, step->node->line);
    medium_flush(player->medium, comment);
    return true;
}

bool player_play(Player *player, Step *step)
{
    g_string_truncate(player->expected, 0);
    g_string_truncate(player->seen, 0);
    player->evidence = player->marks[step->since];
    if (step->kind < STEP_EXPECT) {
        return stimulate(player, step);
    }
    if (step->kind == STEP_EXPECT) {
        return expect(player, step);
    }
    bool held;
    if (step->kind == STEP_EXPECT_NOTHING) {
        held = expect_nothing(player, step);
    } else if (step->kind == STEP_ROUTE) {
        held = player_check_route(player, step);
    } else {
        g_string_append(player->expected, "the device to keep running");
        held = wait_until(player, player->marks[SINCE_PREVIOUS].time + step->duration);
    }
    player->marks[SINCE_PREVIOUS] = player_here(player);
    return held;
}

bool player_prove_life(Player *player, Mark after)
{
    const Time patience =
        scope_timer(player->scope, "hello") * 5 / 4 + scope_timer(player->scope, "reaction");
    g_string_printf(player->expected, "an RSPF packet within %.4g s, to show that the device lives",
                    time_seconds(patience));
    g_string_assign(player->seen, "none");
    player->evidence = after;
    guint index = after.event;
    do {
        for (const Event *event; (event = player_next_event(player, &index));) {
            if (event->kind == EVENT_PACKET) {
                return true;
            }
        }
    } while (medium_now(player->medium) < after.time + patience &&
             player_wait(player, after.time + patience));
    return false;
}
