#include "conformance/router/host/port.h"

#include <arpa/inet.h>
#include <linux/filter.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>

#include "analyzer/base/program.h"
#include "conformance/posix/system.h"

enum {
    VLAN_ID_MASK = 0x0FFF,
    BUFFER_OCTETS = 4 * 1024 * 1024 /* an envelope comes as a burst of up to 255 frames */
};

/* A packet socket gets the frames of every VLAN on its interface, mostly with the tag taken off and
 * noted beside the frame. They belong to another link. VLAN 0 only gives a priority. */
static bool ignore_other_vlans(int port_socket)
{
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, (uint32_t)(SKF_AD_OFF + SKF_AD_PROTOCOL)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, ETH_P_8021Q, 6, 0),  /* a tag in the frame: drop */
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, ETH_P_8021AD, 5, 0), /* likewise */
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, (uint32_t)(SKF_AD_OFF + SKF_AD_VLAN_TAG_PRESENT)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, 0, 2, 0), /* no tag: keep */
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, (uint32_t)(SKF_AD_OFF + SKF_AD_VLAN_TAG)),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, VLAN_ID_MASK, 1, 0), /* not VLAN 0: drop */
        BPF_STMT(BPF_RET | BPF_K, UINT32_MAX),
        BPF_STMT(BPF_RET | BPF_K, 0),
    };
    return socket_attach_filter(port_socket, steps, COUNT_OF(steps));
}

bool ref_port_open(RefPort *port, const char *name, bool promiscuous, GError **error)
{
    *port = (RefPort){.name = name, .index = if_nametoindex(name), .promiscuous = promiscuous};
    /* Protocol 0 until it is bound, or it would queue the frames of other interfaces. */
    port->socket = socket(AF_PACKET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (port->socket < 0 || port->index == 0 || !ignore_other_vlans(port->socket) ||
        !packet_socket_bind(port->socket, port->index, port->promiscuous)) {
        return fail_to(error, "CAP_NET_RAW", "open a packet socket on %s", name);
    }
    const int size = BUFFER_OCTETS; /* the kernel grants what its limits allow */
    (void)setsockopt(port->socket, SOL_SOCKET, SO_RCVBUF, &size, sizeof size);
    (void)setsockopt(port->socket, SOL_SOCKET, SO_SNDBUF, &size, sizeof size);
    return true;
}

bool ref_port_reattach(RefPort *port)
{
    const unsigned index = if_nametoindex(port->name);
    if (index == port->index) {
        return false;
    }
    port->index = index;
    if (index != 0 && !packet_socket_bind(port->socket, port->index, port->promiscuous)) {
        port->index = 0;
    }
    complain("the interface %s %s", port->name, port->index != 0 ? "is back" : "has gone");
    return port->index != 0;
}

static RefFrameKind kind_of(unsigned char packet_type)
{
    switch (packet_type) {
    case PACKET_HOST:
        return REF_FRAME_TO_US;
    case PACKET_BROADCAST:
    case PACKET_MULTICAST:
        return REF_FRAME_TO_ALL;
    case PACKET_OUTGOING:
        return REF_FRAME_OUTGOING;
    default:
        return REF_FRAME_TO_OTHER;
    }
}

/* An interface that goes down raises one error, and reading it clears it. */
bool ref_port_receive(RefPort *port, uint8_t *buffer, size_t size, RefFrame *frame)
{
    struct sockaddr_ll from = {0};
    socklen_t from_size = sizeof from;
    const ssize_t length =
        recvfrom(port->socket, buffer, size, 0, (struct sockaddr *)&from, &from_size);
    if (length < 0) {
        return false;
    }
    frame->kind = kind_of(from.sll_pkttype);
    frame->type = ntohs(from.sll_protocol);
    frame->payload = (Bytes){buffer, (size_t)length};
    memcpy(frame->source.octets, from.sll_addr, MAC_SIZE);
    return true;
}

bool ref_port_send(RefPort *port, const Mac *to, Bytes datagram)
{
    static const Mac everyone = {{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}};
    struct sockaddr_ll address = {.sll_family = AF_PACKET,
                                  .sll_protocol = htons(ETH_P_IP),
                                  .sll_ifindex = (int)port->index,
                                  .sll_halen = MAC_SIZE};
    memcpy(address.sll_addr, (to ? to : &everyone)->octets, MAC_SIZE);
    const bool sent = sendto(port->socket, datagram.data, datagram.length, 0,
                             (const struct sockaddr *)&address, sizeof address) >= 0;
    if (!sent && !port->failing) {
        complain("cannot send on %s: %s", port->name, g_strerror(errno));
    }
    port->failing = !sent;
    return sent;
}

int ref_claim_protocol(GError **error)
{
    struct sock_filter drop_all = BPF_STMT(BPF_RET | BPF_K, 0);
    int protocol_socket = socket(AF_INET, SOCK_RAW | SOCK_CLOEXEC, IP_PROTOCOL_RSPF);
    if (protocol_socket < 0 || !socket_attach_filter(protocol_socket, &drop_all, 1)) {
        (void)fail_to(error, "CAP_NET_RAW", "open a raw socket for protocol 73");
        close_descriptor(&protocol_socket);
    }
    return protocol_socket;
}
