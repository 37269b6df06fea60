/* Each kind of fault gives one cause, on the recordings of real routers. */
#include "analyzer/audit/causes.h"
#include "analyzer/base/auto_new.h"
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

static json_t *audit_of(const char *arguments)
{
    g_autoptr(Run) audit = run("rspfscope audit --json %s", arguments);
    json_t *document = json_loads(audit->out, 0, NULL);
    REQUIRE(document);
    return document;
}

/* Those above a note, as "rule router router; rule router". 44.128 is left out of each address. */
static void check_causes(const char *arguments, const char *expected)
{
    json_auto_t *document = audit_of(arguments);
    g_autoptr(GString) text = g_string_new(NULL);
    size_t i;
    json_t *cause;
    json_array_foreach (json_object_get(document, "causes"), i, cause) {
        if (g_str_equal(text_at(cause, "severity"), "note")) {
            continue;
        }
        g_string_append_printf(text, "%s%s", text->len > 0 ? "; " : "", text_at(cause, "rule"));
        size_t j;
        json_t *router;
        json_array_foreach (json_object_get(cause, "routers"), j, router) {
            g_string_append_printf(text, " %s", json_string_value(router) + strlen("44.128."));
        }
    }
    CHECK_TEXT(text->str, expected);
}

#define FAILURE "traces/jnos/failure/capture.pcap"
#define FIELD(name) "traces/field/" name "/capture.pcap"

TEST(each_planted_fault_is_one_cause)
{
    check_causes(FIELD("manual-route"), "forwarding-loop 33.59 9.15");
    check_causes("traces/field/manual-route/view-B.pcap", "forwarding-loop 33.59 9.15");
    check_causes("traces/field/manual-route/view-C.pcap", "forwarding-loop 33.59 9.15");
    check_causes(FIELD("same-address"), "address-conflict 19.232");
    check_causes(FIELD("one-way"), "one-way-link 57.56 58.102");
    check_causes(FIELD("split"), "partition 2.32 35.26");
    check_causes(FIELD("short-horizon"), "horizon-too-short 51.54");
    check_causes(FIELD("slow-hello"), "timer-mismatch 13.26");
    check_causes(FIELD("collisions"), "lossy-channel 25.122");
    check_causes(FIELD("mixed") "ng",
                 "sequence-order-conflict 1.2 1.1 2.4 2.3; last-flag-missing 2.4 1.2");
    check_causes("traces/jnos/failure/capture.pcap", "router-silent 5.2");
    check_causes("--at frame:180 traces/jnos/failure/capture.pcap", "router-silent 5.2");
    check_causes("traces/jnos/failure-linkcut/capture.pcap", "link-down 6.1 6.2");
}

TEST(a_link_is_down_before_the_routers_give_it_up)
{
    check_causes("--at frame:105 traces/jnos/failure-linkcut/capture.pcap", "link-down 6.1 6.2");
}

/* At no moment between its first sign and the end is a fault given another name. */
static void check_from_frame_on(const char *capture, int first, int last, const char *expected)
{
    for (int frame = first; frame <= last; frame += 3) {
        g_autofree char *arguments = g_strdup_printf("--at frame:%d %s", frame, capture);
        check_causes(arguments, expected);
    }
}

TEST(a_fault_has_one_name_from_its_first_sign_on)
{
    check_from_frame_on(FAILURE, 154, 412, "router-silent 5.2");
    check_from_frame_on(FIELD("one-way"), 276, 400, "one-way-link 57.56 58.102");
    check_from_frame_on(FIELD("slow-hello"), 94, 220, "timer-mismatch 13.26");
}

TEST(collisions_are_no_one_way_link_to_a_single_station_either)
{
    check_causes("traces/field/collisions/view-C.pcap", "lossy-channel 21.149 38.209");
    check_causes("traces/field/collisions/view-D.pcap", "lossy-channel 38.209 21.149 26.19");
}

TEST(a_finding_that_is_left_out_still_explains_the_others)
{
    check_causes("--router n0aaa " FAILURE, "router-silent 5.2");
    check_causes("--ignore router-silent " FAILURE, "router-silent 5.2");
    check_causes("--router n0eee " FAILURE, "");
}

