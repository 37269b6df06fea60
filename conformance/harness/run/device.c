#include "conformance/harness/run/device.h"

#include <fcntl.h>
#include <glob.h>
#include <sys/wait.h>

#include "analyzer/base/descriptor.h"
#include "conformance/harness/run/isolation.h"
#include "conformance/harness/script/profiles/bundle.h"

enum {
    LOG_TAIL = 200,
    POLL_MICROSECONDS = 5000
};

static const Time stop_timeout = 2 * SECOND;
static const Time minimum_command_timeout = 10 * SECOND;

struct Device {
    const Profile *profile;
    Placeholders *placeholders;
    char *folder;
    GStrv environment;
    int log;
    int input; /* held open, since a console program ends when its input does */
    GPid process;
    char *exit_reason;
};

static char *find_faketime(void)
{
    glob_t found;
    char *path = NULL;
    if (glob("/usr/{lib/*,lib64,lib,local/lib}/faketime/libfaketime.so.1", GLOB_BRACE, NULL,
             &found) == 0) {
        path = g_strdup(found.gl_pathv[0]);
    }
    globfree(&found);
    return path;
}

bool device_check_clock(const Profile *profile, GError **error)
{
    g_autofree char *library = profile->speed > 1 ? find_faketime() : NULL;
    return profile->speed <= 1 || library ||
           FAIL_WITH(error, "the profile's 'speed' needs libfaketime, which is not installed");
}

static GStrv with_fast_clock(GStrv environment, double speed)
{
    char factor[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *library = find_faketime();
    g_autofree char *setting =
        g_strconcat("+0 x", g_ascii_formatd(factor, sizeof factor, "%g", speed), NULL);
    environment = g_environ_setenv(environment, "LD_PRELOAD", library ? library : "", true);
    return g_environ_setenv(environment, "FAKETIME", setting, true);
}

static void in_child(void *unused)
{
    (void)unused;
    (void)setpgid(0, 0);
    (void)signal(SIGPIPE, SIG_DFL);
    die_with_parent();
}

/* A relative path to the program counts from the profile, since the device runs in its folder. */
static bool spawn(const Device *device, GStrv words, GStrv environment, GPid *process, int *input,
                  GError **error)
{
    if (!words[0]) {
        return FAIL_WITH(error, "a command of the profile is empty");
    }
    if (strchr(words[0], '/')) {
        char *path = g_canonicalize_filename(words[0], device->profile->folder);
        g_free(words[0]);
        words[0] = path;
    }
    g_autoptr(GError) cause = NULL;
    if (!g_spawn_async_with_pipes_and_fds(
            device->folder, (const char *const *)words, (const char *const *)environment,
            G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_SEARCH_PATH_FROM_ENVP, in_child, NULL, -1,
            device->log, device->log, NULL, NULL, 0, process, input, NULL, NULL, &cause)) {
        return FAIL_WITH(error, "cannot run %s: %s", words[0],
                         cause->code == G_SPAWN_ERROR_NOENT ? "it is not installed, or not on PATH"
                                                            : cause->message);
    }
    return true;
}

/* Kills its process group after the timeout. Returns its wait status. */
static int wait_or_kill(GPid process, Time timeout)
{
    const Time deadline = monotonic_time() + timeout;
    int status = 0;
    while (waitpid(process, &status, WNOHANG) == 0) {
        if (monotonic_time() > deadline) {
            (void)kill(-process, SIGKILL);
        }
        g_usleep(POLL_MICROSECONDS);
    }
    return status;
}

static char *describe_end(const Device *device, const char *what, int status)
{
    char tail[LOG_TAIL + 1] = "";
    const off_t size = lseek(device->log, 0, SEEK_END);
    (void)!pread(device->log, tail, LOG_TAIL, MAX(size - LOG_TAIL, 0));
    const char *newline = strrchr(g_strchomp(tail), '\n');
    g_autofree char *line = g_utf8_make_valid(newline ? newline + 1 : tail, -1);
    return g_strdup_printf("%s %s %d%s%s", what,
                           WIFEXITED(status) ? "exited with status" : "was ended by signal",
                           WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status),
                           *line ? "; its last words: " : "", line);
}

