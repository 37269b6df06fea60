/* Which frames of a real interface reach the router. */
#include <linux/if_packet.h>
#include <net/if.h>
#include <poll.h>
#include <sched.h>
#include <unistd.h>

#include "conformance/router/host/port.h"
#include "conformance/router/tests/netns.h"
#include "dissector/tests/wire.h"

/* What follows the link addresses. Each frame is known by the last octet of its source. */
static const struct {
    char mark;
    const char *types;
} frames[] = {
    {'a', "88b5"},                     /* untagged */
    {'b', "8100 0005 88b5"},           /* VLAN 5 */
    {'c', "8100 a000 88b5"},           /* only a priority */
    {'d', "88a8 0005 88b5"},           /* a service tag */
    {'e', "8100 0000 8100 0005 88b5"}, /* VLAN 5 behind a priority */
    {'f', "8100 a800 88b5"},           /* VLAN 2048, with a priority */
    {'z', "88b5"},
};

/* Frames keep their order only if one processor handles them all. */
static void stay_on_this_processor(void)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
}

static void send_frames(const char *interface)
{
    const int raw = socket(AF_PACKET, SOCK_RAW | SOCK_CLOEXEC, 0);
    const struct sockaddr_ll to = {.sll_family = AF_PACKET,
                                   .sll_ifindex = (int)if_nametoindex(interface)};
    REQUIRE(raw >= 0);
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        g_autofree char *text = g_strdup_printf("ffffffffffff 0200000000%02x %s 0000 0000",
                                                (unsigned)frames[i].mark, frames[i].types);
        const Bytes frame = hex(text);
        CHECK(sendto(raw, frame.data, frame.length, 0, (const void *)&to, sizeof to) > 0);
    }
    close(raw);
}

/* The marks of those that the port on "wire" sees, when they are sent from this interface. */
static char *marks_seen(const char *sender)
{
    g_autoptr(Netns) netns = netns_new();
    (void)netns_run(netns, "ip link add wire address 02:00:00:00:01:00 type veth peer name far "
                           "address 02:00:00:00:02:00; ip link set far up; ip link set wire up");
    netns_await(netns, "ip -o link | grep -c 'state UP' || true", "2\n");
    RefPort port;
    REQUIRE(ref_port_open(&port, "wire", false, NULL));
    stay_on_this_processor();
    send_frames(sender);
    GString *marks = g_string_new("");
    struct pollfd watched = {port.socket, POLLIN, 0};
    while (!strchr(marks->str, 'z') && poll(&watched, 1, PATIENCE_SECONDS * 1000) > 0) {
        uint8_t buffer[256];
        RefFrame frame;
        /* The interfaces' own frames, of IPv6, have 0 there. */
        if (ref_port_receive(&port, buffer, sizeof buffer, &frame) && frame.source.octets[5] != 0) {
            g_string_append_c(marks, (char)frame.source.octets[5]);
        }
    }
    close(port.socket);
    return g_string_free(marks, false);
}

TEST(frames_of_another_vlan_are_not_received)
{
    g_autofree char *marks = marks_seen("far");
    CHECK_TEXT(marks, "acz");
}

TEST(frames_that_the_host_sends_on_another_vlan_are_not_counted)
{
    g_autofree char *marks = marks_seen("wire");
    CHECK_TEXT(marks, "az");
}