/* B is off the air from 03:26:29 to 03:31:23, and its neighbours list it again at 03:32:30. */
TEST(from_and_to_keep_what_held_between_them)
{
    check_causes("--to 03:26:20 " FAILURE, "");
    check_causes("--from 03:30 --to 03:31 " FAILURE, "router-silent 5.2");
    check_causes("--from 03:31:45 " FAILURE, "router-silent 5.2");
    check_causes("--from 03:33 " FAILURE, "");
    g_autoptr(Run) afterwards = run("rspfscope audit --from 03:33 " FAILURE);
    CHECK_NUMBER(afterwards->status, 0);
    g_autoptr(Run) reversed = run("rspfscope audit --from 03:30 --to 03:27 " FAILURE);
    CHECK_CONTAINS(reversed->err, "--from lies after --to");
    json_auto_t *late = audit_of("--from frame:700 " FIELD("manual-route"));
    const json_t *loop = find_by(json_object_get(late, "findings"), "rule", "forwarding-loop");
    CHECK(json_integer_value(json_array_get(json_object_get(loop, "frames"), 0)) > 700);
}

static void play_rounds(Air *air, int *sequence, int rounds, bool with_b)
{
    for (int i = 0; i < rounds; i++) {
        const int n = ++*sequence;
        air_play(air, "A hello; C hello; A: A#%d 32/1:B,C; C: C#%d 32/1:A,B", n, n);
        if (with_b) {
            air_play(air,
                     "B hello; B: B#%d 32/1:A,C | A#%d 31/1:B,C | C#%d 31/1:A,B; A: B#%d 31/1:A,C; "
                     "C: B#%d 31/1:A,C",
                     n, n, n, n, n);
        } else {
            air_play(air, "+8");
        }
    }
}

TEST(two_outages_of_a_router_are_two_periods_of_one_cause)
{
    g_autoptr(Air) air = air_with("");
    int sequence = 0;
    for (int phase = 0; phase < 5; phase++) {
        play_rounds(air, &sequence, 15, phase % 2 == 0);
    }
    check_causes(air_save(air), "router-silent 0.2");
    json_auto_t *document = audit_of(air_save(air));
    const json_t *cause = json_array_get(json_object_get(document, "causes"), 0);
    CHECK_NUMBER(json_array_size(json_object_get(cause, "periods")), 2);
    CHECK_CONTAINS(text_at(cause, "message"), "was off the air twice, most recently from");
}

TEST(the_monitor_tells_of_a_cause_before_its_findings_and_when_it_is_over)
{
    g_autoptr(Run) events =
        run("rspfscope monitor --speed max --json --kind cause,finding " FAILURE);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(events->out), "\n", -1);
    g_autoptr(GString) told = g_string_new(NULL);
    for (char **line = lines; *line; line++) {
        json_auto_t *event = json_loads(*line, 0, NULL);
        if (g_str_equal(text_at(event, "event"), "cause") ||
            g_str_equal(text_at(event, "rule"), "silent-neighbour-advertised")) {
            g_string_append_printf(told, "%s %s; ", text_at(event, "event"),
                                   text_at(event, "state"));
        }
    }
    CHECK_TEXT(told->str,
               "cause raised; finding raised; cause raised; finding raised; finding cleared; "
               "finding cleared; cause cleared; ");
}

TEST(a_healthy_network_has_no_cause)
{
    g_auto(GStrv) captures = files_matching(
        "traces/{field/{groups-change,large,traces},jnos/{chain,connected,diamond*,pair},"
        "jnos-sampled/{mesh7,multi-address*,end-node,digipeated}}/*.pcap");
    for (char **capture = captures; *capture; capture++) {
        check_causes(*capture, "");
    }
}

TEST(two_faults_at_once_are_two_causes)
{
    g_autoptr(Air) air = air_with(
        "A hello; B hello; C hello; D hello; E source D; E router D; E hello; D hello; E hello;"
        "A pass B 44.1.2.3; B pass C 44.1.2.3; C pass B 44.1.2.3");
    check_causes(air_save(air), "forwarding-loop 0.2 0.3; address-conflict 0.4");
}

/* The second recording is moved to the last minutes of the first, on the same channel. */
TEST(a_lossy_channel_does_not_hide_a_one_way_link)
{
    g_autofree char *folder = g_dir_make_tmp("rspfscope-XXXXXX", NULL);
    g_autofree char *both = g_build_filename(folder, "both.pcap", NULL);
    run_free(run(
        "editcap -t 3500 " FIELD("one-way") " - | mergecap -F pcap -w %s - " FIELD("collisions"),
        both));
    check_causes(both, "lossy-channel 25.122; one-way-link 57.56 58.102");
    run_free(run("rm -r %s", folder));
}