static bool run_to_end(const Device *device, GStrv words, GError **error)
{
    const Time startup = values_timer(device->profile->values, "startup");
    GPid process;
    if (!spawn(device, words, device->environment, &process, NULL, error)) {
        return false;
    }
    const int status = wait_or_kill(process, MAX(startup, minimum_command_timeout));
    if (status != 0) {
        g_autofree char *end = describe_end(device, words[0], status);
        SET_ERROR(error, "%s", end);
    }
    return status == 0;
}

static bool run_node(const Device *device, const YamlNode *command, GError **error)
{
    g_auto(GStrv) words = placeholders_fill_command(device->placeholders, command);
    return run_to_end(device, words, error);
}

/* A name that ends in a slash is a folder. */
static bool write_files(const Device *device, GError **error)
{
    const YamlNode *files = device->profile->files;
    for (guint i = 0; i < node_pair_count(files); i++) {
        const char *name = node_key_at(files, i)->text;
        g_autofree char *path = g_build_filename(device->folder, name, NULL);
        g_autofree char *parent = g_path_get_dirname(path);
        g_autofree char *text =
            placeholders_fill_file(device->placeholders, node_value_at(files, i));
        (void)g_mkdir_with_parents(parent, 0777);
        if (!g_str_has_suffix(name, "/") &&
            !g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0666,
                                      error)) {
            return false;
        }
    }
    return true;
}

static bool launch(Device *device, GError **error)
{
    const Profile *profile = device->profile;
    if (profile->running) {
        return !profile->reset || run_node(device, profile->reset, error);
    }
    if (!write_files(device, error)) {
        return false;
    }
    g_autoptr(GPtrArray) commands =
        placeholders_fill_commands(device->placeholders, profile->setup);
    for (guint i = 0; i < commands->len; i++) {
        if (!run_to_end(device, commands->pdata[i], error)) {
            return false;
        }
    }
    g_auto(GStrv) words = placeholders_fill_command(device->placeholders, profile->start);
    g_auto(GStrv) environment = g_strdupv(device->environment);
    if (profile->speed > 1) {
        environment = with_fast_clock(environment, profile->speed);
    }
    return spawn(device, words, environment, &device->process, &device->input, error);
}

Device *device_start(const Profile *profile, Placeholders *placeholders, const char *folder,
                     GError **error)
{
    g_autofree char *log_path = g_build_filename(folder, "device.log", NULL);
    g_autofree char *programs = bundle_program_folder();
    const char *inherited = g_getenv("PATH");
    g_autofree char *path = g_strconcat(programs, ":", inherited ? inherited : "/usr/bin:/bin",
                                        ":/usr/sbin:/sbin", NULL);
    Device *device = g_new(Device, 1);
    *device = (Device){.profile = profile,
                       .placeholders = placeholders,
                       .folder = g_strdup(folder),
                       .environment = g_environ_setenv(g_get_environ(), "PATH", path, true),
                       .log = open(log_path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666),
                       .input = -1};
    if (device->log < 0) {
        SET_ERROR(error, "%s: %s", log_path, g_strerror(errno));
    }
    if (device->log < 0 || !launch(device, error)) {
        device_stop(device);
        return NULL;
    }
    return device;
}

const char *device_exit_reason(Device *device)
{
    int status = 0;
    /* As the first process of its namespace, we also inherit the orphans. */
    for (pid_t ended; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
        if (ended == device->process) {
            device->process = 0;
            device->exit_reason = status != 0 ? describe_end(device, "the device", status) : NULL;
        }
    }
    return device->exit_reason;
}

void device_stop(Device *device)
{
    /* Every other process in our own namespace is the device's, a daemon included. */
    const bool owns_namespace = !device->profile->running && getpid() == 1;
    if (device->profile->stop && device->input >= 0 && !device->exit_reason) {
        g_autofree char *number = g_strdup_printf("%d", device->process);
        placeholders_set(device->placeholders, "pid", device->process > 0 ? number : "");
        (void)run_node(device, device->profile->stop, NULL);
    } else if (owns_namespace) {
        (void)kill(-1, SIGTERM);
    }
    const Time deadline = monotonic_time() + stop_timeout;
    while (owns_namespace && waitpid(-1, NULL, WNOHANG) >= 0 && monotonic_time() < deadline) {
        g_usleep(POLL_MICROSECONDS);
    }
    close_descriptor(&device->input);
    close_descriptor(&device->log);
    g_strfreev(device->environment);
    g_free(device->folder);
    g_free(device->exit_reason);
    g_free(device);
}
