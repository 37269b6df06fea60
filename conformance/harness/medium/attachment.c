#include "conformance/harness/medium/attachment.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <net/if.h>
#include <netinet/tcp.h>
#include <poll.h>

#include "analyzer/live/serial.h"
#include "conformance/harness/medium/tap.h"
#include "conformance/posix/system.h"
#include "dissector/link/checksum.h"
#include "dissector/link/kiss.h"

enum {
    READS_AT_A_TIME = 64,
    CONNECT_MILLISECONDS = 200
};

struct Attachment {
    const AttachmentSettings *settings;
    uint8_t port;
    int descriptor;
    int held_open; /* a TCP listener, or the pty's slave, so that the master never hangs up */
    char *path;
    char *interface;
    GString *problem; /* why `descriptor` is -1 */
    KissDeframer deframer;
    GByteArray *unsent;
};

static struct sockaddr_in socket_address(SocketAddress name, uint8_t port)
{
    return (struct sockaddr_in){.sin_family = AF_INET,
                                .sin_port = htons(name.port + port),
                                .sin_addr.s_addr = htonl(name.address)};
}

static bool open_tap(Attachment *attachment, const Profile *profile, const Scope *scope,
                     const char *name, GError **error)
{
    const AttachmentSettings *settings = attachment->settings;
    if (profile->running && if_nametoindex(name) == 0) {
        return FAIL_WITH(error, "there is no interface %s, and none is made for a running device",
                         name);
    }
    if (settings->device_owns_tap) {
        const bool is_there = profile->running || (tap_leave_for_device(name, error) &&
                                                   interface_bring_up(name, NULL, 0, error));
        attachment->descriptor = is_there ? packet_socket_open(name, error) : -1;
        return attachment->descriptor >= 0;
    }
    attachment->descriptor = tap_open(name, error);
    const Prefix *address = settings->bpq ? NULL : &scope->plan.ports[attachment->port];
    const uint16_t mtu = settings->bpq ? 0 : (uint16_t)values_get(scope->values, "mtu", 0);
    return attachment->descriptor >= 0 &&
           (profile->running || interface_bring_up(name, address, mtu, error));
}

static bool open_pty(Attachment *attachment, GError **error)
{
    char path[64];
    attachment->descriptor = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (attachment->descriptor < 0 || unlockpt(attachment->descriptor) != 0 ||
        ptsname_r(attachment->descriptor, path, sizeof path) != 0 ||
        (attachment->held_open = serial_open(path, O_RDWR, attachment->settings->baud)) < 0) {
        return fail_to(error, NULL, "make a pty");
    }
    attachment->path = g_strdup(path);
    return true;
}

static int open_bound_socket(const Attachment *attachment, int type, GError **error)
{
    const int on = 1;
    const SocketAddress local = attachment->settings->local;
    const struct sockaddr_in address = socket_address(local, attachment->port);
    int descriptor = socket(AF_INET, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (descriptor < 0 ||
        (type == SOCK_STREAM && setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on)) ||
        bind(descriptor, (const struct sockaddr *)&address, sizeof address) != 0 ||
        (type == SOCK_STREAM && listen(descriptor, 1) != 0)) {
        SET_ERROR(error, "cannot listen on %s:%u: %s", address_text(local.address).text,
                  local.port + attachment->port, g_strerror(errno));
        close_descriptor(&descriptor);
    }
    return descriptor;
}

static bool open_by_kind(Attachment *attachment, const Profile *profile, const Scope *scope,
                         Placeholders *placeholders, GError **error)
{
    const AttachmentSettings *settings = attachment->settings;
    switch (settings->kind) {
    case ATTACH_TAP:
        attachment->interface = settings->interface ? g_strdup(settings->interface)
                                                    : g_strdup_printf("tap%u", attachment->port);
        placeholders_set_for_port(placeholders, attachment->port, "interface",
                                  attachment->interface);
        return open_tap(attachment, profile, scope, attachment->interface, error);
    case ATTACH_PTY:
        return open_pty(attachment, error);
    case ATTACH_SERIAL:
        attachment->path =
            placeholders_fill_for_port(placeholders, settings->device, attachment->port);
        return true;
    case ATTACH_TCP:
        return settings->local.port == 0 ||
               (attachment->held_open = open_bound_socket(attachment, SOCK_STREAM, error)) >= 0;
    case ATTACH_AXUDP:
        break;
    }
    return (attachment->descriptor = open_bound_socket(attachment, SOCK_DGRAM, error)) >= 0;
}

Attachment *attachment_open(const Profile *profile, const Scope *scope, uint8_t port,
                            Placeholders *placeholders, GError **error)
{
    Attachment *attachment = g_new(Attachment, 1);
    *attachment = (Attachment){.settings = &profile->attachment,
                               .port = port,
                               .descriptor = -1,
                               .held_open = -1,
                               .problem = g_string_new(NULL),
                               .unsent = g_byte_array_new()};
    if (!open_by_kind(attachment, profile, scope, placeholders, error)) {
        attachment_close(attachment);
        return NULL;
    }
    const char *path = attachment->path;
    if (path) {
        placeholders_set_for_port(placeholders, port, "device", path);
        placeholders_set_for_port(placeholders, port, "device_name",
                                  g_str_has_prefix(path, "/dev/") ? path + strlen("/dev/") : path);
    }
    (void)attachment_descriptor(attachment);
    return attachment;
}

void attachment_close(Attachment *attachment)
{
    close_descriptor(&attachment->descriptor);
    close_descriptor(&attachment->held_open);
    g_byte_array_unref(attachment->unsent);
    g_free(attachment->path);
    g_free(attachment->interface);
    g_string_free(attachment->problem, true);
    g_free(attachment);
}

