/* report, with Chromium as the reader. */
#include "analyzer/report/tests/networks.h"
#include "analyzer/report/tests/visit.h"

#define DIAMOND "traces/jnos/diamond/capture.pcap"
#define FAILURE "traces/jnos/failure/capture.pcap"

/* The first cells of each row, a line each, without the callsigns beside the addresses. */
static const char *rows_of(Browser *browser, const char *table, int cells)
{
    return browser_value(
        browser,
        "[...document.querySelectorAll('#%s tbody tr:not(.uninstalled)')].map(row =>"
        "  [...row.cells].slice(0, %d).map(cell =>"
        "    [...cell.querySelectorAll('.name')].map(name => name.textContent)"
        "      .join() || cell.textContent).join(' ') + '\\n').join('')",
        table, cells);
}

static void append_route(GString *text, const json_t *route)
{
    const json_t *hops = json_object_get(route, "next_hops");
    g_string_append_printf(text, "%s %s", text_at(route, "prefix"),
                           json_array_size(hops) == 0 ? "own group" : "");
    for (size_t i = 0; i < json_array_size(hops); i++) {
        g_string_append_printf(text, "%s%s", i > 0 ? "," : "",
                               json_string_value(json_array_get(hops, i)));
    }
    g_string_append_printf(text, " %lld %s %s\n", number_at(route, "cost"),
                           text_at(route, "evidence"), text_at(route, "parent"));
}

static void append_bulletin(GString *text, const json_t *bulletin)
{
    g_string_append_printf(text, "%s %lld.%lld%s %s %lld\n", text_at(bulletin, "origin"),
                           number_at(bulletin, "sequence"), number_at(bulletin, "subsequence"),
                           json_is_true(json_object_get(bulletin, "partial")) ? " (part)" : "",
                           text_at(bulletin, "evidence"), number_at(bulletin, "frame"));
}

typedef struct {
    const char *command;
    const char *name; /* of the list in its JSON, and of the table on the page */
    int cells;
    void (*append)(GString *text, const json_t *row);
} Comparison;

/* Returns how many rows there were. */
static size_t check_step(Browser *browser, const char *arguments, const char *router)
{
    static const Comparison comparisons[] = {{"routes", "routes", 5, append_route},
                                             {"lsdb", "bulletins", 4, append_bulletin}};
    const guint64 frame = number_from(browser, "moment.textContent.match(/frame (\\d+)/)[1]");
    size_t count = 0;
    for (const Comparison *each = comparisons; each < comparisons + 2; each++) {
        json_auto_t *truth = run_json("rspfscope %s --json --at frame:%" G_GUINT64_FORMAT " %s",
                                      each->command, frame, arguments);
        const json_t *rows = json_object_get(
            find_by(json_object_get(truth, "routers"), "address", router), each->name);
        g_autoptr(GString) expected = g_string_new(NULL);
        for (size_t i = 0; i < json_array_size(rows); i++, count++) {
            each->append(expected, json_array_get(rows, i));
        }
        CHECK_TEXT(rows_of(browser, each->name, each->cells), expected->str);
    }
    return count;
}

static void check_every_step(Browser *browser, const char *arguments, const char *router)
{
    const guint64 last = number_from(browser, STEP_COUNT) - 1;
    size_t rows = 0;
    find(browser, router);
    browser_focus(browser, "#slider");
    browser_press(browser, "Home");
    for (guint64 step = 0; step <= last; step++) {
        CHECK_NUMBER(number_from(browser, "moment.textContent.match(/Step (\\d+)/)[1]"), step + 1);
        rows += check_step(browser, arguments, router);
        browser_press(browser, "ArrowRight");
    }
    CHECK(last > 0 && rows > last);
}

TEST(every_step_of_a_real_failure_equals_routes_and_lsdb_at_that_frame)
{
    g_auto(Visit) visit = visit_report(FAILURE);
    check_every_step(visit.browser, FAILURE, "44.128.5.1");
    check_every_step(visit.browser, FAILURE, "44.128.5.5");
}

TEST(the_steps_follow_the_options_of_the_routers)
{
    const char *arguments = "--dialect spec --max-cost 12 " DIAMOND;
    g_auto(Visit) visit = visit_report(arguments);
    check_every_step(visit.browser, arguments, "44.128.2.1");
}

/* D is first heard while the last fragment of A's envelope is still awaited. */
TEST(an_envelope_counts_from_the_step_at_which_it_is_given_up)
{
    g_autoptr(Air) air = air_with("A: A#1 32/5:B; B: B#1 32/5:A 32/1:44.1.0.0/16; A mtu 40;"
                                  "A lose 2; A: A#2 32/7:B,C | C#1 31/3:A,E,F,G;"
                                  "D hello; E hello; +600; B hello; F hello");
    g_auto(Visit) visit = visit_report(air_save(air));
    Browser *browser = visit.browser;
    find(browser, "44.128.0.2");
    (void)check_step(browser, air_save(air), "44.128.0.2");
    browser_focus(browser, "#slider");
    browser_press(browser, "Home");
    browser_press(browser, "ArrowRight");
    browser_press(browser, "ArrowRight");
    CHECK_CONTAINS(text_of(browser, "#moment"), "frame 4");
    CHECK_TEXT(rows_of(browser, "bulletins", 1), "44.128.0.1\n44.128.0.2\n");
    browser_press(browser, "ArrowRight");
    browser_press(browser, "ArrowRight");
    CHECK_CONTAINS(rows_of(browser, "bulletins", 3), "44.128.0.3 1.0 (part)");
    (void)check_step(browser, air_save(air), "44.128.0.2");
}

