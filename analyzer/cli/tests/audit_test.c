/* audit and annotate, on planted faults and on what really happened to JNOS. */
#include "analyzer/tests/program.h"

#define GROWN "traces/faults/horizon-grows.pcap"

static bool cites_any(const json_t *finding, const json_t *frames)
{
    const json_t *cited = json_object_get(finding, "frames");
    bool any = false;
    for (size_t i = 0; i < json_array_size(cited) * json_array_size(frames); i++) {
        any |= json_equal(json_array_get(cited, i / json_array_size(frames)),
                          json_array_get(frames, i % json_array_size(frames)));
    }
    return any;
}

TEST(each_planted_fault_is_found_at_its_frame_and_nobody_else_is_blamed)
{
    json_auto_t *planted = json_load_file("traces/faults/frames.json", 0, NULL);
    const char *name;
    json_t *frames;
    CHECK_NUMBER(json_object_size(planted), 18);
    json_object_foreach (planted, name, frames) {
        json_auto_t *audit =
            run_json("rspfscope audit --json --ignore router-silent traces/faults/%s.pcap", name);
        size_t alarms = 0;
        size_t i;
        json_t *finding;
        json_array_foreach (json_object_get(audit, "findings"), i, finding) {
            if (!g_str_equal(text_at(finding, "severity"), "note")) {
                CHECK(cites_any(finding, frames));
                alarms++;
            }
        }
        CHECK((alarms > 0) == (json_array_size(frames) > 0));
    }
}

/* Each finding as "rule router>other", by the addresses' last numbers; notes only of restarts. */
static void check_story(const char *recording, const char *expected)
{
    json_auto_t *audit = run_json("rspfscope audit --json traces/%s/capture.pcap", recording);
    g_autoptr(GString) story = g_string_new(NULL);
    size_t i;
    json_t *finding;
    json_array_foreach (json_object_get(audit, "findings"), i, finding) {
        const char *rule = text_at(finding, "rule");
        const char *other = strrchr(text_at(finding, "other"), '.');
        if (!g_str_equal(text_at(finding, "severity"), "note") ||
            g_str_equal(rule, "router-restarted")) {
            g_string_append_printf(story, "%s %s%s%s; ", rule,
                                   strrchr(text_at(finding, "router"), '.') + 1, other ? ">" : "",
                                   other ? other + 1 : "");
        }
    }
    CHECK_TEXT(story->str, expected);
}

TEST(a_router_dies_and_boots_afresh)
{
    check_story(
        "jnos/failure",
        "black-hole 1>2; black-hole 4>2; router-silent 2; silent-neighbour-advertised 4>2; "
        "silent-neighbour-advertised 1>2; link-lost 1>2; link-lost 4>2; router-restarted 2; ");
}

TEST(a_link_is_cut_and_a_router_reboots)
{
    check_story("jnos/failure-linkcut", "link-down 1>2; black-hole 2>1; black-hole 1>2; link-lost "
                                        "2>1; link-lost 1>2; router-restarted 3; ");
}

TEST(four_routes_are_dearer_than_the_shortest)
{
    check_story("jnos/diamond-multiport", "route-not-shortest 2>1; route-not-shortest 3>4; "
                                          "route-not-shortest 4>2; route-not-shortest 1>3; ");
}

TEST(a_link_works_one_way)
{
    check_story("jnos-sampled/one-way", "one-way-link 4>1; ");
}

TEST(forwarded_datagrams_go_where_we_predict)
{
    json_auto_t *audit =
        run_json("rspfscope audit --json traces/jnos-sampled/end-node/capture.pcap");
    CHECK_NUMBER(number_at(json_object_get(audit, "forwarding"), "checked"), 80);
    CHECK_NUMBER(number_at(json_object_get(audit, "forwarding"), "agreed"), 80);
}

