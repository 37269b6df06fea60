/* Supposed changes, against what real routers did when the change came; and weak points. */
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

#define ONE_WAY "traces/jnos-sampled/one-way/capture.pcap"
#define FAILURE "traces/jnos/failure/capture.pcap"

static void check_routes(const json_t *predicted, const json_t *real)
{
    CHECK_NUMBER(json_array_size(predicted), json_array_size(real));
    for (size_t i = 0; i < json_array_size(real); i++) {
        const json_t *route = json_array_get(real, i);
        const json_t *ours = find_by(predicted, "prefix", text_at(route, "prefix"));
        CHECK(has_text(json_object_get(ours, "next_hops"), text_at(route, "next_hop")));
        CHECK_NUMBER(number_at(ours, "cost"), number_at(route, "cost"));
    }
}

static void check_prophecy(const char *name, const char *before, const char *change,
                           const char *after)
{
    g_autofree char *path = g_strdup_printf("traces/jnos/%s/truth.json", name);
    json_auto_t *truth = json_load_file(path, 0, NULL);
    const json_t *states = json_object_get(truth, "states");
    const json_t *real = json_object_get(find_by(states, "label", after), "routers");
    json_auto_t *predicted =
        run_json("rspfscope routes --json --at frame:%d %s traces/jnos/%s/capture.pcap",
                 (int)number_at(find_by(states, "label", before), "after_frame"), change, name);
    const json_t *routers = json_object_get(predicted, "routers");
    CHECK_NUMBER(json_array_size(real), 4);
    CHECK_NUMBER(json_array_size(routers), 4);
    for (size_t i = 0; i < json_array_size(real); i++) {
        const json_t *router = json_array_get(real, i);
        check_routes(
            json_object_get(find_by(routers, "address", text_at(router, "address")), "routes"),
            json_object_get(router, "routes"));
    }
    CHECK(json_is_array(json_object_get(predicted, "losses")));
    CHECK_NUMBER(json_array_size(json_object_get(predicted, "losses")), 0);
}

TEST(without_the_router_that_later_died_we_get_the_routes_that_jnos_had)
{
    check_prophecy("failure", "before", "--without n0bbb", "during");
}

TEST(with_the_link_that_was_later_cut_we_get_the_routes_that_jnos_had)
{
    check_prophecy("failure-linkcut", "before", "--cut n0aaa,N0BBB", "during");
}

TEST(a_cost_changes_one_direction)
{
    g_autoptr(Run) result = run("rspfscope path n0aaa n0eee --cost n0bbb,n0ddd=50 " FAILURE);
    CHECK_CONTAINS(result->out, "Arrives after 3 hops, at cost 19.");
    CHECK_CONTAINS(result->out, "Arrives after 3 hops, at cost 10.");
    CHECK_CONTAINS(result->out, "Asymmetric");
    CHECK_CONTAINS(result->out, "assumed");
    CHECK_CONTAINS(result->out, "would cut off\n  Nothing.\n");
}

TEST(those_who_lose_a_destination_are_named)
{
    json_auto_t *result =
        run_json("rspfscope routes --json --without n0bbb --cut n0ccc,n0ddd " FAILURE);
    const json_t *losses = json_object_get(result, "losses");
    CHECK_NUMBER(json_array_size(losses), 4);
    const json_t *lost = json_object_get(find_by(losses, "callsign", "N0AAA-1"), "prefixes");
    CHECK(json_array_size(lost) == 2 && has_text(lost, "44.128.5.4/32") &&
          has_text(lost, "44.128.5.5/32"));
}

TEST(a_change_that_changes_nothing_leaves_the_routes_over_a_one_way_link)
{
    g_autoptr(Run) real = run("rspfscope routes " ONE_WAY);
    g_autoptr(Run) same = run("rspfscope routes --cost n0aaa,n0bbb=3 " ONE_WAY);
    CHECK(strlen(real->out) > 0 && g_str_has_prefix(same->out, real->out));
    g_autoptr(Run) cut = run("rspfscope path n0ddd n0aaa --cut n0ddd,n0aaa " ONE_WAY);
    CHECK_CONTAINS(cut->out, "Arrives after 3 hops, at cost 19.");
}

TEST(a_router_that_is_down_already_is_no_way_round)
{
    json_auto_t *result =
        run_json("rspfscope routes --json --without n0ccc --at frame:190 " FAILURE);
    const json_t *loss = find_by(json_object_get(result, "losses"), "callsign", "N0AAA-1");
    CHECK_NUMBER(json_array_size(json_object_get(loss, "prefixes")), 2);
    CHECK_NUMBER(json_array_size(json_object_get(result, "routers")), 3);
}

