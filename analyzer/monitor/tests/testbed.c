#include "analyzer/monitor/tests/testbed.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <glob.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "analyzer/capture/files/merge.h"
#include "analyzer/protocols/protocols.h"
#include "dissector/link/kiss.h"

enum {
    PATIENCE_MILLISECONDS = 60000,
    POLL_MILLISECONDS = 20
};

static void write_setting(const char *path, const char *value)
{
    const int descriptor = open(path, O_WRONLY);
    REQUIRE(descriptor >= 0 && write(descriptor, value, strlen(value)) > 0);
    close(descriptor);
}

static void leave_the_host(void)
{
    static bool left;
    g_autofree char *user = g_strdup_printf("0 %u 1", geteuid());
    g_autofree char *group = g_strdup_printf("0 %u 1", getegid());
    if (!left && unshare(CLONE_NEWNET) != 0) {
        REQUIRE(unshare(CLONE_NEWUSER | CLONE_NEWNET) == 0);
        write_setting("/proc/self/setgroups", "deny");
        write_setting("/proc/self/uid_map", user);
        write_setting("/proc/self/gid_map", group);
    }
    left = true;
    run_free(run("PATH=$PATH:/usr/sbin:/sbin; ip link set lo up;"
                 "echo 1 > /proc/sys/net/ipv6/conf/default/disable_ipv6; true"));
    (void)signal(SIGPIPE, SIG_IGN);
}

Testbed *testbed_new(void)
{
    leave_the_host();
    g_autofree char *traces = g_canonicalize_filename("traces", NULL);
    g_setenv("TRACES", traces, true);
    g_unsetenv("SUDO_USER");
    Testbed *testbed = g_new(Testbed, 1);
    *testbed = (Testbed){g_dir_make_tmp("monitor-XXXXXX", NULL), 0};
    REQUIRE(testbed->folder);
    return testbed;
}

void testbed_free(Testbed *testbed)
{
    if (testbed->monitor > 0) {
        (void)testbed_stop(testbed, SIGKILL);
    }
    run_free(run("rm -rf '%s'", testbed->folder));
    g_free(testbed->folder);
    g_free(testbed);
}

static void in_child(void *unused)
{
    (void)unused;
    (void)prctl(PR_SET_PDEATHSIG, (unsigned long)SIGKILL);
    (void)signal(SIGPIPE, SIG_DFL);
}

void testbed_start(Testbed *testbed, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    run_free(testbed_run(testbed, "rm -f out err"));
    g_autofree char *script = g_strconcat("exec > out 2> err; ", line, NULL);
    g_auto(GStrv) environment = program_environment();
    char shell[] = "/bin/sh";
    char option[] = "-c";
    char *words[] = {shell, option, script, NULL};
    test_context("%s", line);
    REQUIRE(g_spawn_async(testbed->folder, words, environment, G_SPAWN_DO_NOT_REAP_CHILD, in_child,
                          NULL, &testbed->monitor, NULL));
}

Run *testbed_run(const Testbed *testbed, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return run("cd '%s' || exit; PATH=$PATH:/usr/sbin:/sbin; %s", testbed->folder, line);
}