TEST(it_opens_with_the_verdict_and_a_finding_leads_to_its_moment)
{
    g_auto(Visit) visit = visit_report(FAILURE);
    Browser *browser = visit.browser;
    json_auto_t *audit = run_json("rspfscope audit --json " FAILURE);
    CHECK_CONTAINS(text_of(browser, "h1"), "2 errors");
    CHECK_NUMBER(count_of(browser, ".finding"),
                 json_array_size(json_object_get(audit, "findings")));
    const char *places = "[...nodes.children].map(node => node.getAttribute('transform'))";
    g_autofree char *at_the_end = g_strdup(browser_value(browser, "%s", places));
    CHECK_NUMBER(count_of(browser, ".node.down"), 0);
    browser_focus(browser, ".finding a");
    browser_press(browser, "Enter");
    CHECK_TEXT(text_of(browser, "#router-name"), "N0AAA-1 44.128.5.1");
    CHECK_TEXT(text_of(browser, ".node.down title"), "N0BBB-1 44.128.5.2");
    CHECK_CONTAINS(text_of(browser, "#changes"), "44.128.5.2 (N0BBB-1)");
    CHECK_CONTAINS(rows_of(browser, "routes", 3), "44.128.5.4/32 44.128.5.2 6\n");
    CHECK_TEXT(browser_value(browser, "%s", places), at_the_end);
}

TEST(a_click_shows_the_tree_with_its_evidence_and_then_one_path)
{
    g_auto(Visit) visit = visit_report(DIAMOND);
    Browser *browser = visit.browser;
    CHECK_TEXT(text_of(browser, "h1"), "No errors or warnings");
    CHECK_NUMBER(count_of(browser, "#tree line, #limit"), 0);
    browser_click(browser, "[data-name='44.128.2.1']");
    CHECK_NUMBER(count_of(browser, "#tree .proven"), 3);
    CHECK_NUMBER(count_of(browser, "#tree .inferred"), 1);
    CHECK_TEXT(text_of(browser, "#costs"), "4466669992");
    browser_click(browser, "[data-prefix='44.128.2.5/32']");
    CHECK_NUMBER(count_of(browser, "#tree .traced"), 3);
    CHECK_CONTAINS(text_of(browser, "#path"), "N0AAA-1 → N0BBB-1 → N0DDD-1 → N0EEE-1");
    browser_focus(browser, "#chooser");
    browser_press(browser, "ArrowDown");
    CHECK_TEXT(text_of(browser, "#router-name"), "N0BBB-1 44.128.2.2");
    CHECK_TEXT(browser_value(browser, "location.hash"),
               "#router=44.128.2.2&frame=168&to=44.128.2.5%2F32");
}

TEST(the_map_zooms_and_pans_by_keyboard_and_mouse)
{
    const char *width = "Math.round(map.viewBox.baseVal.width)";
    const char *left = "Math.round(map.viewBox.baseVal.x + 10000)";
    g_auto(Visit) visit = visit_report(DIAMOND);
    Browser *browser = visit.browser;
    browser_focus(browser, "#zoom-fit");
    browser_press(browser, "Enter");
    const guint64 whole = number_from(browser, width);
    browser_press(browser, "Tab");
    browser_press(browser, "+");
    CHECK(number_from(browser, width) < whole);
    const guint64 before = number_from(browser, left);
    browser_press(browser, "ArrowRight");
    CHECK(number_from(browser, left) > before);
    browser_drag(browser, "#map", 200);
    CHECK(number_from(browser, left) < before);
    CHECK_TEXT(text_of(browser, "#router-name"), "No router chosen");
    browser_press(browser, "0");
    CHECK_NUMBER(number_from(browser, width), whole);
}

TEST(nothing_overflows_a_phone)
{
    g_auto(Visit) visit = visit_report(FAILURE);
    browser_command(visit.browser, "Emulation.setDeviceMetricsOverride",
                    json_pack("{si si si sb}", "width", 360, "height", 740, "deviceScaleFactor", 2,
                              "mobile", true));
    find(visit.browser, "n0ddd");
    CHECK_NUMBER(count_of(visit.browser, "#routes tbody tr"), 4);
    CHECK_NUMBER(number_from(visit.browser, "document.documentElement.scrollWidth"), 360);
}

