/* The kernel's answers, with the mishaps that netlink allows for written into them. */
#include <errno.h>
#include <libmnl/libmnl.h>
#include <linux/rtnetlink.h>
#include <net/if.h>

#include "conformance/router/host/kernel_routes.h"
#include "conformance/router/tests/netns.h"

#define COUNT_ROUTES "ip route show proto 73 | wc -l"

static unsigned interruptions;
static bool dumps_fail;

static void meddle(struct nlmsghdr *message)
{
    if (message->nlmsg_type == RTM_NEWROUTE && interruptions > 0) {
        interruptions--;
        message->nlmsg_flags |= NLM_F_DUMP_INTR;
    } else if (message->nlmsg_type == RTM_NEWROUTE && dumps_fail) {
        message->nlmsg_type = NLMSG_NOOP;
    } else if (message->nlmsg_type == NLMSG_DONE && dumps_fail) {
        *(int *)mnl_nlmsg_get_payload(message) = -ENOMEM;
    }
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): ours are spelled out */
ssize_t mnl_socket_recvfrom(const struct mnl_socket *netlink, void *buffer, size_t size)
{
    const ssize_t length = recv(mnl_socket_get_fd(netlink), buffer, size, 0);
    int left = (int)length;
    for (struct nlmsghdr *message = buffer; mnl_nlmsg_ok(message, left);
         message = mnl_nlmsg_next(message, &left)) {
        meddle(message);
    }
    return length;
}

static Netns *netns_with_wire(void)
{
    Netns *netns = netns_new();
    (void)netns_run(netns, "ip link add wire type veth peer name far; ip link set far up;"
                           "ip address add 44.128.0.1/24 dev wire; ip link set wire up");
    netns_enter(netns);
    interruptions = 0;
    dumps_fail = false;
    return netns;
}

/* So many routes that the dump is still under way when its first part is read. */
TEST(an_interrupted_dump_is_read_to_its_end_and_repeated)
{
    g_autoptr(Netns) netns = netns_with_wire();
    (void)netns_run(netns,
                    "for a in $(seq 20); do seq -f \"route add 44.9.$a.%%g dev wire proto 73\" "
                    "200; done | ip -batch -");
    CHECK_TEXT(netns_run(netns, COUNT_ROUTES), "4000\n");
    interruptions = 1;
    g_autoptr(GError) error = NULL;
    RefKernel *kernel = ref_kernel_open(NULL, 0, &error);
    CHECK_TEXT(error ? error->message : "", "");
    CHECK_TEXT(netns_run(netns, COUNT_ROUTES), "0\n");
    g_clear_pointer(&kernel, ref_kernel_close);
}

/* The kernel queues an event before it answers the request that caused it. */
TEST(only_changes_by_others_in_the_place_of_our_routes_disturb)
{
    static const struct {
        const char *change;
        bool disturbs;
    } cases[] = {
        {"add 44.8.0.0/16 via 44.128.0.8 metric 73", false},
        {"add 44.9.0.0/16 via 44.128.0.8 metric 5", false},
        {"add 44.9.0.0/16 via 44.128.0.8 metric 73 proto 73 table 9", false},
        {"replace 44.9.0.0/16 via 44.128.0.8 metric 73", true},
        {"delete 44.9.0.0/16 metric 73", true},
    };
    g_autoptr(Netns) netns = netns_new();
    (void)netns_run(netns, "ip address add 44.128.0.1/24 dev lo");
    netns_enter(netns);
    g_autoptr(GArray) routes = g_array_new(false, true, sizeof(RefRoute));
    const RefRoute route = {.prefix = {0x2C090000, 16}, .gateway = 0x2C810009};
    const RefPort port = {.name = "lo", .index = if_nametoindex("lo")};
    RefKernel *kernel = ref_kernel_open(&port, 0, NULL);
    REQUIRE(kernel);
    ref_kernel_install(kernel, g_array_append_val(routes, route));
    CHECK_TEXT(netns_run(netns, COUNT_ROUTES), "1\n");
    CHECK(!ref_kernel_disturbed(kernel));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i].change);
        (void)netns_run(netns, "ip route %s", cases[i].change);
        CHECK(ref_kernel_disturbed(kernel) == cases[i].disturbs);
    }
    ref_kernel_close(kernel);
}

TEST(a_dump_that_fails_is_not_taken_for_an_empty_table)
{
    g_autoptr(Netns) netns = netns_with_wire();
    const RefPort port = {.name = "wire", .index = if_nametoindex("wire")};
    RefKernel *kernel = ref_kernel_open(&port, 0, NULL);
    REQUIRE(kernel);
    const RefRoute route = {.prefix = {0x2C090000, 16}, .gateway = 0x2C800009};
    g_autoptr(GArray) routes = g_array_new(false, false, sizeof route);
    ref_kernel_install(kernel, g_array_append_val(routes, route));
    CHECK_TEXT(netns_run(netns, COUNT_ROUTES), "1\n");
    dumps_fail = true;
    ref_kernel_refresh(kernel);
    ref_kernel_close(kernel);
    CHECK_TEXT(netns_run(netns, COUNT_ROUTES), "0\n");

    g_autoptr(GError) error = NULL;
    CHECK(!ref_kernel_open(&port, 0, &error));
    CHECK_CONTAINS(error ? error->message : "", g_strerror(ENOMEM));
}
