#include "analyzer/capture/files/text/link_guess.h"

#include "dissector/link/arp.h"
#include "dissector/link/ax25.h"
#include "dissector/link/ethernet.h"
#include "dissector/link/kiss.h"
#include "dissector/link/transport.h"

/* A host's own datagrams may be dumped before its network card has filled in their checksums. */
static bool is_ip(Bytes bytes)
{
    Ipv4 ipv4;
    Ipv6 ipv6;
    return ipv4_is_plausible(bytes) ||
           (ipv4_parse(bytes, &ipv4) == IPV4_PARSED && !ipv4.bad_checksum && ipv4.missing == 0) ||
           (ipv6_parse(bytes, &ipv6) && ipv6.missing == 0 &&
            ipv6.payload.data + ipv6.payload.length == bytes.data + bytes.length);
}

static bool is_bpq(Bytes bytes, Bytes *ax25)
{
    return bpq_parse(bytes, ax25) && ax25_is_plausible(*ax25);
}

static bool has_known_payload(const Ethernet *header)
{
    Bytes payload = header->payload;
    switch (header->type) {
    case ETHERTYPE_IPV4:
    case ETHERTYPE_IPV6:
        return is_ip(payload);
    case ETHERTYPE_ARP:
        return arp_is_for_ethernet(payload);
    case ETHERTYPE_BPQ:
        return is_bpq(header->payload, &payload);
    default:
        return header->type == ETHERTYPE_LINUX_AX25 && header->hardware == HARDWARE_AX25;
    }
}

LinkType link_type_guess(Bytes *frame)
{
    static const struct {
        bool (*parse)(Bytes bytes, Ethernet *header);
        LinkType type;
    } headers[] = {{cooked_v2_parse, LINK_COOKED_V2},
                   {cooked_v1_parse, LINK_COOKED_V1},
                   {ethernet_parse, LINK_ETHERNET}};
    if (ax25_is_plausible(*frame)) {
        return LINK_AX25;
    }
    if (kiss_is_plausible(*frame)) {
        return LINK_KISS;
    }
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        Ethernet header;
        if (headers[i].parse(*frame, &header) && has_known_payload(&header)) {
            return headers[i].type;
        }
    }
    Bytes ax25;
    if (is_bpq(*frame, &ax25)) { /* tcpdump -x leaves out the Ethernet header alone */
        *frame = ax25;
        return LINK_AX25;
    }
    return is_ip(*frame) ? LINK_RAW_IP : LINK_UNKNOWN;
}
