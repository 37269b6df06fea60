#include "conformance/router/tests/netns.h"

#define TIMERS "timers: {hello: 0.3, update: 1, suspect: 1, ping: 0.2, hold: 0.3}\n"

/* A line of "DESTINATION GATEWAY" for each of the router's routes. */
#define ROUTES "ip route show proto 73 | cut -d ' ' -f 1,3"

#define SETTINGS                                                                                   \
    "cd /proc/sys/net/ipv4/conf; cat all/forwarding lo/forwarding wire/forwarding "                \
    "all/send_redirects wire/send_redirects | tr -d '\\n'"

enum {
    ROUTERS = 4
};

/* A diamond. Router N is 44.128.0.N, and 44.128.AB.N on the link between A and B. */
static const struct {
    unsigned a, b, cost;
} links[] = {{1, 2, 2}, {2, 4, 2}, {1, 3, 3}, {3, 4, 5}};

typedef struct {
    Netns *namespaces[ROUTERS + 1];
    Recording recordings[COUNT_OF(links)];
} Diamond;

static void start_router(Netns *netns, unsigned number)
{
    g_autoptr(GString) config = g_string_new("format: 1\n" TIMERS);
    g_string_append_printf(config, "address: 44.128.0.%u\nversion: %u\n", number, 21 + number % 2);
    g_string_append_printf(config, "groups: [{prefix: 44.129.%u.0/24}]\ninterfaces:\n", number);
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        if (links[i].a == number || links[i].b == number) {
            g_string_append_printf(config, "  - {name: link%u%u, cost: %u, mtu: 100}\n", links[i].a,
                                   links[i].b, links[i].cost);
        }
    }
    (void)netns_run(netns, "ip address add 44.128.0.%u/32 dev lo", number);
    (void)netns_run(netns, "ip address add 44.129.%u.1/32 dev lo", number);
    netns_start(netns, config->str);
}

static void build(Diamond *diamond)
{
    for (unsigned n = 1; n <= ROUTERS; n++) {
        diamond->namespaces[n] = netns_new();
    }
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        const unsigned a = links[i].a;
        const unsigned b = links[i].b;
        g_autofree char *name = g_strdup_printf("link%u%u", a, b);
        g_autofree char *near = g_strdup_printf("44.128.%u%u.%u/24", a, b, a);
        g_autofree char *far = g_strdup_printf("44.128.%u%u.%u/24", a, b, b);
        netns_join(diamond->namespaces[a], diamond->namespaces[b], name, near, far);
        diamond->recordings[i] = recording_start(diamond->namespaces[b], name);
    }
    for (unsigned n = 1; n <= ROUTERS; n++) {
        start_router(diamond->namespaces[n], n);
    }
}

/* In the form of ROUTES. `hops` has the next router towards each of the four, or 0 for itself. */
static char *table_with(unsigned number, const char *hops)
{
    GString *table = g_string_new("");
    for (unsigned i = 0; i < 2 * ROUTERS; i++) {
        const unsigned target = i % ROUTERS + 1;
        const unsigned hop = (unsigned)(hops[target - 1] - '0');
        if (hop != 0) {
            g_string_append_printf(table, i < ROUTERS ? "44.128.0.%u" : "44.129.%u.0/24", target);
            g_string_append_printf(table, " 44.128.%u%u.%u\n", MIN(number, hop), MAX(number, hop),
                                   hop);
        }
    }
    return g_string_free(table, false);
}

static void await_tables(const Diamond *diamond, const char *const hops[ROUTERS])
{
    for (unsigned n = 1; n <= ROUTERS; n++) {
        g_autofree char *table = table_with(n, hops[n - 1]);
        netns_await(diamond->namespaces[n], ROUTES, table);
    }
}

/* The analyzer names a next hop by its router address, and the kernel by its address on the link.
 */
static char *predicted_table(const json_t *document, unsigned number)
{
    g_autofree char *address = g_strdup_printf("44.128.0.%u", number);
    const json_t *router = find_by(json_object_get(document, "routers"), "address", address);
    const json_t *routes = json_object_get(router, "routes");
    GString *table = g_string_new("");
    for (size_t i = 0; i < json_array_size(routes); i++) {
        const char *prefix = text_at(json_array_get(routes, i), "prefix");
        const char *next_hop = text_at(json_array_get(routes, i), "next_hop");
        if (*next_hop) {
            const unsigned hop = (unsigned)(next_hop[strlen(next_hop) - 1] - '0');
            const size_t length = strlen(prefix) - (g_str_has_suffix(prefix, "/32") ? 3 : 0);
            g_string_append_printf(table, "%.*s 44.128.%u%u.%u\n", (int)length, prefix,
                                   MIN(number, hop), MAX(number, hop), hop);
        }
    }
    return g_string_free(table, false);
}

