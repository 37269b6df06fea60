#include "conformance/router/tests/site.h"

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

Site *site_new(void)
{
    if (unshare(CLONE_NEWNET) != 0) {
        become_root_of_a_user_namespace();
        REQUIRE(unshare(CLONE_NEWNET) == 0);
    }
    Site *site = g_new0(Site, 1);
    site->namespace = open("/proc/self/ns/net", O_RDONLY | O_CLOEXEC);
    site->log = memfd_create("log", MFD_CLOEXEC);
    REQUIRE(site->namespace >= 0 && site->log >= 0);
    (void)site_run(site, "ip link set lo up");
    return site;
}

void site_free(Site *site)
{
    if (site->router > 0) {
        CHECK_NUMBER(site_stop(site), 0);
    }
    close(site->namespace);
    close(site->log);
    g_free(site);
}

void site_enter(const Site *site)
{
    REQUIRE(setns(site->namespace, CLONE_NEWNET) == 0);
}

const char *site_run(const Site *site, const char *format, ...)
{
    static char output[8192];
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *command = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    site_enter(site);
    /* An ordinary user's path lacks the folder that `ip` may be in. */
    g_autoptr(Run) result = run("PATH=\"$PATH:/usr/sbin:/sbin\"; set -e; %s", command);
    CHECK_TEXT(result->err, "");
    CHECK_NUMBER(result->status, 0);
    g_strlcpy(output, result->out, sizeof output);
    return output;
}

void site_join(const Site *a, const Site *b, const char *name, const char *a_address,
               const char *b_address)
{
    g_autofree char *far = path_to(b->namespace);
    (void)site_run(a, "ip link add name %s type veth peer name %s netns %s", name, name, far);
    (void)site_run(a, "ip address add %s dev %s; ip link set dev %s up", a_address, name, name);
    (void)site_run(b, "ip address add %s dev %s; ip link set dev %s up", b_address, name, name);
}

void site_start(Site *site, const char *config)
{
    const int file = memfd_create("config", MFD_CLOEXEC);
    REQUIRE(file >= 0 && write(file, config, strlen(config)) > 0 && lseek(file, 0, SEEK_SET) == 0);
    site_enter(site);
    const pid_t parent = getpid();
    site->router = fork();
    REQUIRE(site->router >= 0);
    if (site->router == 0) {
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
            dup2(file, STDIN_FILENO) >= 0 && dup2(site->log, STDERR_FILENO) >= 0) {
            execl(RSPFREF, "rspfref", "/dev/stdin", (char *)NULL);
        }
        _exit(EXIT_FAILURE);
    }
    close(file);
}

int site_stop(Site *site)
{
    int status = 0;
    REQUIRE(site->router > 0 && kill(site->router, SIGTERM) == 0 &&
            waitpid(site->router, &status, 0) == site->router);
    site->router = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void site_await(const Site *site, const char *command, const char *expected)
{
    const gint64 deadline = g_get_monotonic_time() + PATIENCE_SECONDS * G_TIME_SPAN_SECOND;
    const char *seen = site_run(site, "%s", command);
    while (!g_str_equal(seen, expected) && g_get_monotonic_time() < deadline) {
        g_usleep(POLL_MICROSECONDS);
        seen = site_run(site, "%s", command);
    }
    if (!CHECK_TEXT(seen, expected)) {
        g_autofree char *log = path_to(site->log);
        g_printerr("%s", site_run(site, "cat %s", log));
    }
}

Recording recording_start(const Site *site, const char *interface)
{
    char cause[PCAP_ERRBUF_SIZE];
    site_enter(site);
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
