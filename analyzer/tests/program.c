#include "analyzer/tests/program.h"

#include <glob.h>
#include <sys/wait.h>

GStrv program_environment(void)
{
    g_autofree char *path = g_strconcat(PROGRAM_FOLDER ":", g_getenv("PATH"), NULL);
    GStrv environment = g_environ_setenv(g_get_environ(), "PATH", path, true);
    /* Otherwise a sanitizer's exit status would pass for "found an error". */
    environment = g_environ_setenv(environment, "ASAN_OPTIONS", "exitcode=99", true);
    environment = g_environ_setenv(environment, "UBSAN_OPTIONS", "exitcode=99", true);
    return environment;
}

static Run *run_line(const char *format, va_list arguments) G_GNUC_PRINTF(1, 0);

static Run *run_line(const char *format, va_list arguments)
{
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    g_auto(GStrv) environment = program_environment();
    char shell[] = "/bin/sh";
    char option[] = "-c";
    char *words[] = {shell, option, line, NULL};
    Run *result = g_new0(Run, 1);
    int status = 0;
    test_context("%s", line);
    REQUIRE(g_spawn_sync(NULL, words, environment, G_SPAWN_DEFAULT, NULL, NULL, &result->out,
                         &result->err, &status, NULL));
    result->status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    return result;
}

Run *run(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Run *result = run_line(format, arguments);
    va_end(arguments);
    return result;
}

void run_free(Run *run)
{
    g_free(run->out);
    g_free(run->err);
    g_free(run);
}

json_t *run_json(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autoptr(Run) result = run_line(format, arguments);
    va_end(arguments);
    if (result->status != 0 && result->status != 1) {
        CHECK_TEXT(result->err, "");
    }
    json_t *document = json_loads(result->out, JSON_REJECT_DUPLICATES, NULL);
    REQUIRE(document && (result->status == 0 || result->status == 1));
    return document;
}

const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

json_int_t number_at(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_integer(value) ? json_integer_value(value) : -1;
}

json_t *find_by(const json_t *array, const char *key, const char *value)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (g_str_equal(text_at(json_array_get(array, i), key), value)) {
            return json_array_get(array, i);
        }
    }
    return NULL;
}

bool has_text(const json_t *array, const char *value)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (g_strcmp0(json_string_value(json_array_get(array, i)), value) == 0) {
            return true;
        }
    }
    return false;
}

GStrv files_matching(const char *pattern)
{
    glob_t found;
    REQUIRE(glob(pattern, GLOB_BRACE, NULL, &found) == 0);
    GStrv paths = g_strdupv(found.gl_pathv);
    globfree(&found);
    return paths;
}
