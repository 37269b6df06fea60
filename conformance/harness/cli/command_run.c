#include "analyzer/capture/write/destination.h"
#include "conformance/harness/cli/commands.h"
#include "conformance/harness/cli/results_folder.h"
#include "conformance/harness/run/probe.h"
#include "conformance/harness/verdict/certificate.h"
#include "conformance/posix/system.h"

typedef struct {
    guint total;
    guint done;
    guint bad;
    bool on_terminal;
} Progress;

static void show_progress(void *context, const Result *result)
{
    Progress *progress = context;
    progress->done++;
    progress->bad += result_is_bad(result);
    if (progress->on_terminal) {
        (void)fprintf(stderr, "\r\033[K%u of %u done, %u amiss: %s %.32s", progress->done,
                      progress->total, progress->bad, verdict_name(result->verdict),
                      result->vector->id);
    }
}

/* Opened before the run, so that a wrong path does not cost its results. */
static Destination *open_report(const char *path, const char *folder, const char *name,
                                GError **error)
{
    g_autofree char *usual = g_build_filename(folder, name, NULL);
    return destination_open(path ? path : usual, error);
}

static GStrv real_path_parts(const char *path)
{
    g_autofree char *real = realpath(path, NULL);
    return g_strsplit(real ? real + 1 : "", "/", -1);
}

/* A relative link still works when the page and the folder are moved together. */
static char *link_to_folder(const char *page, const char *folder)
{
    g_autofree char *page_folder = g_path_get_dirname(page);
    g_auto(GStrv) from = real_path_parts(page_folder);
    g_auto(GStrv) to = real_path_parts(folder);
    size_t shared = 0;
    while (from[shared] && g_strcmp0(from[shared], to[shared]) == 0) {
        shared++;
    }
    GString *link = g_string_new(NULL);
    for (size_t i = shared; from[i]; i++) {
        g_string_append(link, "../");
    }
    for (size_t i = shared; to[i]; i++) {
        g_string_append_c(g_string_append_uri_escaped(link, to[i], NULL, false), '/');
    }
    return g_string_free(link, false);
}

static bool write_report(Destination *destination, GString *(*report)(const Certificate *),
                         const Certificate *certificate)
{
    g_autoptr(GString) text = report(certificate);
    g_autoptr(GError) error = NULL;
    if (!destination_write(destination, bytes_of_string(text->str), &error) ||
        !destination_finish(destination, &error)) {
        complain("%s", error->message);
    }
    return !error;
}

static ExitCode run_and_report(const CertOptions *options, Certificate *certificate,
                               const ScheduleSettings *settings, Time start, Destination *html,
                               Destination *junit)
{
    const Progress *progress = settings->context;
    bool interrupted = false;
    g_autoptr(GPtrArray) results = schedule_run(settings, certificate->suite->chosen, &interrupted);
    (void)fputs(progress->on_terminal ? "\r\033[K" : "", stderr);
    certificate->results = results;
    certificate->seconds = time_seconds(monotonic_time() - start);
    certificate_complete(certificate);
    bool written = write_report(html, report_html, certificate);
    written &= write_report(junit, report_junit, certificate);
    const Output output = output_on(stdout);
    if (options->json) {
        report_json(certificate, &output);
    } else {
        report_text(certificate, &output, options->verbose);
    }
    if (interrupted) {
        complain("interrupted");
    }
    certificate_clear(certificate);
    return !written ? EXIT_TROUBLE : certificate->passed ? EXIT_DONE : EXIT_FINDINGS;
}

ExitCode command_run(const CertOptions *options, const Suite *suite, const Profile *profile)
{
    const char *folder = options->output ? options->output : USUAL_RESULTS_FOLDER;
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
    Progress progress = {.total = suite->chosen->len, .on_terminal = isatty(STDERR_FILENO)};
    ScheduleSettings settings = {.profile = profile,
                                 .folder = absolute,
                                 .jobs = options->jobs,
                                 .on_result = show_progress,
                                 .context = &progress};
    g_autoptr(GError) error = NULL;
    g_auto(Descriptor) lock = -1;
    if (!schedule_check(&settings, suite->chosen, &error) ||
        !results_folder_take(folder, &lock, &error)) {
        return TROUBLE("%s", error->message);
    }
    g_autoptr(Destination) html = open_report(options->html, folder, "certificate.html", &error);
    g_autoptr(Destination) junit =
        html ? open_report(options->junit, folder, "junit.xml", &error) : NULL;
    if (!junit) {
        return TROUBLE("%s", error->message);
    }
    g_autofree char *link = options->html ? link_to_folder(options->html, folder) : NULL;
    Certificate certificate = {
        .suite = suite, .folder = folder, .folder_link = link, .started = g_get_real_time() * 1000};
    const Time start = monotonic_time();
    g_autoptr(Profile) adapted = probe_device(&settings, suite->catalogue, &error);
    /* Another version may bring more vectors, and so need more addresses. */
    if (!adapted || (adapted->running && !schedule_check(&settings, suite->chosen, &error))) {
        return TROUBLE("%s", error->message);
    }
    certificate.profile = adapted;
    return run_and_report(options, &certificate, &settings, start, html, junit);
}
