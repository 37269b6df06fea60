#include "conformance/router/host/daemon.h"

#include <poll.h>

#include "analyzer/base/auto_new.h"
#include "analyzer/base/program.h"
#include "analyzer/base/signals.h"
#include "conformance/posix/system.h"
#include "conformance/router/host/kernel_routes.h"
#include "conformance/router/host/settings.h"

enum {
    FRAMES_PER_TURN = 256 /* so that a busy interface cannot starve the timers */
};

/* Between repairs, so that a program that keeps deleting our routes cannot keep us busy. */
#define REPAIR_PAUSE (100 * MILLISECOND)

enum {
    WATCH_SIGNALS,
    WATCH_KERNEL,
    WATCH_FIRST_PORT
};

typedef struct {
    const RefConfig *config;
    int signals;
    int protocol_socket;
    RefPort ports[REF_LIMIT_INTERFACES];
    guint port_count;
    RefKernel *kernel;
    GArray *saved_settings;
    RefRouter *router;
    bool disturbed; /* the kernel's routes need a repair */
    Time earliest_repair;
    uint8_t buffer[IPV4_MAXIMUM_SIZE];
} Daemon;

static bool on_send(void *context, guint interface, const Mac *to, Bytes datagram)
{
    return ref_port_send(&((Daemon *)context)->ports[interface], to, datagram);
}

static void on_routes(void *context, const GArray *routes)
{
    ref_kernel_install(((Daemon *)context)->kernel, routes);
}

static void on_log(void *context, const char *message)
{
    (void)context;
    complain("%s", message);
}

static bool open_host(Daemon *daemon, GError **error)
{
    const RefConfig *config = daemon->config;
    /* A closed standard error must not end the router with its routes still in place. */
    (void)signal(SIGPIPE, SIG_IGN);
    daemon->signals = open_signalfd(ending_signals());
    if (daemon->signals < 0) {
        return fail_to(error, NULL, "wait for signals");
    }
    FOR_EACH_VALUE (const RefInterface, interface, config->interfaces) {
        if (!ref_port_open(&daemon->ports[daemon->port_count++], interface->name,
                           config->quality_threshold > 0, error)) {
            return false;
        }
    }
    daemon->protocol_socket = ref_claim_protocol(error);
    if (daemon->protocol_socket < 0) {
        return false;
    }
    /* With an address per interface, only the outgoing one is sure to be listed by a neighbour. */
    const uint32_t source = config->address_per_interface ? 0 : config->address;
    daemon->kernel = ref_kernel_open(daemon->ports, source, error);
    if (daemon->kernel && config->set_forwarding) {
        daemon->saved_settings = ref_settings_save(config);
        return ref_settings_apply(config, error);
    }
    return daemon->kernel != NULL;
}

static void close_host(Daemon *daemon)
{
    g_clear_pointer(&daemon->kernel, ref_kernel_close);
    g_clear_pointer(&daemon->saved_settings, ref_settings_restore);
    for (guint i = 0; i < daemon->port_count; i++) {
        close_descriptor(&daemon->ports[i].socket);
    }
    close_descriptor(&daemon->protocol_socket);
    close_descriptor(&daemon->signals);
}

/* The kernel drops the routes of an interface that goes down, and other programs may delete any. */
static void repair(Daemon *daemon)
{
    ref_kernel_refresh(daemon->kernel);
    bool recreated = false;
    for (guint i = 0; i < daemon->port_count; i++) {
        recreated |= ref_port_reattach(&daemon->ports[i]);
    }
    g_autoptr(GError) error = NULL;
    if (recreated && daemon->saved_settings && !ref_settings_apply(daemon->config, &error)) {
        complain("%s", error->message);
    }
    ref_kernel_install(daemon->kernel, ref_router_routes(daemon->router));
}

/* Returns when a repair that has had to wait is due. */
static Time repair_if_due(Daemon *daemon)
{
    if (daemon->disturbed && monotonic_time() >= daemon->earliest_repair) {
        repair(daemon);
        daemon->disturbed = false;
        daemon->earliest_repair = monotonic_time() + REPAIR_PAUSE;
    }
    return daemon->disturbed ? daemon->earliest_repair : TIME_LIMIT;
}

static void read_port(Daemon *daemon, guint interface)
{
    RefPort *port = &daemon->ports[interface];
    RefFrame frame = {.interface = interface};
    for (unsigned i = 0; i < FRAMES_PER_TURN &&
                         ref_port_receive(port, daemon->buffer, sizeof daemon->buffer, &frame);
         i++) {
        ref_router_receive(daemon->router, &frame, monotonic_time());
    }
}

static bool serve(Daemon *daemon, GError **error)
{
    struct pollfd watched[WATCH_FIRST_PORT + REF_LIMIT_INTERFACES] = {
        [WATCH_SIGNALS] = {daemon->signals, POLLIN, 0},
        [WATCH_KERNEL] = {ref_kernel_watch(daemon->kernel), POLLIN, 0},
    };
    for (guint i = 0; i < daemon->port_count; i++) {
        watched[WATCH_FIRST_PORT + i] = (struct pollfd){daemon->ports[i].socket, POLLIN, 0};
    }
    while (!watched[WATCH_SIGNALS].revents) {
        if (watched[WATCH_KERNEL].revents) {
            daemon->disturbed |= ref_kernel_disturbed(daemon->kernel);
        }
        const Time repair_due = repair_if_due(daemon);
        const Time router_due = ref_router_advance(daemon->router, monotonic_time());
        const Time left = MIN(repair_due, router_due) - monotonic_time();
        const Time wait = MAX(left, 0);
        const struct timespec timeout = {(time_t)(wait / SECOND), (long)(wait % SECOND)};
        if (ppoll(watched, WATCH_FIRST_PORT + daemon->port_count, &timeout, NULL) < 0 &&
            errno != EINTR) {
            return fail_to(error, NULL, "wait for frames");
        }
        for (guint i = 0; i < daemon->port_count; i++) {
            if (watched[WATCH_FIRST_PORT + i].revents) {
                read_port(daemon, i);
            }
        }
    }
    return true;
}

bool ref_daemon_run(const RefConfig *config, GError **error)
{
    g_autofree Daemon *daemon = AUTO_NEW(Daemon, 1);
    daemon->config = config;
    daemon->signals = -1;
    daemon->protocol_socket = -1;
    bool succeeded = open_host(daemon, error);
    if (succeeded) {
        const RefCallbacks callbacks = {on_send, on_routes, on_log, daemon};
        BulletinPool *pool = bulletin_pool_new();
        daemon->router = ref_router_new(config, pool, &callbacks, monotonic_time());
        complain("router %s is running version %u, dialect %s", address_text(config->address).text,
                 config->version, config->dialect->name);
        succeeded = serve(daemon, error);
        ref_router_free(daemon->router);
        bulletin_pool_free(pool);
    }
    close_host(daemon);
    return succeeded;
}
