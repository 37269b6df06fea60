#include "conformance/router/tests/netns.h"

#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SNAPSHOT_OCTETS = 256,
    CAPTURE_BUFFER_OCTETS = 4 * 1024 * 1024
};

static void write_file(const char *path, const char *text)
{
    const int file = open(path, O_WRONLY | O_CLOEXEC);
    REQUIRE(file >= 0 && write(file, text, strlen(text)) > 0);
    close(file);
}

static void become_root_of_a_user_namespace(void)
{
    g_autofree char *user = g_strdup_printf("0 %u 1", geteuid());
    g_autofree char *group = g_strdup_printf("0 %u 1", getegid());
    REQUIRE(unshare(CLONE_NEWUSER) == 0);
    write_file("/proc/self/setgroups", "deny");
    write_file("/proc/self/uid_map", user);
    write_file("/proc/self/gid_map", group);
}

static char *path_to(int descriptor)
{
    return g_strdup_printf("/proc/%d/fd/%d", getpid(), descriptor);
}

Netns *netns_new(void)
{
    if (unshare(CLONE_NEWNET) != 0) {
        become_root_of_a_user_namespace();
        REQUIRE(unshare(CLONE_NEWNET) == 0);
    }
    Netns *netns = g_new0(Netns, 1);
    netns->namespace = open("/proc/self/ns/net", O_RDONLY | O_CLOEXEC);
    netns->log = memfd_create("log", MFD_CLOEXEC);
    REQUIRE(netns->namespace >= 0 && netns->log >= 0);
    (void)netns_run(netns, "ip link set lo up");
    return netns;
}

void netns_free(Netns *netns)
{
    if (netns->router > 0) {
        CHECK_NUMBER(netns_stop(netns), 0);
    }
    close(netns->namespace);
    close(netns->log);
    g_free(netns);
}

void netns_enter(const Netns *netns)
{
    REQUIRE(setns(netns->namespace, CLONE_NEWNET) == 0);
}

const char *netns_run(const Netns *netns, const char *format, ...)
{
    static char output[8192];
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *command = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    netns_enter(netns);
    /* An ordinary user's path lacks the folder that `ip` may be in. */
    g_autoptr(Run) result = run("PATH=\"$PATH:/usr/sbin:/sbin\"; set -e; %s", command);
    CHECK_TEXT(result->err, "");
    CHECK_NUMBER(result->status, 0);
    g_strlcpy(output, result->out, sizeof output);
    return output;
}

void netns_join(const Netns *a, const Netns *b, const char *name, const char *a_address,
                const char *b_address)
{
    g_autofree char *far = path_to(b->namespace);
    (void)netns_run(a, "ip link add name %s type veth peer name %s netns %s", name, name, far);
    (void)netns_run(a, "ip address add %s dev %s; ip link set dev %s up", a_address, name, name);
    (void)netns_run(b, "ip address add %s dev %s; ip link set dev %s up", b_address, name, name);
}

void netns_start(Netns *netns, const char *config)
{
    const int file = memfd_create("config", MFD_CLOEXEC);
    REQUIRE(file >= 0 && write(file, config, strlen(config)) > 0 && lseek(file, 0, SEEK_SET) == 0);
    netns_enter(netns);
    const pid_t parent = getpid();
    netns->router = fork();
    REQUIRE(netns->router >= 0);
    if (netns->router == 0) {
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
            dup2(file, STDIN_FILENO) >= 0 && dup2(netns->log, STDERR_FILENO) >= 0) {
            execl(RSPFREF, "rspfref", "/dev/stdin", (char *)NULL);
        }
        _exit(EXIT_FAILURE);
    }
    close(file);
}

int netns_stop(Netns *netns)
{
    int status = 0;
    REQUIRE(netns->router > 0 && kill(netns->router, SIGTERM) == 0 &&
            waitpid(netns->router, &status, 0) == netns->router);
    netns->router = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void netns_await(const Netns *netns, const char *command, const char *expected)
{
    const gint64 deadline = g_get_monotonic_time() + PATIENCE_SECONDS * G_TIME_SPAN_SECOND;
    const char *seen = netns_run(netns, "%s", command);
    while (!g_str_equal(seen, expected) && g_get_monotonic_time() < deadline) {
        g_usleep(POLL_MICROSECONDS);
        seen = netns_run(netns, "%s", command);
    }
    if (!CHECK_TEXT(seen, expected)) {
        g_autofree char *log = path_to(netns->log);
        g_printerr("%s", netns_run(netns, "cat %s", log));
    }
}

Recording recording_start(const Netns *netns, const char *interface)
{
    char cause[PCAP_ERRBUF_SIZE];
    netns_enter(netns);
    Recording recording = {.source = pcap_create(interface, cause),
                           .file = memfd_create("capture", MFD_CLOEXEC)};
    REQUIRE(recording.source && recording.file >= 0);
    (void)pcap_set_snaplen(recording.source, SNAPSHOT_OCTETS);
    (void)pcap_set_buffer_size(recording.source, CAPTURE_BUFFER_OCTETS);
    (void)pcap_set_immediate_mode(recording.source, true);
    REQUIRE(pcap_activate(recording.source) >= 0);
    REQUIRE(pcap_setnonblock(recording.source, true, cause) == 0);
    g_autofree char *path = path_to(recording.file);
    recording.dumper = pcap_dump_open(recording.source, path);
    REQUIRE(recording.dumper);
    return recording;
}

char *recording_save(const Recording *recording)
{
    while (pcap_dispatch(recording->source, -1, pcap_dump, (u_char *)recording->dumper) > 0) {
    }
    REQUIRE(pcap_dump_flush(recording->dumper) == 0);
    return path_to(recording->file);
}

void recording_end(Recording *recording)
{
    pcap_dump_close(recording->dumper);
    pcap_close(recording->source);
    close(recording->file);
}
