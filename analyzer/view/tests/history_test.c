/* `events` and `diff`, against what was done to real routers. */
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

#define FAILURE "traces/jnos/failure/capture.pcap"

static json_t *events_of(const char *arguments)
{
    return run_json("rspfscope events --json %s | sed '1s/^/[/; $!s/$/,/; $s/$/]/'", arguments);
}

/* The frame of the first change of that router's status to `state` after a frame; 0 if none. */
static json_int_t status_frame(const json_t *events, char router, const char *state,
                               json_int_t after)
{
    for (size_t i = 0; i < json_array_size(events); i++) {
        const json_t *event = json_array_get(events, i);
        if (g_str_equal(text_at(event, "event"), "router") &&
            g_str_equal(text_at(event, "new"), state) && number_at(event, "frame") > after &&
            text_at(event, "callsign")[2] == router) {
            return number_at(event, "frame");
        }
    }
    return 0;
}

TEST(events_tell_what_was_done_to_the_routers)
{
    json_auto_t *truth = json_load_file("traces/jnos/failure/truth.json", 0, NULL);
    const json_t *done = json_object_get(json_object_get(truth, "setup"), "events");
    json_auto_t *events = events_of(FAILURE);
    CHECK_NUMBER(json_array_size(done), 7);
    for (size_t i = 0; i < json_array_size(done); i++) {
        const char *what = text_at(json_array_get(done, i), "what");
        const json_int_t frame = number_at(json_array_get(done, i), "after_frame");
        const bool killed = g_str_has_prefix(what, "kill");
        const json_int_t told =
            status_frame(events, what[strlen(what) - 1], killed ? "silent" : "heard", frame);
        test_context("%s", what);
        CHECK(told > frame && told <= frame + (killed ? 15 : 3));
    }
    g_autoptr(Run) others =
        run("rspfscope events " FAILURE " | grep -E 'silent|restart' | cut -c 21-");
    CHECK_TEXT(others->out, "   146 router    44.128.5.2 (N0BBB-1): silent\n"
                            "   295 restart   44.128.5.2 (N0BBB-1): restarted\n");
}

TEST(events_have_old_and_new_values_and_the_time_to_spread)
{
    g_autoptr(Run) result = run("rspfscope events --from frame:233 --to frame:288 " FAILURE);
    CHECK(g_str_has_prefix(result->out,
                           "2026-12-21 03:29:40    234 adjacency 44.128.5.1 (N0AAA-1): "
                           "44.128.5.2 (N0BBB-1) lost (was suspect)\n"));
    CHECK_CONTAINS(result->out, "44.128.5.4/32 via 44.128.5.2, cost 6 -> via 44.128.5.3, cost 14");
    CHECK(g_str_has_suffix(result->out, "change of frame 234 reached all 3 other routers in 9 s; "
                                        "last 44.128.5.5 (N0EEE-1)\n"));
    g_autoptr(Run) one = run("rspfscope events --router n0ccc --from +200 --to frame:288 " FAILURE
                             " | grep -vc N0CCC");
    CHECK_TEXT(one->out, "0\n");
}

TEST(the_spread_counts_routers_and_not_addresses_and_tells_of_a_short_horizon)
{
    g_autoptr(Run) most =
        run("rspfscope events --json traces/jnos-sampled/multi-address/capture.pcap | grep -o "
            "'\"expected\": [0-9]*' | sort | tail -1");
    CHECK_TEXT(most->out, "\"expected\": 3\n");
    g_autoptr(Run) horizon = run("rspfscope events traces/jnos/horizon/capture.pcap");
    CHECK_CONTAINS(horizon->out, "; its horizon is 1\n");
}

/* Applies changes to routes, kept as "router prefix" -> route, and checks each old value. */
static void apply(json_t *routes, const char *router, const json_t *change)
{
    g_autofree char *key = g_strconcat(router, " ", text_at(change, "prefix"), NULL);
    json_t *held = json_object_get(routes, key);
    CHECK(json_equal(held ? held : json_null(), json_object_get(change, "old")));
    if (json_is_null(json_object_get(change, "new"))) {
        json_object_del(routes, key);
    } else {
        json_object_set(routes, key, json_object_get(change, "new"));
    }
}

