/* `routes --compare`, on tables as JNOS and Linux print them and as people paste them. */
#include "analyzer/tests/program.h"

#define FOLDER "traces/jnos/failure/"
#define COMPARE_INPUT " | rspfscope routes --compare - --router n0aaa " FOLDER "capture.pcap"

TEST(every_table_of_a_real_router_agrees)
{
    g_auto(GStrv) tables = files_matching("traces/jnos/*/?.route.txt");
    CHECK_NUMBER(g_strv_length(tables), 57);
    for (char **table = tables; *table; table++) {
        g_autofree char *folder = g_path_get_dirname(*table);
        g_autofree char *truth_path = g_build_filename(folder, "truth.json", NULL);
        json_auto_t *truth = json_load_file(truth_path, 0, NULL);
        const json_t *states = json_object_get(truth, "states");
        const char name[] = {strrchr(*table, '/')[1], '\0'};
        const json_t *router =
            find_by(json_object_get(json_array_get(states, json_array_size(states) - 1), "routers"),
                    "name", name);
        json_auto_t *result =
            run_json("rspfscope routes --json --compare %s --router %s %s/capture.pcap", *table,
                     text_at(router, "address"), folder);
        const json_t *lines = json_object_get(result, "comparison");
        size_t agreeing = 0;
        for (size_t i = 0; i < json_array_size(lines); i++) {
            agreeing += g_str_equal(text_at(json_array_get(lines, i), "result"), "agrees");
        }
        CHECK_NUMBER(agreeing, json_array_size(json_object_get(router, "routes")));
    }
}

TEST(a_table_as_people_paste_it_gives_the_same_result)
{
    static const char *const changes[] = {
        "sed 's/$/\\r/'",
        "tr '\\n' '\\r'",
        "(echo 'jnos> route'; sed G; echo -n '44.128.5.1> ')",
        "sed 's/^/> > /'",
        "sed 's/  */\\t/g'",
        "sed 's/ /\\xc2\\xa0/g'",
        "sed 's/^/\\x1b[1;32m/; s/$/\\x1b[0m/'",
        "(echo '```'; cat; echo '```')",
        "(printf 'j\\353rg\\0> route\\n'; LC_ALL=C sed 's/  /\\xa0 /')",
        "(echo 44.128.5.1; cat)",
        "iconv -t UTF-16",
        "(printf '\\357\\273\\277'; sed 1d)",
    };
    g_autoptr(Run) clean = run("cat " FOLDER "A.route.txt" COMPARE_INPUT);
    CHECK_CONTAINS(clean->out, "4 agree, 0 differ.");
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        g_autoptr(Run) pasted = run("cat " FOLDER "A.route.txt | %s" COMPARE_INPUT, changes[i]);
        CHECK_TEXT(pasted->err, "");
        CHECK_TEXT(pasted->out, clean->out);
    }
}

TEST(each_kind_of_difference_is_told)
{
    g_autoptr(Run) result =
        run("sed '/^44.128.5.2/s/5.2/5.9/; /^44.128.5.4/s/5.2 /5.3 /; s/ 11 / 12 /' " FOLDER
            "A.route.txt" COMPARE_INPUT " | sed -E 's/ +/ /g'");
    CHECK_CONTAINS(result->out, "44.128.5.2/32 via 44.128.5.2, cost 4 proven none missing from");
    CHECK_CONTAINS(result->out, "via 44.128.5.3, cost 6 another next hop");
    CHECK_CONTAINS(result->out, "via 44.128.5.2, cost 12 another cost");
    CHECK_CONTAINS(result->out, "44.128.5.9/32 none direct, cost 4 not predicted");
    CHECK_CONTAINS(result->out, "1 agrees, 4 differ.");
    g_autoptr(Run) stale = run("cat " FOLDER "A.route.txt" COMPARE_INPUT " --at frame:288");
    CHECK_NUMBER(stale->status, 1);
}

TEST(linux_tables_are_read)
{
    g_autoptr(Run) result = run(
        "echo 'pi@gw:~ $ ip route\n"
        "default via 192.0.2.1 dev eth0 proto dhcp metric 100\n"
        "44.128.5.0/24 dev ax0 proto kernel scope link src 44.128.5.1\n"
        "44.128.5.2 dev ax0 scope link metric 4\n"
        "44.128.5.3 via 44.128.5.3 dev ax0 proto 73 metric 32 onlink\n"
        "44.128.5.4\n\tnexthop via 44.128.5.2 dev ax0 weight 1\n\tnexthop via 44.128.5.3 dev ax0\n"
        "44.128.5.5 via 44.128.5.3 dev ax0 proto 73\n"
        "blackhole 44.9.0.0/16'" COMPARE_INPUT);
    CHECK_CONTAINS(result->out, "via 44.128.5.3  another next hop\n  3 agree, 1 differs.");
}

TEST(a_manual_route_that_leads_elsewhere_is_a_difference)
{
    g_autoptr(Run) result =
        run("sed '/^44.128.5.4/s/5.2 /5.3 /; /^44.128.5.[45]/s/rspf/man/' " FOLDER
            "A.route.txt" COMPARE_INPUT);
    CHECK_CONTAINS(result->out, "overridden by another route");
    CHECK_CONTAINS(result->out, "2 agree, 1 differs.");
}

TEST(the_owner_of_a_table_is_found_if_only_one_fits_best)
{
    g_autoptr(Run) found =
        run("rspfscope routes --compare " FOLDER "D.route.txt " FOLDER "capture.pcap");
    CHECK_NUMBER(found->status, 0);
    CHECK_CONTAINS(found->err, "the table of 44.128.5.4");
    g_autoptr(Run) open = run("cd traces/jnos/pair-tun-broadcast; "
                              "rspfscope routes --compare A.route.txt capture.pcap");
    CHECK_NUMBER(open->status, 2);
    CHECK_CONTAINS(open->err, "name one router with --router");
}

TEST(what_is_no_table_is_refused_with_the_cause)
{
    static const char *const cases[][2] = {
        {"head -c 150 " FOLDER "A.route.txt", "-:3: this line is cut short"},
        {"echo hello", "there is no route table here"},
        {"true", "there is no route table here"},
        {"echo '44.128.5.0 0.0.0.0 255.255.255.0 U 0'", "-:1: this line is cut short, or"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result = run("%s" COMPARE_INPUT, cases[i][0]);
        CHECK_NUMBER(result->status, 2);
        CHECK_CONTAINS(result->err, cases[i][1]);
    }
}