static int connect_briefly(const struct sockaddr_in *address)
{
    int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    int problem = descriptor < 0 || connect(descriptor, (const struct sockaddr *)address,
                                            sizeof *address) != 0
                      ? errno
                      : 0;
    if (problem == EINPROGRESS) {
        socklen_t size = sizeof problem;
        problem = ETIMEDOUT;
        if (poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, CONNECT_MILLISECONDS) == 1) {
            (void)getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &problem, &size);
        }
    }
    if (problem != 0) {
        close_descriptor(&descriptor);
    }
    errno = problem;
    return descriptor;
}

static void connect_over_tcp(Attachment *attachment)
{
    const SocketAddress remote = attachment->settings->remote;
    const int on = 1;
    if (remote.port != 0) {
        const struct sockaddr_in address = socket_address(remote, attachment->port);
        attachment->descriptor = connect_briefly(&address);
        g_string_printf(attachment->problem, "cannot connect to %s:%u: %s",
                        address_text(remote.address).text, remote.port + attachment->port,
                        g_strerror(errno));
    } else {
        attachment->descriptor =
            accept4(attachment->held_open, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
        g_string_printf(attachment->problem, "nothing has connected to TCP port %u",
                        attachment->settings->local.port + attachment->port);
    }
    if (attachment->descriptor >= 0) {
        (void)setsockopt(attachment->descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    }
}

int attachment_descriptor(Attachment *attachment)
{
    if (attachment->descriptor < 0 && attachment->settings->kind == ATTACH_TCP) {
        connect_over_tcp(attachment);
    } else if (attachment->descriptor < 0 && attachment->settings->kind == ATTACH_SERIAL) {
        attachment->descriptor = serial_open(attachment->path, O_RDWR, attachment->settings->baud);
        g_string_printf(attachment->problem, "cannot open %s as a serial port: %s",
                        attachment->path, serial_strerror(errno));
    }
    return attachment->descriptor;
}

/* An interface that is down drops frames both ways, which would look like a silent device. */
const char *attachment_problem(const Attachment *attachment)
{
    if (attachment->descriptor < 0) {
        return attachment->problem->str;
    }
    return attachment->interface && !interface_is_up(attachment->interface)
               ? "the attachment's interface is down"
               : NULL;
}

static void disconnect(Attachment *attachment, const char *cause)
{
    g_string_printf(attachment->problem, "the attachment was lost: %s", cause);
    close_descriptor(&attachment->descriptor);
    attachment->deframer = (KissDeframer){0};
    g_byte_array_set_size(attachment->unsent, 0);
}

static void deliver(Attachment *attachment, Bytes bytes, ReceiveHandler *handler, void *context)
{
    const AttachmentKind kind = attachment->settings->kind;
    uint8_t space[KISS_MAXIMUM_FRAME + 1];
    Writer writer = writer_on(space, sizeof space);
    if (kind == ATTACH_TAP) {
        handler(context, attachment->port, bytes);
    } else if (kind != ATTACH_AXUDP) {
        for (Bytes frame; kiss_deframe(&attachment->deframer, &bytes, &frame);) {
            handler(context, attachment->port, frame);
        }
    } else if (checksum_fcs_holds(bytes)) {
        write_u8(&writer, 0);
        write_bytes(&writer, bytes_without_last(bytes, FCS_SIZE));
        handler(context, attachment->port, writer_bytes(&writer));
    }
}

/* A stream may take part of a frame; the rest must follow before any other. */
static void write_unsent(Attachment *attachment)
{
    GByteArray *unsent = attachment->unsent;
    const ssize_t written =
        unsent->len > 0 ? write(attachment->descriptor, unsent->data, unsent->len) : 0;
    if (written > 0) {
        g_byte_array_remove_range(unsent, 0, (guint)written);
    }
}

void attachment_read(Attachment *attachment, ReceiveHandler *handler, void *context)
{
    const AttachmentKind kind = attachment->settings->kind;
    uint8_t space[KISS_MAXIMUM_FRAME];
    for (int i = 0; i < READS_AT_A_TIME && attachment->descriptor >= 0; i++) {
        write_unsent(attachment);
        const ssize_t length = read(attachment->descriptor, space, sizeof space);
        if (length > 0) {
            deliver(attachment, (Bytes){space, (size_t)length}, handler, context);
        } else if (length == 0 && kind != ATTACH_AXUDP) {
            disconnect(attachment, "the other end closed it");
        } else if (length < 0 && (errno == EAGAIN || errno == ENETDOWN)) {
            return;
        } else if (length < 0 && errno != EINTR) {
            disconnect(attachment, g_strerror(errno));
        }
    }
}

void attachment_write(Attachment *attachment, Bytes frame)
{
    uint8_t space[2 * KISS_MAXIMUM_FRAME];
    Writer writer = writer_on(space, sizeof space);
    if (attachment->descriptor < 0) {
        return;
    }
    if (attachment->settings->kind == ATTACH_TAP) {
        (void)!write(attachment->descriptor, frame.data, frame.length);
    } else if (attachment->settings->kind == ATTACH_AXUDP) {
        const struct sockaddr_in to =
            socket_address(attachment->settings->remote, attachment->port);
        write_bytes(&writer, bytes_after(frame, 1));
        write_le16(&writer, checksum_fcs(bytes_after(frame, 1)));
        (void)sendto(attachment->descriptor, space, writer.length, 0, (const struct sockaddr *)&to,
                     sizeof to);
    } else {
        kiss_write(&writer, frame);
        g_byte_array_append(attachment->unsent, space, (guint)writer.length);
        write_unsent(attachment);
    }
}
