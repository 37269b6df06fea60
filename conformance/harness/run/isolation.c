#include "conformance/harness/run/isolation.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/statvfs.h>
#include <sys/wait.h>

#include "conformance/harness/medium/tap.h"
#include "conformance/posix/system.h"

enum {
    NAMESPACES = CLONE_NEWNET | CLONE_NEWPID | CLONE_NEWNS
};

void die_with_parent(void)
{
    (void)prctl(PR_SET_PDEATHSIG, (unsigned long)SIGKILL);
}

bool isolation_has_own_proc(void)
{
    g_autofree char *self = g_file_read_link("/proc/self", NULL);
    return g_strcmp0(self, "1") == 0;
}

static bool enter_as_user(GError **error)
{
    g_autofree char *user = g_strdup_printf("0 %u 1", geteuid());
    g_autofree char *group = g_strdup_printf("0 %u 1", getegid());
    if (unshare(CLONE_NEWUSER | NAMESPACES) == 0 && write_setting("/proc/self/setgroups", "deny") &&
        write_setting("/proc/self/uid_map", user) && write_setting("/proc/self/gid_map", group)) {
        return true;
    }
    return FAIL_WITH(
        error, "cannot make a user namespace: %s. Run as root, or %s", g_strerror(errno),
        errno == ENOSPC ? "raise the sysctls user.max_user_namespaces and user.max_net_namespaces"
                        : "allow them: kernel.unprivileged_userns_clone=1 on Debian, "
                          "kernel.apparmor_restrict_unprivileged_userns=0 on Ubuntu; a "
                          "container must not filter unshare");
}

static bool contains_any(const char *folder, const char *const *paths)
{
    bool held = false;
    for (; *paths; paths++) {
        g_autofree char *real = realpath(*paths, NULL);
        held |= real && g_str_has_prefix(real, folder);
    }
    return held;
}

/* A sysfs shows the interfaces of the namespace that mounted it. An ordinary user may mount one
 * only with the restrictions that the host's has. */
static void mount_own_sysfs(void)
{
    struct statvfs host = {0};
    (void)statvfs("/sys", &host);
    const unsigned long flags = MS_NOSUID | MS_NODEV | MS_NOEXEC |
                                (host.f_flag & ST_RDONLY ? MS_RDONLY : 0) |
                                (host.f_flag & ST_NOATIME ? MS_NOATIME : 0);
    /* Language runtimes read their limits here, and the new mount would hide them. */
    g_auto(Descriptor) cgroups = open("/sys/fs/cgroup", O_PATH | O_CLOEXEC);
    if (mount("sysfs", "/sys", "sysfs", flags, NULL) == 0 && cgroups >= 0) {
        g_autofree char *hidden = g_strdup_printf("/proc/self/fd/%d", cgroups);
        (void)mount(hidden, "/sys/fs/cgroup", NULL, MS_BIND | MS_REC, NULL);
    }
}

/* Process ids repeat from one namespace to the next, and so would the lock files and shared memory
 * that are named after them. Most devices need none of this, so a failure is no error. */
static void set_up_namespace(const char *const *needed)
{
    static const char *const private_folders[] = {"/run/lock", "/dev/shm"};
    (void)write_setting("/proc/sys/net/ipv6/conf/default/disable_ipv6", "1");
    if (mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) != 0) {
        return;
    }
    (void)mount("proc", "/proc", "proc", MS_NOSUID | MS_NODEV | MS_NOEXEC, NULL);
    mount_own_sysfs();
    for (size_t i = 0; i < COUNT_OF(private_folders); i++) {
        if (!contains_any(private_folders[i], needed)) {
            (void)mount("tmpfs", private_folders[i], "tmpfs", MS_NOSUID | MS_NODEV, NULL);
        }
    }
}

bool isolation_enter(const char *const *needed, GError **error)
{
    if (unshare(NAMESPACES) != 0 && !enter_as_user(error)) {
        return false;
    }
    die_with_parent();
    const pid_t first = fork();
    if (first < 0) {
        return fail_to(error, NULL, "start a process");
    }
    if (first > 0) {
        int status = 0;
        while (waitpid(first, &status, 0) < 0 && errno == EINTR) {
        }
        _exit(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
    }
    die_with_parent();
    set_up_namespace(needed);
    return interface_bring_up("lo", NULL, 0, error);
}
