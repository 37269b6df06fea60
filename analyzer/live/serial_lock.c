#include "analyzer/live/serial_lock.h"

#include <fcntl.h>
#include <linux/major.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/base/scan.h"

/* FHS 5.9: the file holds the process id in ASCII. Older programs write it as a number. */
static pid_t process_in_lock_file(const char *path)
{
    char text[16] = "";
    g_auto(Descriptor) file = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    const ssize_t length = file >= 0 ? read(file, text, sizeof text - 1) : -1;
    uint32_t process = 0;
    if (length == sizeof process && !bytes_are_text((Bytes){(uint8_t *)text, sizeof process})) {
        memcpy(&process, text, sizeof process);
    } else {
        (void)scan(text, " #", &process);
    }
    const bool alive = (pid_t)process > 0 && (kill((pid_t)process, 0) == 0 || errno == EPERM);
    return alive ? (pid_t)process : 0;
}

static pid_t uucp_holder_by_name(const char *name)
{
    static const char *const folders[] = {"/run/lock", "/var/lock", "/var/spool/uucp"};
    pid_t holder = 0;
    for (size_t i = 0; holder == 0 && i < COUNT_OF(folders); i++) {
        g_autofree char *path = g_strconcat(folders[i], "/LCK..", name, NULL);
        holder = process_in_lock_file(path);
    }
    return holder;
}

/* Programs call /dev/pts/3 "3" or "pts_3", and JNOS calls it "pts3". */
static pid_t uucp_holder_by_path(const char *path)
{
    g_autofree char *last = g_path_get_basename(path);
    g_auto(GStrv) parts =
        g_strsplit(g_str_has_prefix(path, "/dev/") ? path + strlen("/dev/") : last, "/", 0);
    g_autofree char *with_underscores = g_strjoinv("_", parts);
    g_autofree char *run_together = g_strjoinv("", parts);
    const char *const names[] = {last, with_underscores, run_together};
    pid_t holder = 0;
    for (size_t i = 0; holder == 0 && i < COUNT_OF(names); i++) {
        holder = uucp_holder_by_name(names[i]);
    }
    return holder;
}

static pid_t uucp_holder(const char *path)
{
    g_autofree char *device = realpath(path, NULL);
    const pid_t holder = uucp_holder_by_path(path);
    return holder == 0 && device ? uucp_holder_by_path(device) : holder;
}

static bool has_open(pid_t process, const struct stat *port)
{
    g_autofree char *folder = g_strdup_printf("/proc/%d/fd", process);
    g_autoptr(GDir) descriptors = g_dir_open(folder, 0, NULL);
    for (const char *name; descriptors && (name = g_dir_read_name(descriptors));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *target = g_file_read_link(path, NULL);
        struct stat status;
        /* Asking after any other file could wait for a dead file server. */
        if (target && g_str_has_prefix(target, "/dev/") && stat(path, &status) == 0 &&
            status.st_rdev == port->st_rdev && status.st_dev == port->st_dev) {
            return true;
        }
    }
    return false;
}

/* Whoever made a pty may keep it open for us without reading it, as Dire Wolf and socat do. */
static bool may_have_made(pid_t process, const struct stat *port)
{
    struct stat master;
    return major(port->st_rdev) - UNIX98_PTY_SLAVE_MAJOR < UNIX98_PTY_MAJOR_COUNT &&
           stat("/dev/ptmx", &master) == 0 && has_open(process, &master);
}

/* A pty's maker counts only if `or_maker` is set, and no other process has it open. */
static pid_t process_with_port(const struct stat *port, bool or_maker)
{
    g_autoptr(GDir) processes = g_dir_open("/proc", 0, NULL);
    pid_t maker = 0;
    for (const char *name; processes && (name = g_dir_read_name(processes));) {
        uint32_t number = 0;
        const pid_t process = scan(name, "#", &number) ? (pid_t)number : getpid();
        if (process != getpid() && has_open(process, port)) {
            if (!may_have_made(process, port)) {
                return process;
            }
            maker = process;
        }
    }
    return or_maker ? maker : 0;
}

/* Most routers lock nothing, so having a port open is enough. */
static bool is_held(const char *path)
{
    struct stat port;
    if (stat(path, &port) != 0 || !S_ISCHR(port.st_mode) || major(port.st_rdev) == MEM_MAJOR) {
        return false;
    }
    return uucp_holder(path) != 0 || process_with_port(&port, false) != 0;
}

/* kissattach gives the port to the kernel's AX.25, by another line discipline. */
static bool is_reserved(int descriptor)
{
    int exclusive = 0;
    int discipline = N_TTY;
    (void)ioctl(descriptor, TIOCGEXCL, &exclusive);
    (void)ioctl(descriptor, TIOCGETD, &discipline);
    return exclusive || discipline != N_TTY ||
           (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK);
}

int serial_claim(const char *path, bool handshake)
{
    if (is_held(path)) {
        errno = EBUSY;
        return -1;
    }
    int descriptor = open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor >= 0 && is_reserved(descriptor)) {
        errno = EBUSY;
        close_descriptor(&descriptor);
    } else if (descriptor >= 0 && !handshake) {
        /* A pty and some adapters have no such lines. */
        (void)ioctl(descriptor, TIOCMBIC, &(int){TIOCM_DTR | TIOCM_RTS});
    }
    return descriptor;
}

char *serial_holder(const char *path)
{
    struct stat port;
    pid_t holder = uucp_holder(path);
    holder = holder == 0 && stat(path, &port) == 0 ? process_with_port(&port, true) : holder;
    if (holder == 0) {
        return g_strdup("another program");
    }
    g_autofree char *name_file = g_strdup_printf("/proc/%d/comm", holder);
    g_autofree char *name = NULL;
    return g_file_get_contents(name_file, &name, NULL, NULL)
               ? g_strdup_printf("%s (process %d)", g_strchomp(name), holder)
               : g_strdup_printf("process %d", holder);
}
