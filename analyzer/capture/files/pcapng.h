/* The numbers of the pcapng format, and what its reader and writer share. */
#pragma once

#include "dissector/bytes.h"

/* A packet that can hold a comment must hold a time too. This comment on its interface says that
 * the time means nothing. */
#define PCAPNG_UNTIMED_COMMENT "The frames of this interface were recorded without timestamps."

/* The same for frames that were put together from the lines of a text log. */
#define PCAPNG_REBUILT_COMMENT                                                                     \
    "The frames of this interface were rebuilt from text. Their checksums, IP ids and data are "   \
    "not those that were sent."

enum {
    PCAPNG_SECTION = 0x0A0D0D0A,
    PCAPNG_INTERFACE = 1,
    PCAPNG_OBSOLETE_PACKET = 2,
    PCAPNG_SIMPLE_PACKET = 3,
    PCAPNG_NAMES = 4,
    PCAPNG_STATISTICS = 5,
    PCAPNG_PACKET = 6,
    PCAPNG_JOURNAL = 9,
    PCAPNG_SECRETS = 10,
    PCAPNG_CUSTOM = 0x00000BAD,
    PCAPNG_CUSTOM_NO_COPY = 0x40000BAD,

    PCAPNG_BYTE_ORDER_MAGIC = 0x1A2B3C4D,
    PCAPNG_BLOCK_OVERHEAD = 12,
    PCAPNG_ENTERPRISE_NUMBER_SIZE = 4,
    PCAPNG_NAME_SIZE = 64 + 1, /* longer names of interfaces are cut */

    PCAPNG_OPTION_END = 0,
    PCAPNG_OPTION_COMMENT = 1,
    PCAPNG_OPTION_CUSTOM_TEXT = 2988,
    PCAPNG_OPTION_CUSTOM_OCTETS = 2989,
    PCAPNG_OPTION_CUSTOM_TEXT_NO_COPY = 19372,
    PCAPNG_OPTION_CUSTOM_OCTETS_NO_COPY = 19373,

    /* Of a section */
    PCAPNG_OPTION_APPLICATION = 4,

    /* Of an interface */
    PCAPNG_OPTION_NAME = 2,
    PCAPNG_OPTION_SPEED = 8,
    PCAPNG_OPTION_RESOLUTION = 9,
    PCAPNG_OPTION_TIME_ZONE = 10,
    PCAPNG_OPTION_OFFSET = 14,
    PCAPNG_OPTION_TRANSMIT_SPEED = 16,
    PCAPNG_OPTION_RECEIVE_SPEED = 17,

    /* Of statistics. Those between the last two are counts too. */
    PCAPNG_OPTION_START_TIME = 2,
    PCAPNG_OPTION_END_TIME = 3,
    PCAPNG_OPTION_RECEIVED = 4,
    PCAPNG_OPTION_DELIVERED = 8,

    /* Of a packet */
    PCAPNG_OPTION_FLAGS = 2,
    PCAPNG_DIRECTION_BITS = 0x03, /* among those flags */
    PCAPNG_OPTION_DROPS = 4,
    PCAPNG_OPTION_PACKET_ID = 5,
    PCAPNG_OPTION_QUEUE = 6,
    PCAPNG_OPTION_VERDICT = 7,
    PCAPNG_OPTION_THREAD = 8
};

typedef struct {
    uint16_t code;
    Bytes value;
} PcapngOption;

/* What a pcapng holds about a frame beyond the Frame itself. All zero for the other formats. */
typedef struct {
    bool big_endian;
    uint32_t interface_number; /* from 0, through all of the file's sections */
    Bytes interface_options;
    Bytes packet_options;
    uint16_t drops; /* an obsolete packet block has this as a field, not as an option */

    /* Only for a record that has a frame number but is no packet. */
    uint32_t record_type;
    Bytes record_body;
} PcapngDetails;

static inline size_t pcapng_padding(size_t length)
{
    return (4 - length % 4) % 4;
}

static inline uint16_t pcapng_read_16(Reader *reader, bool big_endian)
{
    return big_endian ? read_be16(reader) : read_le16(reader);
}

static inline uint32_t pcapng_read_32(Reader *reader, bool big_endian)
{
    return big_endian ? read_be32(reader) : read_le32(reader);
}

/* Returns false at the end of the options, or at one that is longer than what is left. */
static inline bool pcapng_next_option(Reader *options, bool big_endian, PcapngOption *option)
{
    option->code = pcapng_read_16(options, big_endian);
    const uint16_t length = pcapng_read_16(options, big_endian);
    option->value = read_bytes(options, length);
    read_skip(options, pcapng_padding(length));
    return !options->overrun && option->code != PCAPNG_OPTION_END;
}

static inline bool pcapng_is_comment(PcapngOption option, const char *text)
{
    return option.code == PCAPNG_OPTION_COMMENT && bytes_equal(option.value, bytes_of_string(text));
}
