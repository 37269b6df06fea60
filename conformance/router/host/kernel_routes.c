#include "conformance/router/host/kernel_routes.h"

#include <arpa/inet.h>
#include <libmnl/libmnl.h>
#include <linux/filter.h>
#include <linux/rtnetlink.h>

#include "analyzer/base/program.h"
#include "conformance/posix/system.h"
#include "conformance/router/host/interfaces.h"

enum {
    BUFFER_SIZE = 32768,
    DUMP_ATTEMPTS = 8,
    EVENTS_PER_TURN = 256 /* so that a busy routing daemon cannot starve the timers */
};

/* What tells one kernel route from another. It has no padding. */
typedef struct {
    uint32_t address;
    uint32_t bits;
    uint32_t metric;
} RouteKey;

typedef struct {
    RouteKey key;
    uint32_t gateway;
    uint32_t device;
    bool installed; /* false if the kernel refused it */
    bool wanted;
} KernelRoute;

struct RefKernel {
    const RefPort *ports;
    uint32_t source;
    bool source_is_local;
    struct mnl_socket *requests;
    struct mnl_socket *events;
    uint32_t sequence;
    GHashTable *routes; /* a set of KernelRoute */
    void *buffer;
};

DEFINE_KEY_FUNCTIONS(RouteKey)

static AddressText text_of(const RouteKey *key)
{
    return prefix_text((Prefix){key->address, (uint8_t)key->bits});
}

static struct nlmsghdr *start_request(RefKernel *kernel, uint16_t type, uint16_t flags,
                                      struct rtmsg route)
{
    struct nlmsghdr *message = mnl_nlmsg_put_header(kernel->buffer);
    message->nlmsg_type = type;
    message->nlmsg_flags = NLM_F_REQUEST | flags;
    message->nlmsg_seq = ++kernel->sequence;
    route.rtm_family = AF_INET;
    *(struct rtmsg *)mnl_nlmsg_put_extra_header(message, sizeof route) = route;
    return message;
}

/* Both NLMSG_ERROR and NLMSG_DONE start with 0, or a negative errno. */
static int errno_in(const struct nlmsghdr *last)
{
    int code = -EBADMSG;
    if (mnl_nlmsg_get_payload_len(last) >= sizeof code) {
        memcpy(&code, mnl_nlmsg_get_payload(last), sizeof code);
    }
    return -code;
}

/* Stores each 32-bit attribute under its type. */
static int read_attribute(const struct nlattr *attribute, void *values)
{
    const uint16_t type = mnl_attr_get_type(attribute);
    if (type <= RTA_MAX && mnl_attr_validate(attribute, MNL_TYPE_U32) >= 0) {
        ((uint32_t *)values)[type] = mnl_attr_get_u32(attribute);
    }
    return MNL_CB_OK;
}

/* False unless the route is in the main table. `installed` says whether it has our protocol. */
static bool parse_route(const struct nlmsghdr *message, KernelRoute *route)
{
    const struct rtmsg *header = mnl_nlmsg_get_payload(message);
    if (mnl_nlmsg_get_payload_len(message) < sizeof *header || header->rtm_table != RT_TABLE_MAIN) {
        return false;
    }
    uint32_t values[RTA_MAX + 1] = {0};
    (void)mnl_attr_parse(message, sizeof *header, read_attribute, values);
    *route = (KernelRoute){
        .key = {ntohl(values[RTA_DST]), header->rtm_dst_len, values[RTA_PRIORITY]},
        .gateway = ntohl(values[RTA_GATEWAY]),
        .device = values[RTA_OIF],
        .installed = header->rtm_protocol == REF_ROUTE_PROTOCOL,
    };
    return true;
}

static void read_route(const struct nlmsghdr *message, GHashTable *routes)
{
    KernelRoute route;
    if (parse_route(message, &route) && route.installed) {
        g_hash_table_add(routes, g_memdup2(&route, sizeof route));
    }
}

/* Adds our routes in the answer to `found`. Leaves the cause of a failure in errno, which is EINTR
 * if the table changed during a dump. mnl_cb_run would overlook the error that ends a dump, and
 * leave an interrupted one unread, during which the kernel refuses the next. */
