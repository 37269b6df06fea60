/* Builds capture files, and reads them back through the merge. */
#pragma once

#include "analyzer/capture/files/merge.h"
#include "dissector/tests/wire.h"

enum {
    READING_FRAMES = 128
};

typedef struct {
    Frame frames[READING_FRAMES];
    size_t count;
    char error[512];
    char warning[512];
    uint64_t noise_octets;
} Reading;

/* The result, with the frames' interfaces, is valid until the next reading. */
const Reading *read_paths(const char *const *paths);
const Reading *read_contents(const Bytes *files, size_t count);
const Reading *read_content(Bytes file);

/* Checks that a file cut at any length from `header_size` on gives the frames before the cut, and
 * a warning unless the cut is at one of `ends`, where frames end. */
void check_every_cut(Bytes file, size_t header_size, const size_t *ends, size_t count);

static inline bool holds(Bytes file, Bytes part)
{
    return memmem(file.data, file.length, part.data, part.length) != NULL;
}

Bytes gzipped(Bytes bytes);

/* The byte order of the records and blocks that are built from now on. */
void containers_set_big_endian(bool big_endian);

Bytes classic_header(uint32_t link_type, bool nanoseconds);
Bytes classic_record(uint32_t seconds, uint32_t fraction, Bytes bytes, size_t original_length);

Bytes ng_block(uint32_t type, Bytes body);
Bytes ng_section(void);
Bytes ng_option(uint16_t code, Bytes value);
Bytes ng_interface(uint16_t link_type, uint32_t snap_length, Bytes options);
Bytes ng_packet(uint32_t interface, uint64_t ticks, Bytes bytes);

/* Joins any number of Bytes. */
#define JOINED(...)                                                                                \
    join_all((const Bytes[]){__VA_ARGS__}, sizeof((const Bytes[]){__VA_ARGS__}) / sizeof(Bytes))
Bytes join_all(const Bytes *parts, size_t count);
