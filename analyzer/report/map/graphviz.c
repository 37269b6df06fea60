#include "analyzer/report/map/graphviz.h"

#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_NODES_FOR_NEATO = 600
};

static GString *run_on_file(char *program, char *path, const char *format, GError **error)
{
    g_autofree char *option = g_strconcat("-T", format, NULL);
    char *words[] = {program, option, path, NULL};
    g_autofree char *output = NULL;
    g_autofree char *complaints = NULL;
    int status = 0;
    if (!g_spawn_sync(NULL, words, NULL, G_SPAWN_DEFAULT, NULL, NULL, &output, &complaints, &status,
                      error)) {
        return NULL;
    }
    if (!WIFEXITED(status) || WEXITSTATUS(status) != 0 || !*output) {
        complaints[strcspn(complaints, "\n")] = '\0';
        SET_ERROR(error, "Graphviz's dot failed: %s",
                  *complaints ? complaints : "it gave no reason");
        return NULL;
    }
    return g_string_new(output);
}

/* The graph goes by file: with pipes both ways, each program could end up waiting for the other. */
GString *graphviz_render(const GString *dot, const char *format, GError **error)
{
    g_autofree char *program = g_find_program_in_path("dot");
    if (!program) {
        SET_ERROR(error, "Graphviz is not installed: there is no dot on the PATH");
        return NULL;
    }
    g_autofree char *path = NULL;
    const int descriptor = g_file_open_tmp("rspfscope-XXXXXX.dot", &path, error);
    if (descriptor < 0) {
        return NULL;
    }
    (void)close(descriptor);
    GString *rendered = g_file_set_contents_full(path, dot->str, (gssize)dot->len,
                                                 G_FILE_SET_CONTENTS_NONE, S_IRUSR | S_IWUSR, error)
                            ? run_on_file(program, path, format, error)
                            : NULL;
    (void)unlink(path);
    return rendered;
}

const char *graphviz_spring_layout(size_t nodes)
{
    return nodes <= MOST_NODES_FOR_NEATO ? "neato" : "sfdp";
}
