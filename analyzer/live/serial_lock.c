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

/* Programs name /dev/pts/3 by its last part, or by both with an underscore between. */
static pid_t uucp_holder_by_name(const char *device)
{
    static const char *const folders[] = {"/run/lock", "/var/lock", "/var/spool/uucp"};
    g_autofree char *last = g_path_get_basename(device);
    g_autofree char *joined = g_strdelimit(
        g_strdup(g_str_has_prefix(device, "/dev/") ? device + strlen("/dev/") : last), "/", '_');
    pid_t holder = 0;
    for (size_t i = 0; holder == 0 && i < 2 * COUNT_OF(folders); i++) {
        g_autofree char *path = g_strconcat(folders[i / 2], "/LCK..", i % 2 ? joined : last, NULL);
        holder = process_in_lock_file(path);
    }
    return holder;
}

static pid_t uucp_holder(const char *path)
{
    g_autofree char *device = realpath(path, NULL);
    const pid_t holder = uucp_holder_by_name(path);
    return holder == 0 && device ? uucp_holder_by_name(device) : holder;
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

/* The newest, since the program that made a pty may keep it open without reading it. */
static pid_t process_with_port(const struct stat *port)
{
    g_autoptr(GDir) processes = g_dir_open("/proc", 0, NULL);
    pid_t found = 0;
    for (const char *name; processes && (name = g_dir_read_name(processes));) {
        uint32_t process = 0;
        if (scan(name, "#", &process) && (pid_t)process != getpid() &&
            has_open((pid_t)process, port)) {
            found = MAX(found, (pid_t)process);
        }
    }
    return found;
}

/* Most routers lock nothing, so having a port open is enough. Not so with a pty, whose maker keeps
 * it open for us, as Dire Wolf and socat do. */
static bool is_held(const char *path)
{
    struct stat port;
    if (stat(path, &port) != 0 || !S_ISCHR(port.st_mode)) {
        return false;
    }
    const bool is_pty = major(port.st_rdev) - UNIX98_PTY_SLAVE_MAJOR < UNIX98_PTY_MAJOR_COUNT;
    return uucp_holder(path) != 0 ||
           (!is_pty && major(port.st_rdev) != MEM_MAJOR && process_with_port(&port) != 0);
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
    holder = holder == 0 && stat(path, &port) == 0 ? process_with_port(&port) : holder;
    if (holder == 0) {
        return g_strdup("another program");
    }
    g_autofree char *name_file = g_strdup_printf("/proc/%d/comm", holder);
    g_autofree char *name = NULL;
    return g_file_get_contents(name_file, &name, NULL, NULL)
               ? g_strdup_printf("%s (process %d)", g_strchomp(name), holder)
               : g_strdup_printf("process %d", holder);
}
