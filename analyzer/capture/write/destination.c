#include "analyzer/capture/write/destination.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

#include "analyzer/base/descriptor.h"

#define TEMPORARY_PREFIX ".rspfscope-"

enum {
    MOST_LINKS = 40, /* as in Linux */
    NEW_FILE_MODE = 0666
};

struct Destination {
    char *name;
    FILE *stream;
    char *target;    /* the path with its links followed */
    char *temporary; /* NULL if there is none to rename or delete */
};

const char *destination_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard output" : path;
}

static bool look_up(const char *path, int standard_descriptor, struct stat *status)
{
    return (strcmp(path, "-") == 0 ? fstat(standard_descriptor, status) : stat(path, status)) == 0;
}

static bool is_same_file(const struct stat *status, const char *path, int standard_descriptor)
{
    struct stat other;
    return look_up(path, standard_descriptor, &other) && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

bool destination_would_overwrite(const char *path, const char *input_path)
{
    struct stat status;
    return look_up(path, STDOUT_FILENO, &status) && S_ISREG(status.st_mode) &&
           is_same_file(&status, input_path, STDIN_FILENO);
}

static bool fail(const Destination *destination, GError **error)
{
    return FAIL_WITH(error, "%s: %s", destination->name, g_strerror(errno));
}

/* Renaming onto a link would replace the link. realpath will not do: the file may not exist yet. */
static char *follow_links(const char *path)
{
    char *current = g_strdup(path);
    for (unsigned i = 0; i < MOST_LINKS; i++) {
        g_autofree char *link = g_file_read_link(current, NULL);
        if (!link) {
            break;
        }
        g_autofree char *folder = g_path_get_dirname(current);
        g_free(current);
        current = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return current;
}

static int open_temporary(Destination *destination, mode_t mode)
{
    g_autofree char *folder = g_path_get_dirname(destination->target);
    g_autofree char *path = g_build_filename(folder, TEMPORARY_PREFIX "XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(path, O_WRONLY | O_CLOEXEC, (int)mode);
    if (descriptor >= 0) {
        destination->temporary = g_steal_pointer(&path);
    }
    return descriptor;
}

/* Renaming would get round the older file's permissions, and lose them. */
static int open_replacement(Destination *destination, mode_t mode)
{
    const int descriptor =
        access(destination->target, W_OK) == 0 ? open_temporary(destination, mode) : -1;
    if (descriptor >= 0) {
        (void)fchmod(descriptor, mode); /* undoes the umask, where the file system has modes */
    }
    return descriptor;
}

static int open_descriptor(Destination *destination, const char *path)
{
    if (strcmp(path, "-") == 0) {
        return dup(STDOUT_FILENO);
    }
    destination->target = follow_links(path);
    struct stat status;
    if (stat(path, &status) != 0) {
        return errno == ENOENT ? open_temporary(destination, NEW_FILE_MODE) : -1;
    }
    /* /dev/stdout may lead to a regular file, and /dev/fd/3 to one that has no name any more. */
    if (is_same_file(&status, "-", STDOUT_FILENO)) {
        return dup(STDOUT_FILENO);
    }
    if (S_ISREG(status.st_mode) && is_same_file(&status, destination->target, STDOUT_FILENO)) {
        return open_replacement(destination, status.st_mode & ACCESSPERMS);
    }
    return open(path, O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC);
}

Destination *destination_open(const char *path, GError **error)
{
    Destination *destination = g_new0(Destination, 1);
    destination->name = g_strdup(destination_name(path));
    int descriptor = open_descriptor(destination, path);
    destination->stream = descriptor >= 0 ? fdopen(descriptor, "w") : NULL;
    if (destination->stream) {
        return destination;
    }
    (void)fail(destination, error);
    close_descriptor(&descriptor);
    destination_free(destination);
    return NULL;
}

bool destination_write(Destination *destination, Bytes bytes, GError **error)
{
    return fwrite(bytes.data, 1, bytes.length, destination->stream) == bytes.length ||
           fail(destination, error);
}

bool destination_finish(Destination *destination, GError **error)
{
    /* Without fsync, a crash could leave an empty file in place of the older one. */
    if (fflush(destination->stream) != 0 ||
        (destination->temporary && fsync(fileno(destination->stream)) != 0) ||
        fclose(g_steal_pointer(&destination->stream)) != 0 ||
        (destination->temporary && rename(destination->temporary, destination->target) != 0)) {
        return fail(destination, error);
    }
    g_free(g_steal_pointer(&destination->temporary));
    return true;
}

void destination_sweep(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_pattern_match_simple(TEMPORARY_PREFIX "??????", name)) {
            (void)unlink(path);
        }
    }
}

void destination_free(Destination *destination)
{
    if (destination->stream) {
        (void)fclose(destination->stream);
    }
    if (destination->temporary) {
        (void)unlink(destination->temporary);
    }
    g_free(destination->temporary);
    g_free(destination->target);
    g_free(destination->name);
    g_free(destination);
}
