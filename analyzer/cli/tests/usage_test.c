/* Help, and the ways in which people give times and options. */
#include "analyzer/tests/program.h"

#define FAILURE "traces/jnos/failure/capture.pcap"

/* Central European time, by its rule, so that no database of zones is needed. */
#define IN_BERLIN "TZ=CET-1CEST,M3.5.0,M10.5.0/3 "

static void check_alike(const char *first, const char *second)
{
    g_autoptr(Run) a = run("%s", first);
    g_autoptr(Run) b = run("%s", second);
    CHECK(*a->out != '\0');
    CHECK_TEXT(a->err, "");
    CHECK_TEXT(a->out, b->out);
}

TEST(each_command_has_a_help_of_its_own)
{
    check_alike("rspfscope help", "rspfscope --help");
    g_autoptr(Run) list =
        run("rspfscope help | sed -n '/^Commands:/,/^$/s/^  \\([a-z]\\+\\).*/\\1/p'");
    g_auto(GStrv) commands = g_strsplit(g_strchomp(list->out), "\n", -1);
    CHECK(g_strv_length(commands) >= 16);
    for (char **command = commands; *command; command++) {
        g_autoptr(Run) help = run("rspfscope help %s", *command);
        g_autoptr(Run) option = run("rspfscope %s -h", *command);
        g_autofree char *usage = g_strconcat("Usage: rspfscope ", *command, " ", NULL);
        CHECK(g_str_has_prefix(help->out, usage));
        CHECK_TEXT(option->out, help->out);
        CHECK((strstr(help->out, "  --baud") != NULL) == g_str_equal(*command, "stats"));
    }
    g_autoptr(Run) unknown = run("rspfscope help frobnicate");
    CHECK_NUMBER(unknown->status, 2);
}

TEST(explain_gives_a_rule_or_lists_them)
{
    check_alike("rspfscope explain black-hole", "rspfscope audit --explain black-hole");
    g_autoptr(Run) list = run("rspfscope explain");
    CHECK_CONTAINS(list->out, "The network has split");
    g_autoptr(Run) slip = run("rspfscope explain blackhole");
    CHECK_CONTAINS(slip->err, "the nearest are black-hole");
    CHECK_NUMBER(slip->status, 2);
}

TEST(neighbours_may_be_spelled_either_way)
{
    check_alike("rspfscope neighbours " FAILURE, "rspfscope neighbors " FAILURE);
    json_auto_t *document =
        run_json("rspfscope neighbours --json --at frame:180 --router n0aaa " FAILURE);
    const json_t *router = json_array_get(json_object_get(document, "routers"), 0);
    CHECK_TEXT(
        text_at(find_by(json_object_get(router, "adjacencies"), "callsign", "N0BBB-1"), "state"),
        "suspect");
}

TEST(an_offset_may_have_units)
{
    check_alike("rspfscope lsdb --at +5m " FAILURE, "rspfscope lsdb --at +300 " FAILURE);
    check_alike("rspfscope lsdb --at +0h2min30s " FAILURE, "rspfscope lsdb --at +150 " FAILURE);
    static const char *const wrong[] = {"+", "+m", "+5x", "+1h30", "+-5", "+1e30"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        g_autoptr(Run) result = run("rspfscope lsdb --at %s " FAILURE, wrong[i]);
        CHECK_CONTAINS(result->err, "is not a moment");
    }
}

TEST(local_time_is_shown_and_taken_only_on_request)
{
    g_autoptr(Run) local = run(IN_BERLIN "rspfscope --local-time " FAILURE);
    CHECK_CONTAINS(local->out, "off the air from 04:26:29 to 04:31:23");
    CHECK_CONTAINS(local->out, "04:33:29 CET");
    check_alike(IN_BERLIN "rspfscope " FAILURE, "rspfscope " FAILURE);
    static const char *const moments[] = {"04:27", "2026-12-21T04:27", "03:27Z",
                                          "'2026-12-21 03:27:00 UTC'"};
    for (size_t i = 0; i < COUNT_OF(moments); i++) {
        g_autofree char *command =
            g_strdup_printf(IN_BERLIN "rspfscope lsdb --local-time --at %s " FAILURE, moments[i]);
        check_alike(command, "rspfscope lsdb --at 03:27 " FAILURE);
    }
    json_auto_t *audit =
        run_json(IN_BERLIN "rspfscope audit --json --local-time --fail-on never " FAILURE);
    CHECK_CONTAINS(text_at(json_array_get(json_object_get(audit, "causes"), 0), "began"),
                   "T03:26:29");
}

TEST(decode_takes_a_range)
{
    check_alike("rspfscope decode --from frame:120 --to frame:130 " FAILURE,
                "rspfscope decode " FAILURE " | sed -n 121,130p");
    check_alike("rspfscope decode --from 03:27 --to 03:28 " FAILURE,
                "rspfscope decode " FAILURE " | grep ' 03:27:'");
}

TEST(events_can_be_narrowed_to_kinds)
{
    check_alike("rspfscope events --kind restart,router " FAILURE,
                "rspfscope events " FAILURE " | awk '$4 == \"restart\" || $4 == \"router\"'");
    g_autoptr(Run) wrong = run("rspfscope events --kind routes " FAILURE);
    CHECK_CONTAINS(wrong->err, "they are router, restart");
    CHECK_NUMBER(wrong->status, 2);
}

TEST(an_ignored_option_gets_a_warning_and_changes_nothing_else)
{
    g_autoptr(Run) plain = run("rspfscope routes " FAILURE);
    g_autoptr(Run) warned = run("rspfscope routes --fail-on note -v " FAILURE);
    CHECK_TEXT(warned->err, "rspfscope: warning: routes ignores --fail-on\n"
                            "rspfscope: warning: routes ignores --verbose\n");
    CHECK_TEXT(warned->out, plain->out);
    CHECK_NUMBER(warned->status, 0);
}

TEST(a_graph_is_of_the_format_that_its_name_says)
{
    g_autoptr(Run) heads =
        run("F=$(mktemp -d); for name in a.PNG a.pdf a.svg a.dot; do rspfscope graph -o "
            "$F/$name " FAILURE "; head -c 4 $F/$name | tr -cd '[:print:]'; echo; done; rm -r $F");
    CHECK_TEXT(heads->out, "PNG\n%PDF\n<?xm\ndigr\n");
}
