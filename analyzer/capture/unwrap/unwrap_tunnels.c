/* The unwrapper's tunnels, in IP and in UDP. Each is a channel of its own. */
#include "analyzer/capture/unwrap/unwrap_layers.h"

#include "analyzer/base/table_limits.h"
#include "dissector/link/checksum.h"
#include "dissector/link/tunnels.h"

static bool enter_tunnel(Unwrapper *unwrapper, const char *kind, const Ends *ends)
{
    Packet *packet = &unwrapper->packet;
    if (++unwrapper->tunnel_depth > LIMIT_TUNNEL_DEPTH) {
        unwrap_emit_broken(unwrapper, "too many tunnels inside one another");
        return false;
    }
    unwrap_enter(unwrapper, channel_of_tunnel(unwrapper->channels, packet->channel, kind,
                                              ends->source, ends->destination));
    return true;
}

/* `bytes` ends with an FCS, unless the capture has cut that off. */
static void unwrap_tunnelled_ax25(Unwrapper *unwrapper, const char *kind, const Ends *ends,
                                  Bytes bytes)
{
    if (enter_tunnel(unwrapper, kind, ends)) {
        const bool whole = !unwrapper->cut;
        unwrapper->packet.had_fcs = whole;
        unwrap_ax25(unwrapper, bytes_without_last(bytes, whole ? FCS_SIZE : 0));
    }
}

/* Anything else, such as linbpq's keep-alive, is no AXIP. */
static bool unwrap_axip(Unwrapper *unwrapper, const Ends *ends, Bytes bytes)
{
    if (unwrapper->cut || checksum_fcs_holds(bytes)) {
        unwrap_tunnelled_ax25(unwrapper, "axip", ends, bytes);
    } else if (ax25_is_plausible(bytes)) {
        unwrap_emit_broken(unwrapper, "AXIP with a wrong FCS");
    } else {
        return false;
    }
    return true;
}

static bool unwrap_gre(Unwrapper *unwrapper, const Ends *ends, Bytes bytes)
{
    Bytes inner;
    const GreContent content = gre_parse(bytes, &inner);
    if (content != GRE_OTHER && enter_tunnel(unwrapper, "gre", ends)) {
        (content == GRE_IP ? unwrap_raw_ip : unwrap_ethernet)(unwrapper, inner);
    }
    return content != GRE_OTHER;
}

bool unwrap_ip_tunnel(Unwrapper *unwrapper, const Ends *ends, uint8_t protocol, Bytes payload)
{
    switch (protocol) {
    case IP_PROTOCOL_AXIP:
        return unwrap_axip(unwrapper, ends, payload);
    case IP_PROTOCOL_GRE:
        return unwrap_gre(unwrapper, ends, payload);
    case IP_PROTOCOL_IPIP:
    case IP_PROTOCOL_OLD_IPIP:
        if (enter_tunnel(unwrapper, "ipip", ends)) {
            unwrap_ipv4(unwrapper, payload);
        }
        return true;
    default:
        return false;
    }
}

/* AXUDP has no fixed port, so its FCS identifies it. */
static bool unwrap_axudp(Unwrapper *unwrapper, const Ends *ends, Bytes payload)
{
    const Bytes bytes = axudp_without_header(payload);
    Ax25Frame frame;
    const bool is_axudp = unwrapper->cut
                              ? ax25_is_plausible(bytes)
                              : ax25_parse_addresses(bytes, &frame) && checksum_fcs_holds(payload);
    if (is_axudp) {
        unwrap_tunnelled_ax25(unwrapper, "axudp", ends, bytes);
    }
    return is_axudp;
}

static bool has_kiss_frame(Bytes payload)
{
    KissDeframer deframer = {0};
    for (Bytes frame; kiss_deframe(&deframer, &payload, &frame);) {
        if (kiss_is_plausible(frame)) {
            return true;
        }
    }
    return false;
}

/* A datagram holds whole frames, and may hold several. */
static bool unwrap_kiss_datagram(Unwrapper *unwrapper, const Ends *ends, Bytes payload)
{
    if (payload.length == 0 || payload.data[0] != KISS_FEND || !has_kiss_frame(payload)) {
        return false;
    }
    if (enter_tunnel(unwrapper, "kissudp", ends)) {
        Channel *tunnel = unwrapper->packet.channel;
        KissDeframer deframer = {0};
        for (Bytes frame; kiss_deframe(&deframer, &payload, &frame);) {
            unwrapper->cut = false;
            unwrap_enter(unwrapper, tunnel);
            unwrap_kiss(unwrapper, frame);
        }
    }
    return true;
}

static bool unwrap_tzsp(Unwrapper *unwrapper, const Ends *ends, Bytes payload)
{
    Bytes frame;
    const bool is_tzsp =
        tzsp_parse(payload, &frame) &&
        (ends->destination.port == TZSP_PORT || kiss_content(frame) == KISS_HOLDS_ETHERNET);
    if (is_tzsp && enter_tunnel(unwrapper, "tzsp", ends)) {
        unwrap_ethernet(unwrapper, frame);
    }
    return is_tzsp;
}

bool unwrap_udp_tunnel(Unwrapper *unwrapper, const Ends *ends, Bytes payload)
{
    return unwrap_axudp(unwrapper, ends, payload) ||
           unwrap_kiss_datagram(unwrapper, ends, payload) || unwrap_tzsp(unwrapper, ends, payload);
}
