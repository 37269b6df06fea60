/* A frame as it was captured. Files and live feeds share everything from here on. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/bytes.h"

/* The numbers that capture files use. */
typedef enum {
    LINK_BSD_LOOPBACK = 0,
    LINK_ETHERNET = 1,
    LINK_AX25 = 3,
    LINK_RAW_IP = 101,
    LINK_OPENBSD_LOOPBACK = 108,
    LINK_COOKED_V1 = 113,
    LINK_UNKNOWN = 147, /* for private use: a frame in a hex dump that we cannot make out */
    LINK_KISS = 202,
    LINK_IPV4 = 228,
    LINK_IPV6 = 229,
    LINK_NFLOG = 239,
    LINK_COOKED_V2 = 276
} LinkType;

typedef struct {
    uint32_t link_type;
    uint32_t index;   /* within its file */
    const char *name; /* NULL if the file gives none */

    /* Files that overlap in time show different interfaces, even if they look alike. These are
     * told apart by a number from 0. A file that starts after another ended continues it. */
    uint32_t instance;
    uint32_t id; /* unique in the run, from 0 */
} Interface;

/* As the station that made the capture saw it. The numbers are pcapng's. */
typedef enum {
    DIRECTION_UNKNOWN,
    DIRECTION_RECEIVED,
    DIRECTION_SENT
} Direction;

typedef struct Frame {
    uint32_t number; /* from 1, as in Wireshark */
    Time time;
    bool timed; /* a raw KISS log has no timestamps */
    const Interface *interface;
    Bytes bytes;
    uint32_t original_length;
    Direction direction;
    bool rebuilt; /* from decoded lines, so its checksums, IP id and data are made up */
} Frame;

/* Returns NULL for a link type that we do not read. */
const char *link_type_name(uint32_t link_type);

static inline bool frame_is_truncated(const Frame *frame)
{
    return frame->bytes.length < frame->original_length;
}