static bool exchange(RefKernel *kernel, const struct nlmsghdr *request, GHashTable *found)
{
    if (mnl_socket_sendto(kernel->requests, request, request->nlmsg_len) < 0) {
        return false;
    }
    bool interrupted = false;
    for (int left;
         (left = (int)mnl_socket_recvfrom(kernel->requests, kernel->buffer, BUFFER_SIZE)) >= 0;) {
        for (const struct nlmsghdr *message = kernel->buffer;
             mnl_nlmsg_ok(message, left) && message->nlmsg_seq == kernel->sequence;
             message = mnl_nlmsg_next(message, &left)) {
            interrupted |= (message->nlmsg_flags & NLM_F_DUMP_INTR) != 0;
            if (message->nlmsg_type == NLMSG_ERROR || message->nlmsg_type == NLMSG_DONE) {
                errno = interrupted ? EINTR : errno_in(message);
                return errno == 0;
            }
            if (message->nlmsg_type == RTM_NEWROUTE && found) {
                read_route(message, found);
            }
        }
    }
    return false;
}

static struct nlmsghdr *start_change(RefKernel *kernel, uint16_t type, uint16_t flags,
                                     const RouteKey *key)
{
    const bool adding = type == RTM_NEWROUTE;
    const struct rtmsg route = {.rtm_dst_len = (uint8_t)key->bits,
                                .rtm_table = RT_TABLE_MAIN,
                                .rtm_protocol = REF_ROUTE_PROTOCOL,
                                .rtm_scope = adding ? RT_SCOPE_UNIVERSE : RT_SCOPE_NOWHERE,
                                .rtm_type = adding ? RTN_UNICAST : RTN_UNSPEC,
                                .rtm_flags = adding ? RTNH_F_ONLINK : 0};
    struct nlmsghdr *message = start_request(kernel, type, NLM_F_ACK | flags, route);
    mnl_attr_put_u32(message, RTA_DST, htonl(key->address));
    mnl_attr_put_u32(message, RTA_PRIORITY, key->metric);
    return message;
}

/* The kernel deletes only a route of our protocol. */
static bool delete_route(RefKernel *kernel, const RouteKey *key)
{
    return exchange(kernel, start_change(kernel, RTM_DELROUTE, 0, key), NULL) || errno == ESRCH;
}

/* NLM_F_REPLACE would replace another protocol's route too, so it is used on ours only. */
static bool put_route(RefKernel *kernel, const KernelRoute *route)
{
    if (route->device == 0) {
        errno = ENODEV;
        return false;
    }
    const uint16_t flags = NLM_F_CREATE | (route->installed ? NLM_F_REPLACE : NLM_F_EXCL);
    struct nlmsghdr *message = start_change(kernel, RTM_NEWROUTE, flags, &route->key);
    mnl_attr_put_u32(message, RTA_GATEWAY, htonl(route->gateway));
    mnl_attr_put_u32(message, RTA_OIF, route->device);
    if (kernel->source_is_local) { /* the only address of ours that other routers can reach */
        mnl_attr_put_u32(message, RTA_PREFSRC, htonl(kernel->source));
    }
    return exchange(kernel, message, NULL);
}

static void install(RefKernel *kernel, const RefRoute *wanted)
{
    const RefPort *port = &kernel->ports[wanted->interface];
    const RouteKey key = {wanted->prefix.address, wanted->prefix.bits, REF_ROUTE_METRIC};
    KernelRoute *route = g_hash_table_lookup(kernel->routes, &key);
    if (!route) {
        route = g_new0(KernelRoute, 1);
        route->key = key;
        g_hash_table_add(kernel->routes, route);
    }
    route->wanted = true;
    const bool same = route->gateway == wanted->gateway && route->device == port->index;
    if (same && route->installed) {
        return;
    }
    route->gateway = wanted->gateway;
    route->device = port->index;
    if (put_route(kernel, route)) {
        route->installed = true;
        complain("route %s via %s on %s, cost %u", text_of(&key).text,
                 address_text(route->gateway).text, port->name, wanted->cost);
        return;
    }
    if (!same) {
        const char *cause = g_strerror(errno);
        complain("cannot install the route to %s on %s: %s", text_of(&key).text, port->name, cause);
    }
    route->installed = route->installed && !delete_route(kernel, &key);
}

static gboolean remove_if_unwanted(void *key, void *value, void *kernel)
{
    KernelRoute *route = value;
    if (route->wanted) {
        route->wanted = false;
        return false;
    }
    if (route->installed) {
        const char *outcome = delete_route(kernel, key) ? "removed" : g_strerror(errno);
        complain("route %s: %s", text_of(key).text, outcome);
    }
    return true;
}

static void remove_unwanted(RefKernel *kernel)
{
    g_hash_table_foreach_remove(kernel->routes, remove_if_unwanted, kernel);
}

/* New routes go in before old ones go out, so that traffic always finds one (2.1 V.3). */
void ref_kernel_install(RefKernel *kernel, const GArray *routes)
{
    FOR_EACH_VALUE (const RefRoute, route, routes) {
        install(kernel, route);
    }
    remove_unwanted(kernel);
}