TEST(a_finding_says_who_what_where_and_what_to_do)
{
    g_autoptr(Run) result = run("rspfscope audit " GROWN);
    CHECK_CONTAINS(
        result->out,
        "error horizon-grew: 44.128.0.155 (N0AAF-1), since 2023-11-14 23:14:09, frame 152\n");
    CHECK_CONTAINS(result->out, "with horizon 40, which should be less than the 32 of frame 148");
    CHECK_CONTAINS(
        result->out,
        "Fix the relay: it spreads local routes across the whole network. [IV.2-horizon-lowered]");
    g_autoptr(Run) summary = run("rspfscope " GROWN " | tail -n 8");
    CHECK_CONTAINS(summary->out, "error horizon-grew");
}

TEST(the_exit_status_follows_fail_on_and_ignore)
{
    static const struct {
        const char *arguments;
        int status;
    } cases[] = {
        {"audit " GROWN, 1},
        {"audit --ignore ttl-not-1,horizon-grew " GROWN, 0},
        {"audit --fail-on never " GROWN, 0},
        {"audit --router N0AAA " GROWN, 0},
        {"audit --at frame:151 " GROWN, 0},
        {"audit traces/faults/ttl-not-1.pcap", 0},
        {"audit --fail-on warning traces/faults/ttl-not-1.pcap", 1},
        {"audit --fail-on note traces/faults/clean.pcap", 0},
        {"audit --fail-on note traces/jnos/pair/capture.pcap", 1},
        {GROWN, 0},
        {"--fail-on error " GROWN, 1},
        {"audit --ignore horizon-grows " GROWN, 2},
        {"audit --fail-on fatal " GROWN, 2},
        {"annotate " GROWN, 2},
        {"audit -o x " GROWN, 2},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result = run("rspfscope %s", cases[i].arguments);
        CHECK_NUMBER(result->status, cases[i].status);
    }
}

TEST(explain_prints_a_rules_page_and_the_manual_has_them_all)
{
    g_autoptr(Run) page = run("rspfscope audit --explain horizon-grew");
    CHECK_CONTAINS(page->out, "### horizon-grew\n");
    g_autoptr(Run) slip = run("rspfscope audit --explain horizon-grows");
    CHECK_CONTAINS(slip->err, "the nearest are horizon-grew");
    g_autoptr(Run) difference = run("rspfscope audit --explain all | diff - docs/rules.md");
    CHECK_TEXT(difference->out, "");
    CHECK_NUMBER(difference->status, 0);
}

TEST(tshark_shows_the_findings_as_packet_comments)
{
    g_autoptr(Run) result =
        run("rspfscope annotate - -o - < " GROWN
            " | tshark -r - -Y frame.comment -T fields -e frame.number -e frame.comment");
    CHECK_CONTAINS(result->out,
                   "rspfscope: error horizon-grew: 44.128.0.155 (N0AAF-1): relayed #19026");
    g_autoptr(Run) again = run("rspfscope annotate " GROWN " -o - | rspfscope decode -");
    g_autoptr(Run) original = run("rspfscope decode " GROWN);
    CHECK_TEXT(again->out, original->out);
    g_autoptr(Run) bad = run("rspfscope annotate - -o - < LICENSE");
    CHECK_CONTAINS(bad->err, "standard input: not a capture");
}

static Run *comments_with(const char *options)
{
    return run("rspfscope annotate %s traces/jnos/failure/capture.pcap -o - | tshark -r - "
               "-Y frame.comment -T fields -E aggregator=@ -e frame.comment | tr @ '\\n'",
               options);
}

TEST(comments_are_short_and_notes_are_annotated_only_on_request)
{
    g_autoptr(Run) faults = comments_with("");
    g_autoptr(Run) all = comments_with("-v");
    CHECK(*faults->out && !strstr(faults->out, "rspfscope: note"));
    CHECK_CONTAINS(all->out, "rspfscope: note last-flag-missing");
    g_auto(GStrv) comments = g_strsplit(all->out, "\n", -1);
    for (char **comment = comments; *comment; comment++) {
        CHECK(strlen(*comment) <= 210);
    }
}
