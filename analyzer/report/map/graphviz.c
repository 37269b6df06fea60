#include "analyzer/report/map/graphviz.h"

#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_NODES_FOR_NEATO = 600
};

static bool run_on_files(char *program, char *in, char *out, const char *format, GError **error)
{
    g_autofree char *format_option = g_strconcat("-T", format, NULL);
    g_autofree char *output_option = g_strconcat("-o", out, NULL);
    char *words[] = {program, format_option, output_option, in, NULL};
    g_autofree char *complaints = NULL;
    int status = 0;
    if (!g_spawn_sync(NULL, words, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL, &complaints,
                      &status, error)) {
        return false;
    }
    struct stat written;
    if (!WIFEXITED(status) || WEXITSTATUS(status) != 0 || stat(out, &written) != 0 ||
        written.st_size == 0) {
        complaints[strcspn(complaints, "\n")] = '\0';
        return FAIL_WITH(error, "Graphviz's dot failed: %s",
                         *complaints ? complaints : "it gave no reason");
    }
    return true;
}

/* By file: with pipes both ways, each program could end up waiting for the other. */
GString *graphviz_render(const GString *dot, const char *format, GError **error)
{
    g_autofree char *program = g_find_program_in_path("dot");
    if (!program) {
        SET_ERROR(error, "Graphviz is not installed: there is no dot on the PATH");
        return NULL;
    }
    g_autofree char *folder = g_dir_make_tmp("rspfscope-XXXXXX", error);
    if (!folder) {
        return NULL;
    }
    g_autofree char *in = g_build_filename(folder, "graph.dot", NULL);
    g_autofree char *out = g_build_filename(folder, "picture", NULL);
    g_autofree char *picture = NULL;
    gsize length = 0;
    const bool drawn =
        g_file_set_contents_full(in, dot->str, (gssize)dot->len, G_FILE_SET_CONTENTS_NONE,
                                 S_IRUSR | S_IWUSR, error) &&
        run_on_files(program, in, out, format, error) &&
        g_file_get_contents(out, &picture, &length, error);
    (void)unlink(in);
    (void)unlink(out);
    (void)rmdir(folder);
    return drawn ? g_string_new_len(picture, (gssize)length) : NULL;
}

const char *graphviz_format_for(const char *path)
{
    static const char *const formats[] = {"svg", "png", "pdf", "jpg", "jpeg",
                                          "gif", "ps",  "eps", "webp"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(formats); i++) {
        if (g_ascii_strcasecmp(dot + 1, formats[i]) == 0) {
            return formats[i];
        }
    }
    return NULL;
}

const char *graphviz_spring_layout(size_t nodes)
{
    return nodes <= MOST_NODES_FOR_NEATO ? "neato" : "sfdp";
}
