/* The `explore` command: random conversations, and a short vector for each kind of failure. */
#include "analyzer/base/descriptor.h"
#include "analyzer/base/json.h"
#include "conformance/harness/cli/commands.h"
#include "conformance/harness/cli/results_folder.h"
#include "conformance/harness/explore/explorer.h"
#include "conformance/harness/run/probe.h"
#include "conformance/harness/verdict/certificate.h"

enum {
    USUAL_CONVERSATIONS = 40,
    SHRUNK_LIMIT = 3 /* each takes a minute or two */
};

static GArray *random_conversations(const CertOptions *options)
{
    GArray *conversations = g_array_new(false, false, sizeof(Conversation));
    for (uint32_t i = 0; i < (options->count ? options->count : (uint32_t)USUAL_CONVERSATIONS);
         i++) {
        const Conversation conversation = conversation_random(MAX(options->seed, 1U) + i);
        g_array_append_val(conversations, conversation);
    }
    return conversations;
}

/* For each broken requirement, the first conversation that shows it. */
static GArray *shrink_failures(ScheduleSettings settings, const Batch *batch, GError **error)
{
    g_autofree char *folder = g_build_filename(settings.folder, "shrinking", NULL);
    (void)g_mkdir_with_parents(folder, 0777);
    settings.folder = folder;
    settings.no_second_runs = true;
    g_autoptr(GArray) failures = g_array_new(false, false, sizeof(Conversation));
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < batch->results->len && failures->len < SHRUNK_LIMIT; i++) {
        const char *requirement = broken_requirement(batch->results->pdata[i]);
        if (!requirement || !g_hash_table_add(seen, without_const(requirement))) {
            continue;
        }
        Conversation shrunk;
        complain("%s is broken; shrinking the conversation", requirement);
        if (!batch_shrink(&settings, batch, i, &shrunk, error)) {
            return NULL;
        }
        g_array_append_val(failures, shrunk);
    }
    return g_steal_pointer(&failures);
}

static void print_failure(const Output *output, const Result *result, const CertOptions *options,
                          const char *folder)
{
    g_autofree char *file = g_strdup_printf("%s/%s.yaml", folder, result->vector->id);
    g_autofree char *quoted_profile = g_shell_quote(options->profile);
    g_autofree char *quoted_file = g_shell_quote(file);
    output_line(output, STYLE_BAD, "%s %s", verdict_name(result->verdict), result->vector->id);
    report_text_details(result, output);
    output_line(output, STYLE_PLAIN, "  again     rspfcert run --profile %s %s\n", quoted_profile,
                quoted_file);
}

static void print_text(const Certificate *certificate, const GPtrArray *shown,
                       const CertOptions *options)
{
    const Output output = output_on(stdout);
    g_autofree char *totals = certificate_totals(certificate);
    FOR_EACH (const Result, result, shown) {
        print_failure(&output, result, options, certificate->folder);
    }
    report_text_remarks(certificate, &output);
    output_line(&output, certificate->passed ? STYLE_GOOD : STYLE_BAD,
                "%u conversation%s from seed %u on: %s", certificate->results->len,
                plural(certificate->results->len), MAX(options->seed, 1U), totals);
}

static json_t *json_of_results(const GPtrArray *results)
{
    json_t *list = json_array();
    FOR_EACH (const Result, result, results) {
        json_push(list, result_to_json(result));
    }
    return list;
}

/* The shrunk failures, or if none of them fails again the first conversation that did not pass. */
static GPtrArray *failures_to_show(const Batch *batch, const Batch *shrunk)
{
    GPtrArray *shown = g_ptr_array_new();
    for (guint i = 0; shrunk && i < shrunk->results->len; i++) {
        if (broken_requirement(shrunk->results->pdata[i])) {
            g_ptr_array_add(shown, shrunk->results->pdata[i]);
        }
    }
    FOR_EACH (Result, result, batch->results) {
        if (shown->len == 0 && result->verdict != VERDICT_PASS) {
            g_ptr_array_add(shown, result);
        }
    }
    return shown;
}

static ExitCode explore(const CertOptions *options, const ScheduleSettings *settings,
                        const char *folder, GError **error)
{
    g_autoptr(Batch) batch =
        batch_play(settings, random_conversations(options), "explore", true, error);
    g_autoptr(GArray) failures = batch ? shrink_failures(*settings, batch, error) : NULL;
    g_autoptr(Batch) shrunk =
        failures && failures->len > 0
            ? batch_play(settings, g_steal_pointer(&failures), "failure", true, error)
            : NULL;
    if (!batch || *error) {
        return EXIT_TROUBLE;
    }
    g_autoptr(GPtrArray) shown = failures_to_show(batch, shrunk);
    Certificate certificate = {.profile = settings->profile,
                               .suite = batch->suite,
                               .results = batch->results,
                               .folder = folder};
    certificate_complete(&certificate);
    if (options->json) {
        const Output output = output_on(stdout);
        json_print_line(&output, json_pack("{si sb so so so}", "schema", JSON_SCHEMA, "passed",
                                           certificate.passed, "probe",
                                           probe_notes_to_json(settings->profile), "results",
                                           json_of_results(batch->results), "failures",
                                           json_of_results(shown)));
    } else {
        print_text(&certificate, shown, options);
    }
    certificate_clear(&certificate);
    return certificate.passed ? EXIT_DONE : EXIT_FINDINGS;
}

ExitCode command_explore(const CertOptions *options, const Suite *suite, const Profile *profile)
{
    if (options->words[1] || options->html || options->junit) {
        return TROUBLE(
            "explore makes its own vectors, and writes no certificate; see rspfcert --help");
    }
    if (profile->running && !profile->reset) {
        return TROUBLE("explore needs a fresh device for each conversation; give the profile a "
                       "'reset' command");
    }
    const char *folder = options->output ? options->output : USUAL_RESULTS_FOLDER;
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
    ScheduleSettings settings = {.profile = profile, .folder = absolute, .jobs = options->jobs};
    g_autoptr(GError) error = NULL;
    g_auto(Descriptor) lock = -1;
    g_autoptr(Profile) adapted = schedule_check(&settings, suite->chosen, &error) &&
                                         results_folder_take(folder, &lock, &error)
                                     ? probe_device(&settings, suite->catalogue, &error)
                                     : NULL;
    const ExitCode code = adapted ? explore(options, &settings, folder, &error) : EXIT_TROUBLE;
    return error ? TROUBLE("%s", error->message) : code;
}
