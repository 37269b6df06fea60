/* Builds one little-endian pcapng block at a time. */
#pragma once

#include "analyzer/base/common.h"
#include "analyzer/capture/files/pcapng.h"

typedef struct {
    GByteArray *octets;
    bool has_options;
} BlockEncoder;

/* Where the numbers are in a value, side by side: these depend on the byte order. */
typedef struct {
    uint8_t offset;
    uint8_t size;
    uint8_t count;
} NumberFields;

void block_start(BlockEncoder *block, uint32_t type);

/* The whole block, until the next is started. */
Bytes block_finish(BlockEncoder *block);

void block_put_number(BlockEncoder *block, size_t size, uint64_t number);
void block_put_time(BlockEncoder *block, Time time);
void block_put_padded(BlockEncoder *block, Bytes bytes, NumberFields to_swap);

void block_start_option(BlockEncoder *block, uint16_t code, size_t length);
void block_put_number_option(BlockEncoder *block, uint16_t code, size_t size, uint64_t number);
void block_put_text_option(BlockEncoder *block, uint16_t code, const char *text);
void block_copy_option(BlockEncoder *block, uint32_t block_type, PcapngOption option,
                       bool big_endian);
