/* What a pcapng holds beside its frames, for a copy that is to lose nothing. */
#pragma once

#include "analyzer/capture/files/capture_list.h"
#include "analyzer/capture/files/pcapng.h"

/* How an interface counts time. */
typedef struct {
    uint64_t ticks_per_second;
    uint64_t offset_seconds;
} PcapngClock;

Time pcapng_time(PcapngClock clock, uint64_t ticks);

typedef struct {
    uint32_t type;
    bool big_endian;
    GBytes *body;

    /* Of an interface's description or statistics */
    uint32_t interface_number; /* as in PcapngDetails */
    PcapngClock clock;
} PcapngBlock;

static inline Reader pcapng_block_reader(const PcapngBlock *block)
{
    gsize length = 0;
    const uint8_t *data = g_bytes_get_data(block->body, &length);
    return reader_on((Bytes){data, length});
}

/* An array of each PcapngBlock that has no frame number, in the file's order, as far as that can be
 * read. It is empty for a file of another format. */
GArray *pcapng_other_blocks(Capture *capture);
