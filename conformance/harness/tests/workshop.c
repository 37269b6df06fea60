#include "conformance/harness/tests/workshop.h"

Workshop *workshop_new(void)
{
    Workshop *workshop = g_new(Workshop, 1);
    *workshop = (Workshop){g_dir_make_tmp("rspfcert test XXXXXX", NULL), g_string_new(NULL)};
    REQUIRE(workshop->folder);
    return workshop;
}

void workshop_free(Workshop *workshop)
{
    run_free(run("rm -rf '%s'", workshop->folder));
    g_string_free(workshop->script, true);
    g_free(workshop->folder);
    g_free(workshop);
}

void workshop_write(const Workshop *workshop, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *path = g_build_filename(workshop->folder, name, NULL);
    REQUIRE(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
}

Run *workshop_run(const Workshop *workshop, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return run("cd '%s' || exit; PATH='" TEST_PROGRAMS "':$PATH; %s", workshop->folder, line);
}

void workshop_queue(Workshop *workshop, const char *name, const char *profile, const char *vectors)
{
    g_autofree char *file = g_strconcat(name, ".yaml", NULL);
    workshop_write(workshop, file, "format: 1\nname: %s\n%s\n", name, profile);
    g_string_append_printf(workshop->script, "rspfcert run --json -p ./%s -o %s %s > %s.json\n",
                           file, name, vectors, name);
}

void workshop_run_queue(Workshop *workshop)
{
    workshop_write(workshop, "queue", "%s", workshop->script->str);
    g_string_truncate(workshop->script, 0);
    /* Starting them all at once would stall the first ones. */
    g_autoptr(Run) all = workshop_run(
        workshop, "while read -r line; do sh -c \"$line\" & sleep 0.1; done < queue; wait");
    CHECK_TEXT(all->err, "");
}

json_t *workshop_report(const Workshop *workshop, const char *name)
{
    g_autofree char *path = g_strdup_printf("%s/%s.json", workshop->folder, name);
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
