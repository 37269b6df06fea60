/* graph, with Graphviz itself as the reader. */
#include "analyzer/report/tests/folder.h"
#include "analyzer/report/tests/networks.h"

#define DIAMOND "traces/jnos/diamond/capture.pcap"
#define FAILURE "traces/jnos/failure/capture.pcap"
#define WITHOUT_GRAPHVIZ "PATH=$(dirname $(command -v rspfscope)) "

static json_t *graph_of(const char *arguments)
{
    return run_json("rspfscope graph %s | dot -Tdot_json", arguments);
}

static const char *label_of(const json_t *graph, const char *name)
{
    return text_at(find_by(json_object_get(graph, "objects"), "name", name), "label");
}

/* An address without its first three numbers, or a whole prefix. */
static const char *end_of(const json_t *graph, const json_t *edge, const char *end)
{
    const json_t *nodes = json_object_get(graph, "objects");
    const char *name = text_at(json_array_get(nodes, (size_t)number_at(edge, end)), "name");
    return strchr(name, '/') ? name : strrchr(name, '.') + 1;
}

/* Each edge as "1>2 COST CLASS; ", or with <> if it stands for both directions. */
static void check_edges(const json_t *graph, const char *expected)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    size_t i;
    json_t *edge;
    json_array_foreach (json_object_get(graph, "edges"), i, edge) {
        g_string_append_printf(seen, "%s%s%s%s%s; ", end_of(graph, edge, "tail"),
                               g_str_equal(text_at(edge, "dir"), "both") ? "<>" : ">",
                               end_of(graph, edge, "head"), text_at(edge, "label"),
                               text_at(edge, "class"));
    }
    CHECK_TEXT(seen->str, expected);
}

TEST(each_direction_has_the_cost_that_jnos_was_given)
{
    json_auto_t *graph = graph_of(DIAMOND);
    check_edges(graph, "1>2 4 mutual; 1>3 4 mutual; 2>1 6 mutual; 2>4 6 mutual; 3>1 6 mutual; "
                       "3>4 6 mutual; 4>2 9 mutual; 4>3 9 mutual; 4>5 9 mutual; 5>4 2 mutual; ");
    CHECK_TEXT(label_of(graph, "44.128.2.5"), "N0EEE-1\\n44.128.2.5");
}

TEST(one_way_links_groups_and_end_nodes_are_told_apart)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:B,C,D,E 32/2:44.1.2.3/16; B: B#1 32/5:A;"
                                  "C: C#1 32/7:44.1.0.0/16; D hello");
    json_auto_t *graph = graph_of(air_save(air));
    check_edges(graph, "1>44.1.0.0/16 2 stub; 1<>2 5 mutual; 1>3 5 one-way; 1>4 5 unconfirmed; "
                       "1>5 5 stub; 3>44.1.0.0/16 7 stub; ");
    const json_t *nodes = json_object_get(graph, "objects");
    CHECK_TEXT(text_at(find_by(nodes, "name", "44.1.0.0/16"), "class"), "group");
    CHECK_TEXT(text_at(find_by(nodes, "name", "44.128.0.5"), "class"), "end-node");
    CHECK_CONTAINS(text_at(graph, "label"), "one-way");
}

TEST(a_real_link_that_is_heard_one_way_is_drawn_though_nobody_lists_it)
{
    json_auto_t *graph = graph_of("--router N0DDD traces/jnos-sampled/one-way/capture.pcap");
    check_edges(graph, "3>4 8 mutual; 4>1 ? tentative; 4>3 6 mutual; ");
}

TEST(the_order_is_by_address_and_not_by_who_spoke_first)
{
    g_autoptr(Air) forward = air_with("A: A#1 32/1:B,J; B: B#1 32/2:A,J; J: J#1 32/3:A,B");
    g_autoptr(Air) backward = air_with("J: J#1 32/3:B,A; B: B#1 32/2:J,A; A: A#1 32/1:J,B");
    g_autoptr(Run) first = run("rspfscope graph %s", air_save(forward));
    g_autoptr(Run) second = run("rspfscope graph - < %s", air_save(backward));
    CHECK_TEXT(first->out, second->out);
    json_auto_t *graph = graph_of(air_save(backward));
    check_edges(graph, "1>2 1 mutual; 1>10 1 mutual; 2>1 2 mutual; 2>10 2 mutual; 10>1 3 mutual; "
                       "10>2 3 mutual; ");
}

TEST(a_router_that_died_is_down_until_it_returns)
{
    json_auto_t *during = graph_of("--at frame:250 --router N0BBB " FAILURE);
    CHECK_CONTAINS(label_of(during, "44.128.5.2"), "DOWN");
    check_edges(during, "2>1 2 dead; 2>4 2 dead; ");
    CHECK_NUMBER(json_array_size(json_object_get(during, "objects")), 3);
    json_auto_t *after = graph_of(FAILURE);
    CHECK_TEXT(label_of(after, "44.128.5.2"), "N0BBB-1\\n44.128.5.2");
}

