/* Our predictions against the routers' own tables. docs/accuracy.md quotes what this prints. */
#include <glib/gstdio.h>

#include "analyzer/cli/tests/station_view.h"
#include "analyzer/cli/tests/truth.h"

/* The others have routes or bulletins that cannot be compared. */
#define FIELD "traces/field/{collisions,groups-change,large,mixed,one-way,slow-hello,split,traces}"

/* Scores the states with this label, or all of them for NULL. */
static Score score_captures(const char *pattern, const char *label, bool real_router)
{
    Score score = {0};
    g_auto(GStrv) captures = files_matching(pattern);
    for (char **capture = captures; *capture; capture++) {
        json_auto_t *truth = truth_for(*capture);
        size_t i;
        json_t *state;
        json_array_foreach (json_object_get(truth, "states"), i, state) {
            if (!strstr(*capture, "probes") &&
                (!label || g_str_equal(text_at(state, "label"), label))) {
                score_state(&score, *capture, number_at(state, "after_frame"), state, real_router);
            }
        }
    }
    test_context("%s", pattern);
    return score;
}

static void check_exact(Fraction fraction)
{
    CHECK(fraction.all > 0);
    CHECK_NUMBER(fraction.right, fraction.all);
}

static void check_promises(const Score *score)
{
    CHECK(percent_of(score->proven_routes) >= 99.9);
    CHECK(percent_of(score->inside_range) >= 99);
    CHECK(percent_of(score->narrow_range) >= 40);
}

TEST(every_generated_capture_gives_its_truth_exactly)
{
    g_auto(GStrv) captures =
        files_matching("traces/{forms,textbook,short-horizon}/*.{pcap,pcapng,gz,kiss}");
    CHECK_NUMBER(g_strv_length(captures), 32 + 2);
    for (char **capture = captures; *capture; capture++) {
        const Score score = score_captures(*capture, NULL, false);
        check_exact(score.routes);
        check_exact(score.bulletins);
    }
}

TEST(jnos_recordings_give_every_route_and_98_percent_of_bulletins)
{
    const Score score = score_captures("traces/jnos/*/capture.pcap", NULL, true);
    score_print("traces/jnos", &score);
    check_exact(score.routes);
    CHECK(percent_of(score.bulletins) >= 98);
    check_promises(&score);
}

TEST(captures_on_the_any_device_give_the_same_tables)
{
    const Score score = score_captures("traces/jnos/*/any-*.pcap", NULL, true);
    check_exact(score.routes);
    check_exact(score.bulletins);
}

TEST(sampled_recordings_give_every_route_once_the_network_has_settled)
{
    const Score score = score_captures("traces/jnos-sampled/*/capture.pcap", "settled", true);
    score_print("traces/jnos-sampled, settled", &score);
    check_exact(score.routes);
    CHECK(percent_of(score.bulletins) >= 98);
    check_promises(&score);
}

TEST(sampled_recordings_are_mostly_right_while_the_network_converges)
{
    const Score score = score_captures("traces/jnos-sampled/*/capture.pcap", "unsettled", true);
    score_print("traces/jnos-sampled, converging", &score);
    CHECK(percent_of(score.routes) >= 97);
    CHECK(percent_of(score.bulletins) >= 93);
    CHECK(percent_of(score.proven_routes) >= 99.8);
    CHECK(percent_of(score.inside_range) >= 99);
}

TEST(field_recordings_heard_whole_give_every_route)
{
    const Score score = score_captures(FIELD "/capture.pcap*", NULL, true);
    score_print("traces/field", &score);
    CHECK(percent_of(score.bulletins) >= 95);
    check_exact(score.routes);
    check_promises(&score);
}

static Score score_field_views(const char *pattern)
{
    Score score = {0};
    g_auto(GStrv) views = files_matching(pattern);
    for (char **view = views; *view; view++) {
        json_auto_t *truth = truth_for(*view);
        const char station[] = {strrchr(*view, '-')[1], 0};
        size_t i;
        json_t *state;
        json_array_foreach (json_object_get(truth, "states"), i, state) {
            score_state(&score, *view,
                        number_at(json_object_get(state, "after_view_frame"), station), state,
                        true);
        }
    }
    return score;
}

TEST(field_recordings_from_one_station_keep_the_promises)
{
    const Score score = score_field_views(FIELD "/view-?.pcap");
    score_print("traces/field, from one station", &score);
    CHECK(percent_of(score.routes) >= 97);
    CHECK(percent_of(score.bulletins) >= 54);
    check_promises(&score);
    const Score collisions = score_field_views("traces/field/collisions/view-?.pcap");
    score_print("traces/field/collisions alone, from one station", &collisions);
    CHECK(percent_of(collisions.routes) >= 96);
    CHECK(percent_of(collisions.inside_range) >= 97);
}

/* Every other state, to keep the test short. */
static void score_station(Score *score, const char *capture, const char *station)
{
    json_auto_t *truth = truth_for(capture);
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *view = g_build_filename(folder, "view.pcap", NULL);
    g_autoptr(GArray) counts =
        station_view_write(capture, json_object_get(truth, "setup"), station, view);
    const json_t *states = json_object_get(truth, "states");
    for (size_t i = 1; i < json_array_size(states); i += 2) {
        const json_t *state = json_array_get(states, i);
        const json_int_t frame = number_at(state, "after_frame");
        score_state(score, view,
                    frame < 0 ? -1 : (json_int_t)g_array_index(counts, uint32_t, frame), state,
                    true);
    }
    CHECK(g_remove(view) == 0 && g_rmdir(folder) == 0);
}

/* No constant of the model was chosen with these views in sight. A and C run throughout. */
TEST(views_that_were_held_out_keep_the_promises)
{
    Score score = {0};
    g_auto(GStrv) captures = files_matching(
        "traces/jnos-sampled/{connected-ring,end-node,mixed-horizon,one-way,partition,reboots}/"
        "capture.pcap");
    for (char **capture = captures; *capture; capture++) {
        score_station(&score, *capture, "A");
        score_station(&score, *capture, "C");
    }
    score_print("traces/jnos-sampled, held out, from one station", &score);
    CHECK(percent_of(score.routes) >= 89);
    check_promises(&score);
}

/* Every other state, once the routers have met. */
TEST(one_stations_view_is_enough_for_every_routers_routes)
{
    Score score = {0};
    json_auto_t *truth = truth_for("traces/jnos-sampled/mesh7/capture.pcap");
    const json_t *states = json_object_get(truth, "states");
    for (size_t i = 4; i < json_array_size(states); i += 2) {
        const json_t *state = json_array_get(states, i);
        size_t j;
        json_t *listener;
        json_array_foreach (json_object_get(state, "routers"), j, listener) {
            g_autofree char *view = g_strdup_printf("traces/jnos-sampled/mesh7/view-%s.pcap",
                                                    text_at(listener, "name"));
            score_state(&score, view, number_at(listener, "view_after_frame"), state, true);
        }
    }
    score_print("traces/jnos-sampled/mesh7, from one station", &score);
    check_exact(score.routes);
    CHECK(percent_of(score.by_evidence[EVIDENCE_INFERRED]) >= 98);
    CHECK(percent_of(score.by_evidence[EVIDENCE_ASSUMED]) >= 80);
    check_promises(&score);
}
