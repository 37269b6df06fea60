#include "analyzer/pipeline/clock_event.h"

#include <inttypes.h>

#include "analyzer/base/table_limits.h"
#include "analyzer/base/time_text.h"

enum {
    MOST_LINES = 20
};

ClockEvents clock_events_new(void)
{
    return (ClockEvents){g_array_new(false, false, sizeof(ClockEvent)), 0};
}

void clock_events_clear(ClockEvents *events)
{
    g_clear_pointer(&events->kept, g_array_unref);
}

void clock_events_add(ClockEvents *events, ClockEvent event)
{
    if (events->count++ < LIMIT_CLOCK_EVENTS) {
        g_array_append_val(events->kept, event);
    }
}

Time clock_events_steps_after(const ClockEvents *events, uint32_t frame)
{
    Time steps = 0;
    for (guint i = events->kept->len; i > 0; i--) {
        const ClockEvent *event = &g_array_index(events->kept, ClockEvent, i - 1);
        if (event->frame <= frame) {
            break;
        }
        steps += event->kind == CLOCK_STEP ? event->size : 0;
    }
    return steps;
}

static TimeText shift_text(Time shift)
{
    TimeText size = duration_text(shift);
    if (ABS(shift) < 10 * SECOND) {
        g_snprintf(size.text, sizeof size.text, "%.1f s", time_seconds(ABS(shift)));
    }
    TimeText text;
    g_snprintf(text.text, sizeof text.text, "%s by %s", shift < 0 ? "back" : "forward", size.text);
    return text;
}

static char *describe_offset(const ClockEvent *event)
{
    g_autofree char *at_end =
        ABS(event->final_size - event->size) >= SECOND
            ? g_strdup_printf(" at its start and %s at its end", shift_text(event->final_size).text)
            : g_strdup("");
    return g_strdup_printf("%s: its clock is offset from another monitor's; moved %s%s, %s",
                           event->name, shift_text(event->size).text, at_end,
                           event->by_relays
                               ? "as estimated from relayed updates, since they share no frames"
                               : "to align the frames that they share");
}

char *clock_event_message(const ClockEvent *event)
{
    g_autofree char *place =
        g_strdup_printf("before frame %u (%s)", event->frame, zoned_time_text(event->time).text);
    switch (event->kind) {
    case CLOCK_OFFSET:
        break;
    case CLOCK_STEP:
        return g_strdup_printf("the monitor's clock jumped %s %s; the routers' timers are judged "
                               "without that step",
                               shift_text(event->size).text, place);
    case CLOCK_GAP:
        return g_strdup_printf("the recording%s%s has a gap of %s %s; no router counts as silent "
                               "in that time",
                               event->name ? " of " : "", event->name ? event->name : "",
                               duration_text(event->size).text, place);
    case CLOCK_SILENCE:
        return g_strdup_printf(
            "nothing was heard for %s %s: a gap in the recording, a jump of the "
            "clock, or every router down; no router counts as silent in that time",
            duration_text(event->size).text, place);
    }
    return describe_offset(event);
}

void clock_events_describe(const ClockEvents *events, GPtrArray *lines)
{
    for (guint i = 0; i < MIN(events->kept->len, (guint)MOST_LINES); i++) {
        g_ptr_array_add(lines, clock_event_message(&g_array_index(events->kept, ClockEvent, i)));
    }
    if (events->count > MOST_LINES) {
        g_ptr_array_add(lines, g_strdup_printf("further clock offsets, steps and gaps: %" PRIu64,
                                               events->count - MOST_LINES));
    }
}

json_t *clock_events_json(const ClockEvents *events)
{
    static const char *const kinds[] = {"offset", "step", "gap", "silence"};
    json_t *list = json_array();
    FOR_EACH_VALUE (const ClockEvent, event, events->kept) {
        const bool is_offset = event->kind == CLOCK_OFFSET;
        const Time milliseconds = event->size / MILLISECOND;
        g_autofree char *message = clock_event_message(event);
        json_push(list,
                  json_pack("{ss sf so so so ss? so}", "kind", kinds[event->kind], "seconds",
                            (double)milliseconds / 1000, "frame",
                            is_offset ? json_null() : json_integer(event->frame), "time",
                            is_offset ? json_null() : json_of_time(event->time), "file",
                            is_offset ? json_of_text(bytes_of_string(event->name)) : json_null(),
                            "channel", is_offset ? NULL : event->name, "message",
                            json_of_text(bytes_of_string(message))));
    }
    return list;
}
