#include "conformance/harness/script/vectors/step.h"

#define STEP_KINDS "send station silence expect expect_nothing route wait"

static int32_t read_switch(const YamlNode *map, const char *key)
{
    const YamlNode *node = node_get(map, key);
    return node ? node_flag(node, false) : NOT_GIVEN;
}

static void read_station(Step *step, Scope *scope, const Profile *profile, const YamlNode *node)
{
    node_check_keys(node, "name hellos ping arp chatter calls loss counter hello");
    const YamlNode *names = node_need(node, "name");
    const YamlNode *hello = node_get(node, "hello");
    const YamlNode *counter = node_get(node, "counter");
    node_check_keys(hello, "address flags version text text_length");
    for (guint i = 0; i < node_count(names); i++) {
        StationChange change = {
            .station = scope_station(scope, node_item(names, i), 0),
            .hellos = read_switch(node, "hellos"),
            .answers_ping = read_switch(node, "ping"),
            .answers_arp = read_switch(node, "arp"),
            .sends_pings = read_switch(node, "chatter"),
            .calls = node_choice(node_get(node, "calls"), "accept refuse ignore", NOT_GIVEN),
            .loss_percent = (int32_t)node_integer(node_get(node, "loss"), 0, 95, NOT_GIVEN),
            .counter = counter ? (int32_t)scope_field(scope, counter, UINT16_MAX, 0) : NOT_GIVEN,
        };
        if (change.hellos == 1) {
            change.hello = message_new_hello(scope, profile, change.station, hello);
        } else if (hello) {
            node_fail(hello, "'hello' goes with 'hellos: true'");
        }
        g_array_append_val(step->changes, change);
    }
}

static void read_silence(Step *step, Scope *scope, const YamlNode *names)
{
    if (names && node_count(names) == 0) {
        node_fail(names, "name the stations that fall silent");
    }
    for (guint i = 0; i < node_count(names); i++) {
        const StationChange change = {.station = scope_station(scope, node_item(names, i), 0),
                                      .calls = CALLS_IGNORED,
                                      .loss_percent = NOT_GIVEN,
                                      .counter = NOT_GIVEN};
        g_array_append_val(step->changes, change);
    }
}

static void read_patterns(Step *step, Scope *scope, const YamlNode *node)
{
    for (guint i = 0; i < node_pair_count(node); i++) {
        const int kind = word_position(EVENT_KINDS, node_key_at(node, i)->text);
        const YamlNode *choices = node_value_at(node, i);
        for (guint j = 0; kind >= 0 && j < MAX(node_count(choices), 1U); j++) {
            const YamlNode *pattern = node_count(choices) > 0 ? node_item(choices, j) : choices;
            g_ptr_array_add(step->patterns, pattern_read(scope, (EventKind)kind, pattern));
        }
    }
    if (step->patterns->len == 0) {
        node_fail(node, "one of these keys is needed: %s", EVENT_KINDS);
    }
    step->since = (Since)node_choice(node_get(node, "since"), "previous stimulus start", 0);
}

static void read_captures(Step *step, const YamlNode *node)
{
    for (guint i = 0; i < node_pair_count(node); i++) {
        const YamlNode *name = node_key_at(node, i);
        if (!g_regex_match_simple("^[a-z][a-z0-9_]*$", name->text, 0, 0) ||
            word_position(TIMER_NAMES " " SETTING_NAMES " version not", name->text) >= 0) {
            node_fail(name, "a captured value needs a lower-case name that is not a timer's or a "
                            "setting's");
        }
        CapturedField capture = {name->text, FIELD_PORT};
        FOR_EACH (const Pattern, pattern, step->patterns) {
            capture.field = field_read(pattern->kind, node_value_at(node, i));
        }
        if (field_infos[capture.field].is_address || field_infos[capture.field].words) {
            node_fail(node_value_at(node, i), "only a number can be captured");
        }
        g_array_append_val(step->captures, capture);
    }
}

static void read_expect(Step *step, Scope *scope, const YamlNode *node)
{
    node_check_keys(node, EVENT_KINDS " within not_before count since capture");
    read_patterns(step, scope, node);
    read_captures(step, node_get(node, "capture"));
    step->count = scope_field(scope, node_get(node, "count"), UINT16_MAX, 1);
    step->not_before = scope_duration(scope, node_get(node, "not_before"), 0);
    if (step->count == 0 && node_get(node, "count") && !scope->missing_name) {
        node_fail(node_get(node, "count"), "a count of 0 would always pass; use expect_nothing");
    }
}

static void read_route(Step *step, Scope *scope, const YamlNode *node)
{
    node_check_keys(node, "to via from within for");
    const YamlNode *via = node_need(node, "via");
    step->destination = scope_address(scope, node_need(node, "to"), 0);
    step->from = scope_station(scope, node_get(node, "from"), STATION_PROBER);
    step->duration = scope_duration(scope, node_get(node, "for"), 0);
    step->waits_for_route = node_get(node, "within") || !node_get(node, "for");
    if (via && node_count(via) == 0) {
        node_fail(via, "name a station, or none");
    }
    for (guint i = 0; via && i < node_count(via) && g_strcmp0(via->text, "none") != 0; i++) {
        step->via |= UINT32_C(1) << scope_station(scope, node_item(via, i), 0);
    }
}

static void clear_change(void *change)
{
    g_clear_pointer(&((StationChange *)change)->hello, message_free);
}

Step *step_read(Scope *scope, const Profile *profile, const YamlNode *node)
{
    node_check_keys(node, STEP_KINDS " requirement ruling twin");
    const YamlNode *body = NULL;
    Step *step = g_new(Step, 1);
    *step = (Step){.kind = (StepKind)node_one_of(node, STEP_KINDS, &body),
                   .node = node,
                   .changes = g_array_new(false, false, sizeof(StationChange)),
                   .patterns = g_ptr_array_new_with_free_func((GDestroyNotify)pattern_free),
                   .captures = g_array_new(false, false, sizeof(CapturedField))};
    g_array_set_clear_func(step->changes, clear_change);
    const Time reaction = values_timer(scope->values, "reaction");
    if (!body) {
        return step;
    }
    if (step->kind == STEP_SEND) {
        step->message = message_read(scope, profile, body);
    } else if (step->kind == STEP_STATION) {
        read_station(step, scope, profile, body);
    } else if (step->kind == STEP_SILENCE) {
        read_silence(step, scope, body);
    } else if (step->kind == STEP_EXPECT) {
        read_expect(step, scope, body);
    } else if (step->kind == STEP_EXPECT_NOTHING) {
        node_check_keys(body, EVENT_KINDS " for since beyond");
        step->count = scope_field(scope, node_get(body, "beyond"), UINT16_MAX, 0);
        read_patterns(step, scope, body);
        step->duration = scope_duration(scope, node_get(body, "for"), reaction);
    } else if (step->kind == STEP_ROUTE) {
        read_route(step, scope, body);
    } else {
        step->duration = scope_duration(scope, body, 0);
    }
    if (step->kind == STEP_EXPECT || step->kind == STEP_ROUTE) {
        step->within = scope_duration(scope, node_get(body, "within"), 0) + reaction;
    }
    if (step->not_before > step->within && !scope->missing_name) {
        node_fail(body, "'not_before' is later than the end of the window");
    }
    return step;
}

void step_free(Step *step)
{
    g_clear_pointer(&step->message, message_free);
    g_array_unref(step->changes);
    g_ptr_array_unref(step->patterns);
    g_array_unref(step->captures);
    g_free(step);
}