static json_t *routes_at(const char *capture, const char *moment)
{
    json_auto_t *document = run_json("rspfscope routes --json %s %s", moment, capture);
    const json_t *routers = json_object_get(document, "routers");
    json_t *routes = json_object();
    for (size_t i = 0; i < json_array_size(routers); i++) {
        const json_t *list = json_object_get(json_array_get(routers, i), "routes");
        for (size_t j = 0; j < json_array_size(list); j++) {
            const json_t *route = json_array_get(list, j);
            g_autofree char *key = g_strconcat(text_at(json_array_get(routers, i), "address"), " ",
                                               text_at(route, "prefix"), NULL);
            json_object_set_new(routes, key,
                                json_pack("{sO sO sO}", "next_hop",
                                          json_object_get(route, "next_hop"), "next_hops",
                                          json_object_get(route, "next_hops"), "cost",
                                          json_object_get(route, "cost")));
        }
    }
    return routes;
}

#define STORIES                                                                                    \
    "traces/{jnos/{fail*,fragments-lossy,horizon},jnos-sampled/{partition,reboots}}/capture.pcap"

TEST(the_route_events_add_up_to_the_final_routes)
{
    g_auto(GStrv) captures = files_matching(STORIES);
    for (char **capture = captures; *capture; capture++) {
        json_auto_t *events = events_of(*capture);
        json_auto_t *routes = json_object();
        for (size_t i = 0; i < json_array_size(events); i++) {
            const json_t *event = json_array_get(events, i);
            if (g_str_equal(text_at(event, "event"), "route")) {
                apply(routes, text_at(event, "router"), event);
            }
        }
        json_auto_t *expected = routes_at(*capture, "");
        CHECK(json_object_size(routes) > 0 && json_equal(routes, expected));
    }
}

TEST(a_diff_leads_from_one_moments_routes_to_the_others)
{
    g_auto(GStrv) captures = files_matching(STORIES);
    for (char **capture = captures; *capture; capture++) {
        json_auto_t *routes = routes_at(*capture, "--at +20");
        json_auto_t *diff = run_json("rspfscope diff --json --from +20 --to +150 - < %s", *capture);
        const json_t *routers = json_object_get(diff, "routers");
        for (size_t i = 0; i < json_array_size(routers); i++) {
            const json_t *changes = json_object_get(json_array_get(routers, i), "routes");
            for (size_t j = 0; j < json_array_size(changes); j++) {
                apply(routes, text_at(json_array_get(routers, i), "address"),
                      json_array_get(changes, j));
            }
        }
        json_auto_t *expected = routes_at(*capture, "--at +150");
        CHECK(json_array_size(routers) > 0 && json_equal(routes, expected));
    }
}

TEST(a_diff_tells_of_the_death_and_of_the_return)
{
    g_autoptr(Run) death = run("rspfscope diff --from frame:132 --to frame:288 " FAILURE);
    CHECK_CONTAINS(death->out, "Was heard, is silent.");
    CHECK_CONTAINS(death->out, "5.0  16.0    277  44.128.5.2/32 removed (cost was 4)");
    CHECK_CONTAINS(death->out, "44.128.5.2 (N0BBB-1)  5.0  none      -  no longer held");
    g_autoptr(Run) whole = run("rspfscope diff --from frame:132 " FAILURE " | sed 1d");
    CHECK_TEXT(whole->out, "\nChanges at 44.128.5.2 N0BBB-1 (nos)\n  Restarted 1 time.\n\n"
                           "No list or route changed at 4 other routers.\n");
}

TEST(a_diff_shows_a_changed_cost)
{
    g_autoptr(Air) air = air_with("A hello; B hello; B: B#1 32/5:A; A: A#1 32/5:B; A: A#2 32/9:B");
    g_autoptr(Run) text = run("rspfscope diff --from frame:4 --router n0aab %s", air_save(air));
    CHECK_CONTAINS(text->out, "1.0  2.0      5  44.128.0.2/32 cost 5 -> 9");
    g_autoptr(Run) json = run("rspfscope diff --from frame:4 --json %s", air_save(air));
    CHECK_CONTAINS(json->out, "[{\"prefix\": \"44.128.0.2/32\", \"old\": 5, \"new\": 9}]");
}

TEST(moments_that_make_no_sense_are_refused)
{
    static const char *const cases[][2] = {
        {"diff " FAILURE, "diff needs --from"},
        {"diff --from frame:200 --to frame:100 " FAILURE, "lies after --to"},
        {"diff --from noon " FAILURE, "'noon' is not a moment"},
        {"events --to +5 --at +6 " FAILURE, "give one of them"},
        {"events --router n0aab " FAILURE, "the nearest are N0AAA-1"},
        {"events --from +5 $(ls traces/forms/*.kiss | head -1)", "no timestamps"},
        {"events traces/README.md", "traces/README.md"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result = run("rspfscope %s", cases[i][0]);
        CHECK_NUMBER(result->status, 2);
        CHECK_CONTAINS(result->err, cases[i][1]);
        CHECK_TEXT(result->out, "");
    }
}