/* Returns the paths of what has been recorded so far, each after a space. */
static char *save_recordings(const Diamond *diamond)
{
    GString *paths = g_string_new("");
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        g_autofree char *path = recording_save(&diamond->recordings[i]);
        g_string_append_printf(paths, " %s", path);
    }
    return g_string_free(paths, false);
}

/* Returns "" if the analyzer predicts each kernel's table and finds no error, or else what is
 * amiss. */
static char *disagreement(const Diamond *diamond)
{
    g_autofree char *paths = save_recordings(diamond);
    json_auto_t *document = run_json("rspfscope routes --json%s", paths);
    for (unsigned n = 1; n <= ROUTERS; n++) {
        g_autofree char *predicted = predicted_table(document, n);
        const char *real = netns_run(diamond->namespaces[n], ROUTES);
        if (!g_str_equal(real, predicted)) {
            return g_strdup_printf("router %u has\n%sinstead of\n%s", n, real, predicted);
        }
    }
    /* With these timers, a router that waits a second for the processor is a real black hole. */
    g_autoptr(Run) audit = run("rspfscope audit --ignore black-hole%s", paths);
    return g_strdup(audit->status == 0 ? "" : audit->out);
}

/* A router stops using a lost link a hold time before the air shows it. */
static void await_prediction(const Diamond *diamond)
{
    const gint64 deadline = g_get_monotonic_time() + PATIENCE_SECONDS * G_TIME_SPAN_SECOND;
    g_autofree char *problem = disagreement(diamond);
    while (*problem && g_get_monotonic_time() < deadline) {
        g_usleep(POLL_MICROSECONDS);
        g_free(problem);
        problem = disagreement(diamond);
    }
    CHECK_TEXT(problem, "");
}

/* The answer's TTL shows that one router lay between. */
static void check_ping(const Diamond *diamond)
{
    CHECK_CONTAINS(netns_run(diamond->namespaces[1], "ping -n -c 1 -w 10 44.129.4.1"), "ttl=63");
}

TEST(four_routers_carry_a_ping_and_reroute_as_the_analyzer_predicts)
{
    static const char *const whole[] = {"0232", "1014", "1104", "2230"};
    static const char *const cut[] = {"0233", "1011", "1104", "3330"};
    Diamond diamond;
    build(&diamond);
    await_tables(&diamond, whole);
    check_ping(&diamond);
    await_prediction(&diamond);

    (void)netns_run(diamond.namespaces[2], "ip link set link24 down");
    await_tables(&diamond, cut);
    check_ping(&diamond);
    await_prediction(&diamond);

    (void)netns_run(diamond.namespaces[2], "ip link set link24 up");
    await_tables(&diamond, whole);
    check_ping(&diamond);

    for (size_t i = 0; i < COUNT_OF(links); i++) {
        recording_end(&diamond.recordings[i]);
    }
    for (unsigned n = 1; n <= ROUTERS; n++) {
        CHECK_NUMBER(netns_stop(diamond.namespaces[n]), 0);
        CHECK_TEXT(netns_run(diamond.namespaces[n], ROUTES), "");
        netns_free(diamond.namespaces[n]);
    }
}

#define WIRE "format: 1\ninterfaces: [{name: wire}]\n"