int testbed_stop(Testbed *testbed, int signal_number)
{
    int status = 0;
    (void)kill(testbed->monitor, signal_number);
    for (int waited = 0; waitpid(testbed->monitor, &status, WNOHANG) == 0;
         waited += POLL_MILLISECONDS) {
        (void)kill(testbed->monitor, waited > PATIENCE_MILLISECONDS ? SIGKILL : 0);
        g_usleep(POLL_MILLISECONDS * 1000);
    }
    testbed->monitor = 0;
    test_context("it said: %s", testbed_read(testbed, "err"));
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

const char *testbed_read(const Testbed *testbed, const char *name)
{
    static char *text;
    g_autofree char *path = g_build_filename(testbed->folder, name, NULL);
    g_clear_pointer(&text, g_free);
    return g_file_get_contents(path, &text, NULL, NULL) ? text : "";
}

bool keep_waiting(gint64 since)
{
    g_usleep(POLL_MILLISECONDS * 1000);
    return g_get_monotonic_time() - since < PATIENCE_MILLISECONDS * 1000;
}

void testbed_await_text(const Testbed *testbed, const char *name, const char *text)
{
    for (const gint64 start = g_get_monotonic_time();
         !strstr(testbed_read(testbed, name), text) && keep_waiting(start);) {
    }
    REQUIRE(CHECK_CONTAINS(testbed_read(testbed, name), text));
}

void testbed_await_command(const Testbed *testbed, const char *command, const char *text)
{
    for (const gint64 start = g_get_monotonic_time();;) {
        g_autoptr(Run) result = testbed_run(testbed, "%s", command);
        if (strstr(result->out, text) || !keep_waiting(start)) {
            REQUIRE(CHECK_CONTAINS(result->out, text));
            return;
        }
    }
}

void testbed_await_idle(const Testbed *testbed, const char *program)
{
    g_autofree char *states = g_strdup_printf(
        "echo $(cat /proc/%d/comm) $(sed -n 's/^State:.\\(.\\).*/\\1/p' /proc/%d/task/*/status | "
        "sort -u).",
        testbed->monitor, testbed->monitor);
    g_autofree char *asleep = g_strconcat(program, " S.", NULL);
    testbed_await_command(testbed, states, asleep);
}

static guint count_frames(const char *pattern)
{
    glob_t found;
    guint count = 0;
    const size_t files = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    for (size_t i = 0; i < files; i++) {
        Merge *merge = merge_open((const char *[]){found.gl_pathv[i], NULL}, all_protocols, NULL);
        for (Frame frame; merge && merge_next(merge, &frame);) {
            count++;
        }
        g_clear_pointer(&merge, merge_close);
    }
    globfree(&found);
    return count;
}

void testbed_await_frames(const Testbed *testbed, const char *pattern, guint count)
{
    g_autofree char *paths = g_build_filename(testbed->folder, pattern, NULL);
    for (const gint64 start = g_get_monotonic_time();
         count_frames(paths) < count && keep_waiting(start);) {
    }
    test_context("it said: %s", testbed_read(testbed, "err"));
    REQUIRE(CHECK_NUMBER(count_frames(paths), count));
}

json_t *testbed_events(const Testbed *testbed)
{
    g_auto(GStrv) lines = g_strsplit(testbed_read(testbed, "out"), "\n", -1);
    json_t *events = json_array();
    for (char **line = lines; *line && **line; line++) {
        REQUIRE(json_array_append_new(events, json_loads(*line, JSON_REJECT_DUPLICATES, NULL)) ==
                0);
    }
    return events;
}

static void free_bytes(void *bytes)
{
    g_bytes_unref(bytes);
}

GPtrArray *radio_frames_of(const char *capture)
{
    GPtrArray *frames = g_ptr_array_new_with_free_func(free_bytes);
    Merge *merge = merge_open((const char *[]){capture, NULL}, all_protocols, NULL);
    REQUIRE(merge);
    for (Frame frame; merge_next(merge, &frame);) {
        REQUIRE(frame.interface->link_type == LINK_KISS);
        g_ptr_array_add(frames, g_bytes_new(frame.bytes.data + 1, frame.bytes.length - 1));
    }
    merge_close(merge);
    return frames;
}

Bytes frame_at(const GPtrArray *frames, guint index)
{
    Bytes bytes;
    bytes.data = g_bytes_get_data(frames->pdata[index], &bytes.length);
    return bytes;
}

int listen_on(uint16_t port)
{
    const int on = 1;
    const struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    REQUIRE(setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
            setsockopt(listener, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0 &&
            bind(listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
            listen(listener, 1) == 0);
    return listener;
}

int accept_soon(int listener)
{
    REQUIRE(poll(&(struct pollfd){listener, POLLIN, 0}, 1, PATIENCE_MILLISECONDS) == 1);
    return accept4(listener, NULL, NULL, SOCK_CLOEXEC);
}

void write_in_pieces(int descriptor, Bytes bytes, Random *random)
{
    while (bytes.length > 0) {
        const Bytes piece = bytes_first(bytes, random_between(random, 1, 150));
        REQUIRE(write(descriptor, piece.data, piece.length) == (ssize_t)piece.length);
        bytes = bytes_after(bytes, piece.length);
        g_usleep(2000);
    }
}

void write_kiss(int descriptor, const GPtrArray *frames, guint from, guint to, Random *random)
{
    g_autoptr(GByteArray) stream = g_byte_array_new();
    for (guint i = from; i < to; i++) {
        uint8_t spaces[2][KISS_MAXIMUM_FRAME];
        Writer frame = writer_on(spaces[0], sizeof spaces[0]);
        Writer escaped = writer_on(spaces[1], sizeof spaces[1]);
        write_u8(&frame, 0);
        write_bytes(&frame, frame_at(frames, i));
        kiss_write(&escaped, writer_bytes(&frame));
        g_byte_array_append(stream, escaped.data, (guint)escaped.length);
    }
    write_in_pieces(descriptor, (Bytes){stream->data, stream->len}, random);
}

/* The recording is played a thousand times too fast, so a pause of ours looks like a long silence.
 * What rests on timers may therefore differ, and so may the number of another router's list, whose
 * latest copy is then assumed to have spread. */
static void check_same_item(const json_t *seen, const json_t *expected, const char *router)
{
    static const char *const timed_keys[] = {"frame",  "evidence",      "sequence_range",
                                             "health", "health_reason", NULL};
    const bool is_own = g_str_equal(text_at(expected, "origin"), router);
    const char *key;
    json_t *value;
    json_object_foreach (without_const(expected), key, value) {
        if (!g_strv_contains(timed_keys, key) && (is_own || !g_str_equal(key, "sequence"))) {
            test_context("%s of %s%s", key, text_at(expected, "origin"),
                         text_at(expected, "prefix"));
            CHECK(json_equal(json_object_get(seen, key), value));
        }
    }
}

static void check_same_lists(const json_t *seen, const json_t *expected, const char *list)
{
    REQUIRE(json_array_size(expected) > 1 && json_array_size(seen) == json_array_size(expected));
    for (size_t i = 0; i < json_array_size(seen); i++) {
        const json_t *ours = json_object_get(json_array_get(seen, i), list);
        const json_t *theirs = json_object_get(json_array_get(expected, i), list);
        CHECK_NUMBER(json_array_size(ours), json_array_size(theirs));
        CHECK(json_array_size(ours) > 0);
        for (size_t j = 0; j < json_array_size(ours); j++) {
            check_same_item(json_array_get(ours, j), json_array_get(theirs, j),
                            text_at(json_array_get(expected, i), "address"));
        }
    }
}

void check_same_as_file(const json_t *summary, const char *capture)
{
    json_auto_t *routes = run_json("rspfscope routes --json %s", capture);
    json_auto_t *lsdb = run_json("rspfscope lsdb --json %s", capture);
    check_same_lists(json_object_get(summary, "routers"), json_object_get(routes, "routers"),
                     "routes");
    check_same_lists(json_object_get(summary, "databases"), json_object_get(lsdb, "routers"),
                     "bulletins");
}
