#include "analyzer/capture/frame.h"

const char *link_type_name(uint32_t link_type)
{
    static const char *const names[] = {
        [LINK_BSD_LOOPBACK] = "loopback",
        [LINK_OPENBSD_LOOPBACK] = "loopback",
        [LINK_ETHERNET] = "ethernet",
        [LINK_AX25] = "ax25",
        [LINK_RAW_IP] = "ip",
        [LINK_IPV4] = "ip",
        [LINK_IPV6] = "ip",
        [LINK_NFLOG] = "nflog",
        [LINK_COOKED_V1] = "any",
        [LINK_COOKED_V2] = "any",
        [LINK_KISS] = "kiss",
    };
    return link_type < COUNT_OF(names) ? names[link_type] : NULL;
}