static GHashTable *new_route_set(void)
{
    return g_hash_table_new_full(hash_key, keys_equal, g_free, NULL);
}

/* A failed dump keeps the old set, or its routes would never be removed. */
static bool read_back(RefKernel *kernel)
{
    kernel->source_is_local = ref_address_is_local(kernel->source);
    int cause = EINTR;
    for (int i = 0; i < DUMP_ATTEMPTS && cause == EINTR; i++) {
        g_autoptr(GHashTable) found = new_route_set();
        if (exchange(kernel, start_request(kernel, RTM_GETROUTE, NLM_F_DUMP, (struct rtmsg){0}),
                     found)) {
            g_hash_table_unref(kernel->routes);
            kernel->routes = g_steal_pointer(&found);
            return true;
        }
        cause = errno;
    }
    errno = cause;
    return false;
}

static bool open_socket(struct mnl_socket **netlink, int flags, unsigned groups)
{
    *netlink = mnl_socket_open2(NETLINK_ROUTE, SOCK_CLOEXEC | flags);
    return *netlink && mnl_socket_bind(*netlink, groups, MNL_SOCKET_AUTOPID) == 0;
}

/* The events of our own changes would fill the socket, and the kernel then makes us give up the
 * processor after each further route. */
static bool ignore_own_events(const RefKernel *kernel)
{
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct nlmsghdr, nlmsg_pid)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, ntohl(mnl_socket_get_portid(kernel->requests)), 0, 1),
        BPF_STMT(BPF_RET | BPF_K, 0),
        BPF_STMT(BPF_RET | BPF_K, UINT32_MAX),
    };
    return socket_attach_filter(ref_kernel_watch(kernel), code, COUNT_OF(code));
}

RefKernel *ref_kernel_open(const RefPort *ports, uint32_t source, GError **error)
{
    RefKernel *kernel = g_new(RefKernel, 1);
    *kernel = (RefKernel){.ports = ports,
                          .source = source,
                          .routes = new_route_set(),
                          .buffer = g_malloc0(BUFFER_SIZE)};
    /* Deleting a route that we never install shows now whether we may change the table. */
    const RouteKey unused = {UINT32_MAX, IPV4_HOST_BITS, UINT32_MAX};
    if (!open_socket(&kernel->requests, 0, 0) ||
        !open_socket(&kernel->events, SOCK_NONBLOCK,
                     RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV4_ROUTE) ||
        !ignore_own_events(kernel) || !delete_route(kernel, &unused) || !read_back(kernel)) {
        (void)fail_to(error, "CAP_NET_ADMIN", "change the route table");
        ref_kernel_close(kernel);
        return NULL;
    }
    remove_unwanted(kernel);
    return kernel;
}

void ref_kernel_close(RefKernel *kernel)
{
    remove_unwanted(kernel);
    g_clear_pointer(&kernel->requests, mnl_socket_close);
    g_clear_pointer(&kernel->events, mnl_socket_close);
    g_hash_table_unref(kernel->routes);
    g_free(kernel->buffer);
    g_free(kernel);
}

int ref_kernel_watch(const RefKernel *kernel)
{
    return mnl_socket_get_fd(kernel->events);
}

/* An interface or an address can take routes with it unannounced. Another protocol's route matters
 * only in the place of one that we want, which it may have taken or left. */
static bool is_disturbance(const RefKernel *kernel, const struct nlmsghdr *event)
{
    if (event->nlmsg_type != RTM_NEWROUTE && event->nlmsg_type != RTM_DELROUTE) {
        return true;
    }
    KernelRoute route;
    if (!parse_route(event, &route) || !g_hash_table_contains(kernel->routes, &route.key)) {
        return false;
    }
    if (route.installed && event->nlmsg_type == RTM_DELROUTE) {
        complain("route %s was deleted by something else", text_of(&route.key).text);
    }
    return true;
}

bool ref_kernel_disturbed(RefKernel *kernel)
{
    bool disturbed = false;
    for (unsigned i = 0; i < EVENTS_PER_TURN; i++) {
        int left = (int)recv(ref_kernel_watch(kernel), kernel->buffer, BUFFER_SIZE, 0);
        if (left < 0) {
            return disturbed || errno == ENOBUFS; /* events were lost */
        }
        for (const struct nlmsghdr *event = kernel->buffer; mnl_nlmsg_ok(event, left);
             event = mnl_nlmsg_next(event, &left)) {
            disturbed |= is_disturbance(kernel, event);
        }
    }
    return disturbed;
}

void ref_kernel_refresh(RefKernel *kernel)
{
    if (!read_back(kernel)) {
        complain("cannot read the route table: %s", g_strerror(errno));
    }
}