TEST(what_if_shows_what_was_supposed_and_who_loses)
{
    json_auto_t *split = graph_of("--without n0ddd --cost N0AAA,N0BBB=20 " DIAMOND);
    check_edges(split, "1>2 20 (was 4) mutual; 1>3 4 mutual; 2>1 6 mutual; 2>4 6 cut cut; "
                       "3>1 6 mutual; 3>4 6 cut cut; 4>2 9 cut cut; 4>3 9 cut cut; 4>5 9 cut cut; "
                       "5>4 2 cut cut; ");
    CHECK_CONTAINS(text_at(split, "label"), "Supposed: 44.128.2.4 (N0DDD-1) is gone.");
    CHECK_CONTAINS(text_at(split, "label"), "(N0AAA-1) charges 20 for 44.128.2.2");
    CHECK_TEXT(label_of(split, "44.128.2.1"), "N0AAA-1\\n44.128.2.1\\nloses 44.128.2.5");
    json_auto_t *detour = graph_of("--cut N0BBB,N0AAA " DIAMOND);
    CHECK_CONTAINS(text_at(detour, "label"),
                   "no link between 44.128.2.1 (N0AAA-1) and 44.128.2.2 (N0BBB-1).\\lNo router");
    CHECK_TEXT(label_of(detour, "44.128.2.1"), "N0AAA-1\\n44.128.2.1");
}

TEST(graphviz_accepts_the_graph_of_every_recording_without_a_murmur)
{
    g_auto(GStrv) captures = files_matching("traces/{jnos*/*,textbook,short-horizon}/capture.pcap");
    for (char **capture = captures; *capture; capture++) {
        g_autoptr(Run) result = run("rspfscope graph %s 2>/dev/null | dot -Tsvg", *capture);
        CHECK_TEXT(result->err, "");
        CHECK_CONTAINS(result->out, "class=\"node");
    }
}

static void collect_text(GMarkupParseContext *context, const char *text, gsize length, void *texts,
                         GError **error)
{
    (void)error;
    if (g_str_equal(g_markup_parse_context_get_element(context), "text")) {
        g_string_append_c(g_string_append_len(texts, text, (gssize)length), '\n');
    }
}

/* What a reader sees, a line for each <text>. The SVG must be well-formed. */
static GString *texts_in(const char *svg)
{
    static const GMarkupParser parser = {.text = collect_text};
    GString *texts = g_string_new(NULL);
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, texts, NULL);
    CHECK(g_markup_parse_context_parse(context, svg, -1, NULL) &&
          g_markup_parse_context_end_parse(context, NULL));
    return texts;
}

TEST(a_hello_stays_text_in_dot_and_svg)
{
    g_autoptr(Air) air = air_with_hostile_hellos();
    air_play(air, "F hello \x01\xff\n%0200d", 0);
    json_auto_t *graph = graph_of(air_save(air));
    CHECK_NUMBER(json_array_size(json_object_get(graph, "objects")), 6);
    g_autoptr(Run) svg = run("rspfscope graph --svg %s", air_save(air));
    g_autoptr(GString) texts = texts_in(svg->out);
    for (const HostileText *text = hostile_texts; text->sent; text++) {
        g_autofree char *line = g_strdup_printf("\n“%s”\n", text->shown);
        CHECK_CONTAINS(texts->str, line);
    }
    CHECK_CONTAINS(texts->str, "“\\x01\\xff\\n0000000000000000000000…”");
}

TEST(the_name_of_the_output_chooses_the_format)
{
    g_autoptr(Folder) folder = folder_new();
    g_autoptr(Run) result = run("for name in a.SVG a.dot; do rspfscope graph " DIAMOND
                                " -o %s/$name && head -c 5 %s/$name; done",
                                folder, folder);
    CHECK_TEXT(result->out, "<?xmldigra");
}

TEST(only_svg_needs_graphviz)
{
    g_autoptr(Run) dot = run(WITHOUT_GRAPHVIZ "rspfscope graph " DIAMOND);
    CHECK_NUMBER(dot->status, 0);
    CHECK_CONTAINS(dot->out, "digraph");
    g_autoptr(Run) svg = run(WITHOUT_GRAPHVIZ "rspfscope graph --svg " DIAMOND);
    CHECK_NUMBER(svg->status, 2);
    CHECK_CONTAINS(svg->err, "Graphviz is not installed");
    CHECK_TEXT(svg->out, "");
}

TEST(a_failure_of_graphviz_is_passed_on)
{
    g_autoptr(Folder) folder = folder_new();
    g_autoptr(Run) result =
        run("F=%s; printf '#!/bin/sh\\necho no fonts >&2; exit 1' > $F/dot; chmod +x $F/dot;"
            "PATH=$F:$PATH TMPDIR=$F rspfscope graph -o $F/a.svg " DIAMOND "; echo $?; ls -A $F",
            folder);
    CHECK_CONTAINS(result->err, "dot failed: no fonts");
    CHECK_TEXT(result->out, "2\ndot\n");
}

TEST(neither_drawing_overwrites_its_input_or_hides_a_failed_write)
{
    static const char *const cases[][2] = {
        {"$F/in.pcap -o $F/link", "the output is also an input"},
        {"- -o $F/in.pcap < $F/in.pcap", "the output is also an input"},
        {"$F/in.pcap -o /dev/full", "/dev/full: No space left"},
        {"$F/in.pcap -o $F/absent/out", "absent/out: No such file"},
        {"$F/in.pcap -o $F/out --router N0AAB", "the nearest are"},
        {"LICENSE -o $F/out", "not a capture"},
    };
    g_autoptr(Folder) folder = folder_new();
    run_free(run("cp " DIAMOND " %s/in.pcap && ln -s in.pcap %s/link", folder, folder));
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) result =
            run("F=%s; rspfscope %s %s; echo $?; cmp " DIAMOND " $F/in.pcap 2>&1; ls -A $F", folder,
                i % 2 ? "report" : "graph", cases[i / 2][0]);
        CHECK_CONTAINS(result->err, cases[i / 2][1]);
        CHECK_TEXT(result->out, "2\nin.pcap\nlink\n");
    }
}
