#include "conformance/harness/tests/workdir.h"

Workdir *workdir_new(void)
{
    Workdir *workdir = g_new(Workdir, 1);
    *workdir = (Workdir){g_dir_make_tmp("rspfcert test XXXXXX", NULL), g_string_new(NULL)};
    REQUIRE(workdir->folder);
    return workdir;
}

void workdir_free(Workdir *workdir)
{
    run_free(run("rm -rf '%s'", workdir->folder));
    g_string_free(workdir->script, true);
    g_free(workdir->folder);
    g_free(workdir);
}

void workdir_write(const Workdir *workdir, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *path = g_build_filename(workdir->folder, name, NULL);
    REQUIRE(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
}

Run *workdir_run(const Workdir *workdir, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return run("cd '%s' || exit; PATH='" TEST_PROGRAMS "':$PATH; %s", workdir->folder, line);
}

void workdir_queue(Workdir *workdir, const char *name, const char *profile, const char *vectors)
{
    g_autofree char *file = g_strconcat(name, ".yaml", NULL);
    workdir_write(workdir, file, "format: 1\nname: %s\n%s\n", name, profile);
    /* Starting devices takes most of the processor time, so the runs start one after another.
     * The whole suite needs over a second for its first batch. */
    g_string_append_printf(workdir->script,
                           "rspfcert run --json -p ./%s -o %s %s > %s.json & sleep %s\n", file,
                           name, vectors, name, *vectors ? "0.1" : "1.5");
}

void workdir_run_queue(Workdir *workdir)
{
    workdir_write(workdir, "queue", "%swait\n", workdir->script->str);
    g_string_truncate(workdir->script, 0);
    g_autoptr(Run) all = workdir_run(workdir, "sh queue");
    CHECK_TEXT(all->err, "");
}

json_t *workdir_report(const Workdir *workdir, const char *name)
{
    g_autofree char *path = g_strdup_printf("%s/%s.json", workdir->folder, name);
    json_t *report = json_load_file(path, 0, NULL);
    test_context("%s", name);
    REQUIRE(report);
    return report;
}

json_t *result_of(const json_t *report, const char *vector)
{
    json_t *result = find_by(json_object_get(report, "results"), "vector", vector);
    test_context("%s, %s", text_at(report, "profile"), vector);
    REQUIRE(result);
    const json_t *step = json_object_get(result, "step");
    test_context("%s, %s: %s; line %d expected %s; seen %s", text_at(report, "profile"), vector,
                 text_at(result, "reason"), (int)number_at(step, "line"), text_at(step, "expected"),
                 text_at(step, "seen"));
    return result;
}
