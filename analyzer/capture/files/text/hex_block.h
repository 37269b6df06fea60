/* The rows of a hex dump, joined to the octets that they show. This reads the layouts of JNOS,
 * tcpdump, tshark, Dire Wolf, hexdump, od and xxd. */
#pragma once

#include "analyzer/base/common.h"

enum {
    HEX_OFFSET_SIZE = 17
};

typedef struct {
    char offset[HEX_OFFSET_SIZE]; /* as printed, in whichever radix; empty in a bare row */
    size_t word_size;             /* in octets */
    bool octal;
    GByteArray *octets;
} HexRow;

/* The rows from one offset 0 to the next. */
typedef struct {
    GByteArray *octets;
    size_t limit;
    bool has_gap; /* rows are missing after `octets`, or are beyond the limit */
    bool bare;    /* its rows have no offsets */
    bool of_file; /* bare, or with the long offsets of hexdump, od and xxd */

    HexRow row; /* the one that was read last */
    bool open;
    unsigned radixes; /* a bit for each that fits the offsets so far */
    size_t row_size;
    bool repeats; /* a row of * stands for copies of the one before */
} HexBlock;

typedef enum {
    HEX_NO_ROW,
    HEX_FIRST_ROW, /* take what the block holds, and then call hex_block_restart */
    HEX_NEXT_ROW,
    HEX_STRAY_ROW /* it follows a gap, or no first row */
} HexLine;

HexBlock hex_block_new(size_t limit);
void hex_block_clear(HexBlock *block);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HexBlock, hex_block_clear)

HexLine hex_block_add(HexBlock *block, const char *line);

/* Begins anew with the first row that was just read. */
void hex_block_restart(HexBlock *block);

/* Leaves it empty, so that only a first row can follow. */
void hex_block_close(HexBlock *block);

static inline Bytes hex_block_bytes(const HexBlock *block)
{
    return (Bytes){block->octets->data, block->octets->len};
}
