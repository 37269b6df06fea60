/* What the router did between two real JNOS routers, with `dialect: nos`. */
#include "analyzer/tests/program.h"

#define FOLDER "traces/field/mixed-nos/"
#define CAPTURE FOLDER "capture.pcapng"

enum {
    ROUTERS = 4
};

static json_t *load_truth(void)
{
    json_t *truth = json_load_file(FOLDER "truth.json", 0, NULL);
    REQUIRE(truth);
    return truth;
}

static const json_t *router_in(const json_t *truth, size_t index)
{
    const json_t *state = json_array_get(json_object_get(truth, "states"), 0);
    const json_t *router = json_array_get(json_object_get(state, "routers"), index);
    REQUIRE(router);
    return router;
}

static const char *group_of(const json_t *truth, const json_t *router)
{
    const json_t *groups = json_object_get(json_object_get(truth, "setup"), "groups");
    return text_at(groups, text_at(router, "name"));
}

TEST(every_router_has_a_route_to_every_other_group_as_the_capture_shows)
{
    json_auto_t *truth = load_truth();
    json_auto_t *document = run_json("rspfscope routes --json " CAPTURE);
    for (size_t i = 0; i < ROUTERS; i++) {
        const json_t *router = router_in(truth, i);
        const json_t *shown =
            find_by(json_object_get(document, "routers"), "address", text_at(router, "address"));
        for (size_t step = 1; step < ROUTERS; step++) {
            const char *group = group_of(truth, router_in(truth, (i + step) % ROUTERS));
            test_context("%s to %s", text_at(router, "name"), group);
            const json_t *real = find_by(json_object_get(router, "routes"), "prefix", group);
            const json_t *predicted = find_by(json_object_get(shown, "routes"), "prefix", group);
            REQUIRE(real && predicted);
            CHECK_TEXT(text_at(predicted, "next_hop"), text_at(real, "next_hop"));
            CHECK_NUMBER(number_at(predicted, "cost"), number_at(real, "cost"));
        }
    }
}

TEST(each_routers_own_table_is_the_predicted_one)
{
    json_auto_t *truth = load_truth();
    for (size_t i = 0; i < ROUTERS; i++) {
        const json_t *router = router_in(truth, i);
        g_autoptr(Run) result =
            run("rspfscope routes --router %s --compare " FOLDER "%s.route.txt " CAPTURE,
                text_at(router, "address"), text_at(router, "name"));
        test_context("%s", result->out);
        CHECK_NUMBER(result->status, 0);
    }
}

TEST(the_audit_has_only_notes_and_sees_the_pings_take_the_predicted_hops)
{
    g_autoptr(Run) audit = run("rspfscope audit " CAPTURE);
    CHECK_CONTAINS(audit->out, " 0 errors, 0 warnings,");
    CHECK_CONTAINS(audit->out, "Next hop as predicted for 26 of 26 datagrams.");
}
