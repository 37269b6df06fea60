#include "analyzer/capture/unwrap/traffic.h"

static const struct {
    const char *key;
    const char *label;
} names[TRAFFIC_COUNT] = {
    [TRAFFIC_ROUTING] = {"", ""},
    [TRAFFIC_BAD_ROUTING] = {"bad-", "bad "},
    [TRAFFIC_TRUNCATED] = {"truncated", "truncated"},
    [TRAFFIC_MALFORMED] = {"malformed", "malformed"},
    [TRAFFIC_DUPLICATE] = {"duplicate", "duplicate"},
    [TRAFFIC_PART] = {"part", "part of a longer datagram"},
    [TRAFFIC_ARP] = {"arp", "ARP"},
    [TRAFFIC_ICMP] = {"icmp", "ICMP"},
    [TRAFFIC_RIP] = {"rip", "RIP"},
    [TRAFFIC_OSPF] = {"ospf", "OSPF"},
    [TRAFFIC_RAP] = {"rap", "RAP"},
    [TRAFFIC_APRS] = {"aprs", "APRS"},
    [TRAFFIC_TEXT] = {"text", "AX.25 text"},
    [TRAFFIC_NETROM] = {"netrom", "NET/ROM"},
    [TRAFFIC_FLEXNET] = {"flexnet", "FlexNet"},
    [TRAFFIC_ROSE] = {"rose", "ROSE"},
    [TRAFFIC_COMPRESSED_TCP] = {"compressed-tcp", "Van Jacobson TCP"},
    [TRAFFIC_UNKNOWN_PID] = {"unknown-pid", "unknown AX.25 PID"},
    [TRAFFIC_LINK_CONTROL] = {"link-control", "AX.25 link control"},
    [TRAFFIC_KISS_PARAMETER] = {"kiss-parameter", "KISS parameter"},
    [TRAFFIC_KISS_NOISE] = {"kiss-noise", "KISS noise"},
    [TRAFFIC_NOT_AX25] = {"not-ax25", "not AX.25"},
    [TRAFFIC_TCP] = {"tcp", "TCP"},
    [TRAFFIC_UDP] = {"udp", "UDP"},
    [TRAFFIC_OTHER_IP] = {"other-ip", "other IP"},
    [TRAFFIC_IPV6] = {"ipv6", "IPv6"},
    [TRAFFIC_OTHER_ETHERNET] = {"other-ethernet", "other Ethernet type"},
    [TRAFFIC_OTHER_LINK] = {"other-link", "unsupported link type"},
};

static TrafficText joined(const char *first, const char *second)
{
    TrafficText result;
    g_strlcpy(result.text, first, sizeof result.text);
    g_strlcat(result.text, second, sizeof result.text);
    return result;
}

TrafficText traffic_key(Traffic traffic, const Protocol *protocol)
{
    return joined(names[traffic].key, traffic <= TRAFFIC_BAD_ROUTING ? protocol->key : "");
}

TrafficText traffic_label(Traffic traffic, const Protocol *protocol)
{
    return joined(names[traffic].label, traffic <= TRAFFIC_BAD_ROUTING ? protocol->name : "");
}
