/* The bundled suite and profiles, and the reports of a whole run. */
#include "conformance/harness/script/vectors/suite.h"
#include "conformance/harness/tests/workdir.h"

TEST(every_requirement_that_can_be_tested_has_a_vector)
{
    g_autoptr(Catalogue) catalogue = catalogue_load("specs/requirements.yaml", NULL);
    REQUIRE(catalogue);
    json_auto_t *list = run_json("rspfcert list --json");
    FOR_EACH_VALUE (const Requirement, requirement, catalogue->requirements) {
        bool cited = false;
        size_t index;
        json_t *vector;
        json_array_foreach (json_object_get(list, "vectors"), index, vector) {
            cited |= has_text(json_object_get(vector, "requirements"), requirement->id);
        }
        test_context("%s", requirement->id);
        CHECK_NUMBER(cited, requirement->active);
    }
}

TEST(every_bundled_profile_is_valid)
{
    g_auto(GStrv) paths = files_matching("conformance/profiles/*.yaml");
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_path_get_basename(*path);
        g_autoptr(Run) checked =
            run("rspfcert check --profile %.*s", (int)strcspn(name, "."), name);
        CHECK_TEXT(checked->err, "");
        CHECK_CONTAINS(checked->out, "are valid");
    }
}

static void count_case(GMarkupParseContext *parser, const char *element, const char **names,
                       const char **values, void *counts, GError **error)
{
    (void)parser, (void)names, (void)values, (void)error;
    const int position = word_position("testcase failure error skipped", element);
    ((unsigned *)counts)[MAX(position, 0)] += position >= 0;
}

static char *read_in(const Workdir *workdir, const char *name)
{
    g_autofree char *path = g_build_filename(workdir->folder, name, NULL);
    char *text = NULL;
    REQUIRE(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void check_junit(const Workdir *workdir, const char *name, const json_t *report)
{
    const json_t *expected = json_object_get(report, "counts");
    unsigned counts[4] = {0};
    g_autofree char *xml = read_in(workdir, name);
    g_autoptr(GMarkupParseContext) parser =
        g_markup_parse_context_new(&(GMarkupParser){.start_element = count_case}, 0, counts, NULL);
    CHECK(g_markup_parse_context_parse(parser, xml, -1, NULL));
    CHECK(g_markup_parse_context_end_parse(parser, NULL));
    CHECK_NUMBER(counts[0], json_array_size(json_object_get(report, "results")));
    CHECK_NUMBER(counts[1], number_at(expected, "fail"));
    CHECK_NUMBER(counts[2], number_at(expected, "inconclusive") + number_at(expected, "error"));
    CHECK_NUMBER(counts[3], number_at(expected, "not-applicable"));
}

static void check_all_pass(const json_t *report, int at_least, bool plain_checksum)
{
    size_t index;
    json_t *result;
    json_array_foreach (json_object_get(report, "results"), index, result) {
        if (!g_str_equal(text_at(result, "verdict"), "not-applicable")) {
            CHECK_TEXT(text_at(result_of(report, text_at(result, "vector")), "verdict"), "pass");
            const json_t *findings = json_object_get(result, "findings");
            CHECK_NUMBER(json_array_size(findings), plain_checksum);
            CHECK_NUMBER(find_by(findings, "rule", "plain-checksum") != NULL, plain_checksum);
        }
    }
    CHECK(json_is_true(json_object_get(report, "passed")));
    CHECK(number_at(json_object_get(report, "counts"), "pass") >= at_least);
}

static void check_certificate(const Workdir *workdir, const json_t *report)
{
    g_autofree char *page = read_in(workdir, "22/certificate.html");
    CHECK_CONTAINS(page, "Meets every requirement that was tested");
    CHECK_CONTAINS(page, text_at(report, "suite"));
    CHECK_CONTAINS(page, "start: rspfref router.yaml");
    CHECK(!strstr(page, "<script") && !strstr(page, "src=") && !strstr(page, "://"));
    const json_t *coverage = json_object_get(report, "coverage");
    for (size_t i = 0; i < json_array_size(coverage); i++) {
        CHECK_CONTAINS(page, text_at(json_array_get(coverage, i), "requirement"));
    }
    CHECK_TEXT(text_at(find_by(coverage, "requirement", "III-beacon"), "status"), "untested");
    CHECK_TEXT(text_at(find_by(coverage, "requirement", "IV.4-connected-updates"), "status"),
               "not-applicable");
    CHECK_TEXT(text_at(find_by(coverage, "requirement", "I.4-ttl-one"), "status"), "pass");
}

TEST(the_reference_router_passes_and_a_silent_device_does_not)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_queue(workdir, "22", "base: reference", "");
    workdir_queue(workdir, "21", "base: reference-21\nchecksum: plain", "");
    workdir_queue(workdir, "mute", "base: silent", "");
    workdir_run_queue(workdir);
    json_auto_t *newer = workdir_report(workdir, "22");
    json_auto_t *older = workdir_report(workdir, "21");
    json_auto_t *silent = workdir_report(workdir, "mute");
    check_all_pass(newer, 100, false);
    check_all_pass(older, 90, true);
    CHECK_TEXT(text_at(result_of(older, "tentative-tested"), "verdict"), "not-applicable");
    check_certificate(workdir, newer);
    check_junit(workdir, "22/junit.xml", newer);

    CHECK_NUMBER(number_at(json_object_get(silent, "counts"), "pass"), 0);
    CHECK(!find_by(json_object_get(silent, "coverage"), "status", "pass"));
    CHECK(json_is_false(json_object_get(silent, "passed")));
    CHECK_TEXT(text_at(result_of(silent, "hello-sent"), "verdict"), "fail");
    CHECK_TEXT(text_at(result_of(silent, "hello-corrupt"), "verdict"), "inconclusive");
    check_junit(workdir, "mute/junit.xml", silent);

    /* Wireshark reads the capture, with each frame of a step marked with that step's line. */
    g_autoptr(Run) comments =
        workdir_run(workdir, "tshark -r 22/relay-keeps-costs.pcapng -T fields -e frame.comment");
    CHECK_CONTAINS(comments->out, "flooding.yaml:");
    g_autoptr(Run) routes = workdir_run(workdir, "rspfscope routes 22/relay-keeps-costs.pcapng");
    CHECK_CONTAINS(routes->out, "44.129.0.1/32");
}
