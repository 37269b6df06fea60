#include "analyzer/capture/frame.h"

const char *link_type_name(uint32_t link_type)
{
    switch (link_type) {
    case LINK_BSD_LOOPBACK:
    case LINK_OPENBSD_LOOPBACK:
        return "loopback";
    case LINK_ETHERNET:
        return "ethernet";
    case LINK_AX25:
        return "ax25";
    case LINK_RAW_IP:
    case LINK_IPV4:
        return "ip";
    case LINK_COOKED_V1:
    case LINK_COOKED_V2:
        return "any";
    case LINK_KISS:
        return "kiss";
    default:
        return NULL;
    }
}