TEST(a_change_that_makes_no_sense_is_refused)
{
    static const char *const cases[][2] = {
        {"routes --cut n0aaa,n0eee", "lists no link to 44.128.5.5"},
        {"routes --cut n0aaa", "--cut takes two routers"},
        {"routes --cost n0aaa,n0bbb=0", "a cost from 1 to 127"},
        {"routes --cost n0aaa,n0bbb", "a cost from 1 to 127"},
        {"routes --without n0bbc", "the nearest are N0BBB-1"},
        {"routes --without ''", "no router is called"},
        {"lsdb --without n0bbb", "--without is only for routes, path, graph"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result = run("rspfscope %s " FAILURE, cases[i][0]);
        CHECK_NUMBER(result->status, 2);
        CHECK_CONTAINS(result->err, cases[i][1]);
        CHECK_TEXT(result->out, "");
    }
}

TEST(the_summary_names_the_single_points_of_failure)
{
    g_autoptr(Run) tail = run("rspfscope " FAILURE);
    CHECK_CONTAINS(tail->out, "  router 44.128.5.4 (N0DDD-1)                       1 router\n"
                              "  link 44.128.5.4 (N0DDD-1) - 44.128.5.5 (N0EEE-1)  1 router\n\n");
    g_autoptr(Run) ring = run("rspfscope traces/jnos/failure-linkcut/capture.pcap");
    CHECK_CONTAINS(ring->out, "Single points of failure\n  None");
    json_auto_t *dead = run_json("rspfscope --json --at frame:288 " FAILURE);
    CHECK_NUMBER(json_array_size(json_object_get(dead, "weak_points")), 5);
}

/* The search for weak points and the supposed routes are worked out in unrelated ways. */
static void check_weak_routers(const char *capture)
{
    json_auto_t *summary = run_json("rspfscope --json %s", capture);
    const json_t *routers = json_object_get(summary, "routers");
    const json_t *points = json_object_get(summary, "weak_points");
    for (size_t i = 0; i < json_array_size(routers); i++) {
        const char *address = text_at(json_array_get(routers, i), "address");
        bool weak = false;
        for (size_t j = 0; j < json_array_size(points); j++) {
            weak |= g_str_equal(text_at(json_array_get(points, j), "kind"), "router") &&
                    g_str_equal(text_at(json_array_get(points, j), "router"), address);
        }
        g_autoptr(Run) without = run("rspfscope routes --json --without %s %s | grep -c "
                                     "'\"prefixes\".*/32'",
                                     address, capture);
        CHECK_NUMBER(!g_str_equal(without->out, "0\n"), weak);
    }
}

TEST(a_router_is_weak_just_if_its_loss_cuts_someone_off)
{
    g_auto(GStrv) captures = files_matching(
        "traces/{jnos/{chain,diamond,failure-linkcut},jnos-sampled/{mesh7,lossy-mesh}}/"
        "capture.pcap");
    for (char **capture = captures; *capture; capture++) {
        check_weak_routers(*capture);
    }
}

/* 44.128.0.1 is NOS, and drops the version 22 packets that would bring it 44.128.0.3. */
TEST(a_supposed_network_floods_by_each_routers_dialect)
{
    const char *capture = "traces/reports/what-if-dialect/in.pcap";
    json_auto_t *real = run_json("rspfscope routes --json %s", capture);
    json_auto_t *same =
        run_json("rspfscope routes --json --cost 44.128.0.2,44.128.0.3=5 %s", capture);
    CHECK(json_equal(json_object_get(real, "routers"), json_object_get(same, "routers")));

    json_auto_t *dearer =
        run_json("rspfscope routes --json --cost 44.128.0.2,44.128.0.3=9 %s", capture);
    const json_t *routers = json_object_get(dearer, "routers");
    const json_t *nos = json_object_get(find_by(routers, "address", "44.128.0.1"), "routes");
    const json_t *middle = json_object_get(find_by(routers, "address", "44.128.0.2"), "routes");
    CHECK(find_by(nos, "prefix", "44.128.0.2/32") && !find_by(nos, "prefix", "44.128.0.3/32"));
    CHECK_NUMBER(number_at(find_by(middle, "prefix", "44.128.0.3/32"), "cost"), 9);
}