TEST(markup_in_a_hello_or_a_file_name_does_nothing)
{
    g_autoptr(Air) air = air_with_hostile_hellos();
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *path = g_strdup_printf("'%s/<img src=x>{{script}}'", folder);
    run_free(run("cp %s %s", air_save(air), path));
    g_auto(Visit) visit = visit_report(path);
    for (int i = 0; hostile_texts[i].sent; i++) {
        find(visit.browser, address_text(air_address((char)('A' + i))).text);
        CHECK_TEXT(text_of(visit.browser, "#hello q"), hostile_texts[i].shown);
        CHECK_NUMBER(count_of(visit.browser, "img, #hello q *"), 0);
    }
    CHECK_TEXT(text_of(visit.browser, "header b"), "<img src=x>{{script}}");
    CHECK_TEXT(browser_value(visit.browser, "[typeof hit, document.scripts.length]"),
               "undefined,2");
}

/* This shows both that the policy holds and that browser_incidents notices things. */
TEST(the_policy_stops_a_script_that_runs_on_a_page_without_one)
{
    g_autoptr(Folder) folder = folder_new();
    run_free(run("F=%s; echo '<script>hit=1; console.error(`oops`)</script><img src=absent.png>'"
                 " > $F/open.html; rspfscope report -o - " DIAMOND
                 " | cat - $F/open.html > $F/strict.html",
                 folder));
    g_autofree char *open_path = g_build_filename(folder, "open.html", NULL);
    g_autoptr(Browser) open = browser_open(open_path);
    CHECK_TEXT(browser_value(open, "typeof hit"), "number");
    CHECK_CONTAINS(browser_incidents(open), "oops");
    CHECK_CONTAINS(browser_incidents(open), "Network.requestWillBeSent");
    g_autofree char *strict_path = g_build_filename(folder, "strict.html", NULL);
    g_autoptr(Browser) strict = browser_open(strict_path);
    CHECK_TEXT(browser_value(strict, "typeof hit"), "undefined");
    CHECK_CONTAINS(browser_incidents(strict), "Content Security Policy");
}

TEST(a_long_history_is_folded_and_the_page_says_so)
{
    g_autoptr(Air) air = air_with_ring(4, 700);
    g_auto(Visit) visit = visit_report(air_save(air));
    CHECK_CONTAINS(text_of(visit.browser, "#limit"), "704 moments of change are folded into 500");
    CHECK_NUMBER(number_from(visit.browser, STEP_COUNT), 500);
    find(visit.browser, "44.128.0.1");
    browser_focus(visit.browser, "#slider");
    for (int i = 0; i < 5; i++) {
        CHECK(check_step(visit.browser, air_save(air), "44.128.0.1") > 0);
        browser_press(visit.browser, "ArrowLeft");
    }
}

TEST(a_pipe_will_do_and_so_will_a_machine_without_graphviz)
{
    g_auto(Visit) visit =
        visit_by("cat " DIAMOND " | PATH=$(dirname $(command -v rspfscope)) rspfscope report -");
    CHECK_CONTAINS(visit.run->err, "warning: Graphviz is not installed");
    CHECK_TEXT(text_of(visit.browser, "header b"), "standard input");
    CHECK_NUMBER(number_from(visit.browser, "new Set([...nodes.children]"
                                            ".map(node => node.getAttribute('transform'))).size"),
                 5);
    browser_click(visit.browser, "[data-name='44.128.2.4']");
    CHECK(check_step(visit.browser, DIAMOND, "44.128.2.4") > 0);
}

TEST(router_and_at_narrow_the_page)
{
    g_auto(Visit) visit = visit_report("--router N0AAA --at frame:250 " FAILURE);
    CHECK_CONTAINS(text_of(visit.browser, "header"), "1 down at the end");
    CHECK_CONTAINS(text_of(visit.browser, "#moment"), "frame 250,");
    CHECK_TEXT(text_of(visit.browser, "#chooser"), "Choose a routerN0AAA-1 44.128.5.1");
    find(visit.browser, "N0CCC");
    CHECK_CONTAINS(text_of(visit.browser, "#router-about"), "left out by --router");
    find(visit.browser, "N0AAA");
    CHECK(check_step(visit.browser, FAILURE, "44.128.5.1") > 0);
}

TEST(a_capture_without_rspf_gives_a_page_that_says_so)
{
    g_autoptr(Air) air = air_with("A arp B; B arp-reply A");
    g_auto(Visit) visit = visit_report(air_save(air));
    CHECK_TEXT(text_of(visit.browser, "h1"), "No RSPF routers found");
    CHECK_CONTAINS(text_of(visit.browser, "header"), "2 ARP");
    CHECK_NUMBER(count_of(visit.browser, "#network[hidden]"), 1);
}

TEST(the_same_capture_gives_the_same_page)
{
    g_autoptr(Run) first = run("rspfscope report -o - " FAILURE);
    g_autoptr(Run) second = run("rspfscope report --fail-on error -o - $PWD/" FAILURE);
    CHECK(*first->out && g_str_equal(first->out, second->out));
    CHECK_NUMBER(second->status, 1);
    g_autoptr(Run) nowhere = run("rspfscope report " FAILURE);
    CHECK_CONTAINS(nowhere->err, "report needs -o");
}
