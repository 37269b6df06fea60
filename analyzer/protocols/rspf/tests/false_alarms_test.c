/* Each capture draws exactly the warnings and errors that traces/findings.txt lists for it, and no
 * part of one draws any that is not true of its network. */
#include "analyzer/protocols/rspf/tests/verdict.h"
#include "analyzer/tests/program.h"

enum {
    CUTS = 12,
    SEEDS = 8
};

/* All but inputs/, whose files are damaged on purpose. */
static const char captures[] = "traces/{[!i]*,[!i]*/*,[!i]*/*/*}/*.{pcap,pcapng,gz,kiss}";

/* A file, and a finding as "rule router other". */
typedef struct {
    char *path;
    char *finding;
    bool only_in_parts;
} Listed;

static void list_line(GArray *listed, const char *line)
{
    g_auto(GStrv) fields = g_regex_split_simple("^[?]*(\\S+) +", line, 0, 0);
    REQUIRE(g_strv_length(fields) == 3);
    g_autofree char *pattern = g_strconcat("traces/", fields[1], NULL);
    g_auto(GStrv) paths = files_matching(pattern);
    for (char **path = paths; *path; path++) {
        const Listed added = {g_strdup(*path), g_strdup(fields[2]), *line == '?'};
        g_array_append_val(listed, added);
    }
}

static const GArray *all_listed(void)
{
    static GArray *listed;
    if (!listed) {
        g_autofree char *text = NULL;
        REQUIRE(g_file_get_contents("traces/findings.txt", &text, NULL, NULL));
        g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
        listed = g_array_new(false, false, sizeof(Listed));
        for (char **line = lines; *line; line++) {
            if (**line != '#' && **line != '\0') {
                list_line(listed, *line);
            }
        }
    }
    return listed;
}

/* The files beside one truth.json are of one network. */
static char *network_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *truth = g_build_filename(folder, "truth.json", NULL);
    return g_file_test(truth, G_FILE_TEST_EXISTS) ? g_strconcat(folder, "/", NULL) : g_strdup(path);
}

static bool is_listed(const char *path_prefix, const char *finding, bool is_part)
{
    FOR_EACH_VALUE (const Listed, listed, all_listed()) {
        if (g_str_has_prefix(listed->path, path_prefix) && g_str_equal(listed->finding, finding) &&
            (is_part || !listed->only_in_parts)) {
            return true;
        }
    }
    return false;
}

/* Returns the findings above a note, each of which must be listed. */
static GStrv check_true(const char *path, Reception reception, bool is_part)
{
    g_autofree char *path_prefix = is_part ? network_of(path) : g_strdup(path);
    g_autoptr(Analysis) analysis = audit_capture(path, reception);
    g_autoptr(GPtrArray) findings = findings_sorted(analysis->audit->findings);
    g_autoptr(GStrvBuilder) found = g_strv_builder_new();
    FOR_EACH (const Finding, finding, findings) {
        if (finding->severity > SEVERITY_NOTE) {
            g_autofree char *name =
                g_strdup_printf("%s %s %s", finding->rule->name, address_text(finding->router).text,
                                finding->other ? address_text(finding->other).text : "-");
            test_context("%s, frames %u to %u, %u%% lost, seed %u: %s at %u: %s", path,
                         reception.first, reception.last, reception.percent_lost, reception.seed,
                         name, finding->frames[0], finding->message);
            CHECK(is_listed(path_prefix, name, is_part));
            g_strv_builder_add(found, name);
        }
    }
    return g_strv_builder_end(found);
}

static void check_part(const char *path, Reception reception)
{
    g_strfreev(check_true(path, reception, true));
}

static uint32_t frames_in(const char *path)
{
    g_autoptr(Analysis) analysis = analysis_new((AnalysisOptions){.skip_model = true});
    REQUIRE(analysis_read(analysis, (const char *const[]){path, NULL}, (Moment){0}, NULL));
    return unwrapper_counts(analysis->unwrapper)->frames;
}

/* SWEEP=N in the environment tries N times as many cuts and seeds. */
static unsigned thoroughness(void)
{
    const char *factor = g_getenv("SWEEP");
    return factor ? (unsigned)g_ascii_strtoull(factor, NULL, 10) : 1;
}

TEST(each_capture_and_view_draws_exactly_its_listed_findings)
{
    g_auto(GStrv) paths = files_matching(captures);
    for (char **path = paths; *path; path++) {
        g_auto(GStrv) found = check_true(*path, (Reception){1, UINT32_MAX, 0, 0}, false);
        FOR_EACH_VALUE (const Listed, listed, all_listed()) {
            if (g_str_equal(listed->path, *path) && !listed->only_in_parts) {
                test_context("%s: %s", *path, listed->finding);
                CHECK(g_strv_contains((const char *const *)found, listed->finding));
            }
        }
    }
}

TEST(starting_or_stopping_midway)
{
    g_auto(GStrv) paths = files_matching(captures);
    for (char **path = paths; *path; path++) {
        const uint32_t frames = frames_in(*path);
        for (uint32_t cut = 2; cut < frames; cut += frames / (CUTS * thoroughness()) + 1) {
            check_part(*path, (Reception){1, cut, 0, 0});
            check_part(*path, (Reception){cut, frames, 0, 0});
        }
    }
}

TEST(with_a_tenth_of_the_frames_lost)
{
    g_auto(GStrv) paths = files_matching(captures);
    for (char **path = paths; *path; path++) {
        for (unsigned seed = 1; seed <= SEEDS * thoroughness(); seed++) {
            check_part(*path, (Reception){seed % 4 == 0 ? seed % 50 : 1,
                                          seed % 5 == 0 ? 40 + seed % 100 : UINT32_MAX, 10, seed});
        }
    }
}
