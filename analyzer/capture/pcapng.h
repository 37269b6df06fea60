/* The numbers of the pcapng format. */
#pragma once

#include <stddef.h>

enum {
    PCAPNG_SECTION = 0x0A0D0D0A,
    PCAPNG_INTERFACE = 1,
    PCAPNG_OBSOLETE_PACKET = 2,
    PCAPNG_SIMPLE_PACKET = 3,
    PCAPNG_PACKET = 6,
    PCAPNG_JOURNAL = 9,
    PCAPNG_CUSTOM = 0x00000BAD,
    PCAPNG_CUSTOM_NO_COPY = 0x40000BAD,

    PCAPNG_BYTE_ORDER_MAGIC = 0x1A2B3C4D,
    PCAPNG_BLOCK_OVERHEAD = 12,

    PCAPNG_OPTION_END = 0,
    PCAPNG_OPTION_COMMENT = 1,
    PCAPNG_OPTION_NAME = 2,
    PCAPNG_OPTION_RESOLUTION = 9,
    PCAPNG_OPTION_OFFSET = 14
};

static inline size_t pcapng_padding(size_t length)
{
    return (4 - length % 4) % 4;
}