TEST(without_timestamps_a_router_that_two_neighbours_drop_is_the_cause)
{
    g_autoptr(Air) air = air_new((AnalysisOptions){.audit = true});
    air_play(
        air,
        "untimed; A hello; B hello; C hello; A: A#1 32/1:B,C; B: B#1 32/1:A,C; C: C#1 32/1:A,B");
    for (int i = 0; i < 20; i++) {
        air_play(air, "A hello; C hello");
    }
    air_play(air, "A: A#1.1 32/255:B; C: C#1.1 32/255:B; end");
    const Audit *audit = air_analysis(air)->audit;
    g_autoptr(GPtrArray) findings = findings_sorted(audit->findings);
    g_autoptr(GArray) causes = causes_of(audit, findings);
    REQUIRE(causes->len == 1);
    CHECK_CONTAINS(g_array_index(causes, Cause, 0).message->str,
                   "N0AAB-1 has been off the air since before frame 47");
}

TEST(every_finding_above_a_note_belongs_to_exactly_one_cause)
{
    g_auto(GStrv) captures = files_matching("traces/{{field,jnos,jnos-sampled}/*,faults}/*.pcap");
    for (char **capture = captures; *capture; capture++) {
        json_auto_t *document = audit_of(*capture);
        const json_t *findings = json_object_get(document, "findings");
        g_autofree unsigned *owners = AUTO_NEW(unsigned, json_array_size(findings));
        size_t i;
        size_t j;
        json_t *item;
        json_t *place;
        json_array_foreach (json_object_get(document, "causes"), i, item) {
            json_array_foreach (json_object_get(item, "findings"), j, place) {
                REQUIRE((size_t)json_integer_value(place) < json_array_size(findings));
                owners[json_integer_value(place)]++;
            }
        }
        json_array_foreach (findings, i, item) {
            CHECK(owners[i] == 1 ||
                  (owners[i] == 0 && g_str_equal(text_at(item, "severity"), "note")));
        }
    }
}

TEST(a_dead_router_is_told_with_its_times_and_leads_each_report)
{
    json_auto_t *document = audit_of("traces/jnos/failure/capture.pcap");
    const json_t *cause = json_array_get(json_object_get(document, "causes"), 0);
    /* Frames 128 and 295 are its last and its next. */
    CHECK(g_str_has_prefix(text_at(cause, "began"), "2026-12-21T03:26:29"));
    CHECK(g_str_has_prefix(text_at(cause, "ended"), "2026-12-21T03:31:23"));
    CHECK(strstr(text_at(cause, "message"), "then restarted") != NULL);
    CHECK_CONTAINS(text_at(cause, "message"), "sending it traffic for 3 destinations");
    CHECK_CONTAINS(text_at(cause, "advice"), "rspf suspecttimer");
    json_auto_t *meanwhile = audit_of("--at frame:180 traces/jnos/failure/capture.pcap");
    CHECK(json_is_null(
        json_object_get(json_array_get(json_object_get(meanwhile, "causes"), 0), "ended")));
    g_autoptr(Run) summary = run("rspfscope traces/jnos/failure/capture.pcap");
    CHECK(g_str_has_prefix(summary->out, "Causes\n  error router-silent"));
    g_autoptr(Run) page = run("rspfscope report -o - traces/jnos/failure/capture.pcap");
    CHECK(strstr(page->out, "N0BBB-1 was off the air") != NULL);
}

TEST(the_habits_of_a_dialect_take_one_line_unless_asked_for)
{
    g_autoptr(Run) brief = run("rspfscope audit traces/jnos/chain/capture.pcap");
    g_autoptr(Run) full = run("rspfscope audit -v traces/jnos/chain/capture.pcap");
    CHECK(!strstr(brief->out, "note last-flag-missing: ") && strstr(brief->out, "harmless habits"));
    CHECK(strstr(full->out, "note last-flag-missing: ") != NULL);
    g_autoptr(Run) live = run("rspfscope monitor --speed max traces/jnos/chain/capture.pcap");
    CHECK(!strstr(live->out, "last-flag-missing") && strstr(live->out, "harmless habits"));
}