TEST(the_host_is_left_as_it_was_found)
{
    g_autoptr(Netns) netns = netns_new();
    g_autoptr(Netns) other = netns_new();
    netns_join(netns, other, "wire", "44.128.0.1/24", "44.128.0.2/24");
    (void)netns_run(netns, "cd /proc/sys/net/ipv4/conf; echo 0 > all/forwarding;"
                           "echo 1 | tee lo/forwarding all/send_redirects wire/send_redirects;"
                           "ip route add 44.9.1.0/24 via 44.128.0.9 metric 73;"
                           "ip route add 44.9.2.0/24 via 44.128.0.9");
    g_autofree char *before = g_strdup(netns_run(netns, "ip route | cut -d ' ' -f 1-5"));
    (void)netns_run(netns, "ip route add 44.9.3.0/24 via 44.128.0.9 proto 73 metric 5");
    netns_start(netns, WIRE "manual_routes: [{prefix: 44.9.1.0/24, via: 44.128.0.2},"
                            "                {prefix: 44.9.2.0/24, via: 44.128.0.2}]");
    netns_await(netns, ROUTES, "44.9.2.0/24 44.128.0.2\n");
    CHECK_TEXT(netns_run(netns, SETTINGS), "11100");
    CHECK_NUMBER(netns_stop(netns), 0);
    CHECK_TEXT(netns_run(netns, "ip route | cut -d ' ' -f 1-5"), before);
    CHECK_TEXT(netns_run(netns, SETTINGS), "01011");
}

TEST(routes_return_with_their_interface)
{
    g_autoptr(Netns) netns = netns_new();
    g_autoptr(Netns) node = netns_new();
    netns_join(netns, node, "wire", "44.128.0.1/24", "44.128.0.2/24");
    netns_start(netns, WIRE "manual_routes: [{prefix: 44.9.0.0/16, via: 44.128.0.9}]");
    netns_await(netns, ROUTES, "44.9.0.0/16 44.128.0.9\n");
    (void)netns_run(netns, "ip link set wire down; ip link set wire up");
    netns_await(netns, ROUTES, "44.9.0.0/16 44.128.0.9\n");
    (void)netns_run(netns, "ip link delete wire");
    netns_join(netns, node, "wire", "44.128.0.1/24", "44.128.0.2/24");
    netns_await(netns, ROUTES, "44.9.0.0/16 44.128.0.9\n");
    CHECK_TEXT(netns_run(netns, SETTINGS), "11100");
    (void)netns_run(node, "ping -n -c 1 -w 10 44.128.0.1");
    netns_await(netns, ROUTES, "44.9.0.0/16 44.128.0.9\n44.128.0.2 44.128.0.2\n");
}

TEST(a_route_that_something_else_deletes_or_alters_is_put_back)
{
    static const char *const mishaps[] = {
        "ip route delete 44.9.0.0/16",
        "ip route flush proto 73",
        "ip route change 44.9.0.0/16 via 44.128.0.8 proto 73 metric 73",
        "ip route replace 44.9.0.0/16 via 44.128.0.8 metric 73; ip route delete 44.9.0.0/16",
    };
    g_autoptr(Netns) netns = netns_new();
    g_autoptr(Netns) other = netns_new();
    netns_join(netns, other, "wire", "44.128.0.1/24", "44.128.0.2/24");
    /* A late change of the interface's state would bring the route back too. */
    netns_await(netns, "ip -o link show wire | grep -c 'state UP' || true", "1\n");
    netns_start(netns, WIRE "manual_routes: [{prefix: 44.9.0.0/16, via: 44.128.0.9}]");
    netns_await(netns, ROUTES, "44.9.0.0/16 44.128.0.9\n");
    for (size_t i = 0; i < COUNT_OF(mishaps); i++) {
        test_context("%s", mishaps[i]);
        (void)netns_run(netns, "%s", mishaps[i]);
        netns_await(netns, ROUTES, "44.9.0.0/16 44.128.0.9\n");
    }
}

TEST(a_host_that_does_not_fit_is_explained)
{
    static const char *const cases[][3] = {
        {"name: absent", "", "cannot use the interface absent"},
        {"name: lo", "", "lo is not an Ethernet-like interface"},
        {"name: bare", "", "bare has no IPv4 address"},
        {"name: wire, mtu: 2000", "", "wire has an MTU of 1500"},
        {"name: wire", "setpriv --bounding-set -net_raw", "CAP_NET_RAW"},
        {"name: wire", "setpriv --bounding-set -net_admin", "CAP_NET_ADMIN"},
    };
    g_autoptr(Netns) netns = netns_new();
    (void)netns_run(netns, "ip link add wire type veth peer name bare;"
                           "ip address add 44.128.0.1/24 dev wire");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result =
            run("echo '{format: 1, interfaces: [{%s}]}' | timeout 20 %s rspfref /dev/stdin",
                cases[i][0], cases[i][1]);
        CHECK_NUMBER(result->status, 2);
        CHECK_CONTAINS(result->err, cases[i][2]);
    }
}
