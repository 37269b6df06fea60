/* Temporary copies of the inputs that can be read only once. */
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analyzer/base/auto_new.h"
#include "analyzer/base/descriptor.h"
#include "analyzer/capture/files/file.h"
#include "analyzer/capture/files/rereadable.h"

typedef struct {
    int descriptor;
    char *path;
    bool named; /* it is still in its folder */
} TemporaryCopy;

static void free_copy(void *data)
{
    TemporaryCopy *copy = data;
    if (copy->named) {
        (void)unlink(copy->path);
    }
    (void)close(copy->descriptor);
    g_free(copy->path);
    g_free(copy);
}

/* Unlinks the copy at once, so that it is not left behind if a signal ends the run. */
static void drop_name(TemporaryCopy *copy)
{
    g_autofree char *by_descriptor = g_strdup_printf("/proc/self/fd/%d", copy->descriptor);
    if (access(by_descriptor, R_OK) == 0 && unlink(copy->path) == 0) {
        g_free(copy->path);
        copy->path = g_steal_pointer(&by_descriptor);
        copy->named = false;
    }
}

static bool fail_to_copy(GError **error)
{
    const char *cause = g_strerror(errno);
    return FAIL_WITH(error, "cannot keep a copy in %s: %s", g_get_tmp_dir(), cause);
}

static const TemporaryCopy *add_copy(Rereadable *rereadable, GError **error)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "rspfscope-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (descriptor < 0) {
        (void)fail_to_copy(error);
        return NULL;
    }
    TemporaryCopy *copy = g_new(TemporaryCopy, 1);
    *copy = (TemporaryCopy){descriptor, g_steal_pointer(&path), true};
    drop_name(copy);
    g_ptr_array_add(rereadable->copies, copy);
    return copy;
}

static bool copy_all(int from, int to, GError **error)
{
    g_autofree uint8_t *buffer = g_malloc(INPUT_BUFFER_SIZE);
    for (ssize_t got; (got = read(from, buffer, INPUT_BUFFER_SIZE)) != 0;) {
        if (got < 0 && errno != EINTR) {
            return FAIL_WITH(error, "%s", g_strerror(errno));
        }
        if (got > 0 && write_fully(to, (Bytes){buffer, (size_t)got}) < (size_t)got) {
            return fail_to_copy(error);
        }
    }
    return true;
}

static char *path_of_copy(Rereadable *rereadable, const char *path, GError **error)
{
    const int from = input_open_descriptor(path, error);
    if (from < 0) {
        return NULL;
    }
    const TemporaryCopy *copy = add_copy(rereadable, error);
    const bool copied = copy && copy_all(from, copy->descriptor, error);
    (void)close(from);
    /* Checked here, where the error can still name the original. */
    g_autoptr(CaptureFile) file = copied ? capture_file_open(copy->path, error) : NULL;
    return file ? g_strdup(copy->path) : NULL;
}

Rereadable *rereadable_new(const char *const *paths, GError **error)
{
    const size_t count = g_strv_length(without_const(paths));
    g_autoptr(Rereadable) rereadable = AUTO_NEW(Rereadable, 1);
    *rereadable = (Rereadable){g_new0(char *, count + 1), g_new0(char *, count + 1),
                               g_ptr_array_new_with_free_func(free_copy)};
    for (size_t i = 0; i < count; i++) {
        const bool standard = strcmp(paths[i], "-") == 0;
        const bool regular = !standard && g_file_test(paths[i], G_FILE_TEST_IS_REGULAR);
        rereadable->names[i] = g_strdup(input_name(paths[i]));
        rereadable->paths[i] =
            regular ? g_strdup(paths[i]) : path_of_copy(rereadable, paths[i], error);
        if (!rereadable->paths[i]) {
            g_prefix_error(error, "%s: ", rereadable->names[i]);
            return NULL;
        }
    }
    return g_steal_pointer(&rereadable);
}

void rereadable_free(Rereadable *rereadable)
{
    g_strfreev(rereadable->paths);
    g_strfreev(rereadable->names);
    g_ptr_array_unref(rereadable->copies);
    g_free(rereadable);
}
