/* How the page shows what is wrong: the first screen, the time axis, paths, and a large map. */
#include "analyzer/report/tests/visit.h"

#define FAILURE "traces/jnos/failure/capture.pcap"
#define MANUAL_ROUTE "traces/field/manual-route/capture.pcap"

static void use_laptop(Browser *browser)
{
    browser_command(browser, "Emulation.setDeviceMetricsOverride",
                    json_pack("{si si si sb}", "width", 1366, "height", 768, "deviceScaleFactor", 1,
                              "mobile", false));
    (void)browser_value(
        browser, "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
}

static void choose_destination(Browser *browser, const char *address)
{
    (void)browser_value(browser,
                        "destination.value = '%s', destination.dispatchEvent(new Event('change'))",
                        address);
}

TEST(the_verdict_and_the_map_share_the_first_screen)
{
    g_auto(Visit) visit = visit_report(FAILURE);
    use_laptop(visit.browser);
    CHECK_TEXT(
        browser_value(visit.browser,
                      "['h1', '.cause', '#map', '.bar'].map(each => document.querySelector(each)"
                      ".getBoundingClientRect()).every(box => box.top >= 0 && box.bottom <= 768)"),
        "true");
    CHECK(number_from(visit.browser, "map.clientHeight") > 500);
}

/* The capture lasts from 03:24:41 to 03:33:29, and the outage from 03:26:29 to 03:31:23. */
TEST(a_cause_is_a_bar_in_time_and_a_click_goes_there)
{
    g_auto(Visit) visit = visit_report(FAILURE);
    Browser *browser = visit.browser;
    use_laptop(browser);
    CHECK_TEXT(
        browser_value(browser,
                      "[...document.querySelectorAll('.bar')].map(({style}) =>"
                      "  [style.left, style.width].map(each => Math.round(parseFloat(each))))"),
        "20,56");
    CHECK_TEXT(text_of(browser, "#marks"), "03:2603:2803:3003:32");
    browser_click(browser, ".bar");
    CHECK_TEXT(text_of(browser, ".node.down title"), "N0BBB-1 44.128.5.2");
    browser_click(browser, "[data-name='44.128.5.1']");
    CHECK_NUMBER(count_of(browser, "#tree .broken"), 3);
    CHECK_NUMBER(count_of(browser, "#tree .proven, #tree .inferred"), 1);
    browser_click(browser, "#slider");
    CHECK_CONTAINS(text_of(browser, "#moment"), "03:27:");
}

/* The routers that `path` passes, as the page writes them. */
static char *path_by_command(const char *arguments)
{
    json_auto_t *document = run_json("rspfscope path --json %s", arguments);
    const json_t *hops = json_object_get(json_object_get(document, "out"), "hops");
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(hops); i++) {
        g_string_append_printf(text, "%s → ", text_at(json_array_get(hops, i), "callsign"));
    }
    return g_string_free(text, false);
}

TEST(two_routers_give_the_path_that_the_command_gives)
{
    g_auto(Visit) visit = visit_report(MANUAL_ROUTE);
    Browser *browser = visit.browser;
    find(browser, "N0APW");
    choose_destination(browser, "44.128.11.111");
    g_autofree char *loop = path_by_command("n0apw n0elt " MANUAL_ROUTE);
    g_autofree char *whole_loop = g_strconcat(loop, "N0BQV-9", NULL);
    CHECK_TEXT(text_of(browser, "#path b"), whole_loop);
    CHECK_CONTAINS(text_of(browser, "#path .broken"), "it leads into a loop");
    choose_destination(browser, "44.128.36.234");
    g_autofree char *sound = path_by_command("n0apw n0dls " MANUAL_ROUTE);
    g_autofree char *whole_sound = g_strconcat(sound, "N0DLS-4", NULL);
    CHECK_TEXT(text_of(browser, "#path b"), whole_sound);
    CHECK_NUMBER(count_of(browser, "#tree .traced.good"), 3);
}

TEST(a_path_ends_at_a_dead_router)
{
    g_auto(Visit) visit = visit_report("--at frame:200 " FAILURE);
    find(visit.browser, "N0AAA");
    choose_destination(visit.browser, "44.128.5.5");
    CHECK_TEXT(text_of(visit.browser, "#path b"), "N0AAA-1 → N0BBB-1");
}

TEST(a_hundred_routers_can_be_read_and_their_end_nodes_hidden)
{
    g_auto(Visit) visit =
        visit_by("rspfsim --routers 100 --minutes 20 --local | rspfscope report -");
    Browser *browser = visit.browser;
    use_laptop(browser);
    (void)browser_value(browser,
                        "window.tags = [...document.querySelectorAll('.tag:not(.covered)')]"
                        ".map(tag => tag.getBoundingClientRect())");
    CHECK(number_from(browser, "tags.filter(box => box.height >= 10).length") >= 80);
    const guint64 nodes = count_of(browser, ".node");
    browser_click(browser, "#stubs");
    CHECK(nodes > 100);
    CHECK_NUMBER(count_of(browser, ".node"), 100);
    CHECK_NUMBER(count_of(browser, "#links .stub"), 0);
}
