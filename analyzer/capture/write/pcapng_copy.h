/* Copies the blocks that are no frames into our own section, which is little-endian and timed in
 * nanoseconds. */
#pragma once

#include "analyzer/capture/files/pcapng_blocks.h"
#include "analyzer/capture/write/pcapng_encoder.h"

/* Adds the options of these sections' headers to the one being built. Returns true if they name the
 * application. */
bool copy_section_options(BlockEncoder *block, const GPtrArray *sections);

/* Starts and fills a block of names, secrets, statistics or an unknown type. `interface` is the new
 * index for statistics. Returns false for a big-endian one whose layout we do not know. */
bool copy_other_block(BlockEncoder *block, const PcapngBlock *original, uint32_t interface);
