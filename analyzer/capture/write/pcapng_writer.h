/* Writes frames as they come to a pcapng: one little-endian section, timed in nanoseconds. */
#pragma once

#include "analyzer/capture/files/pcapng_blocks.h"
#include "analyzer/capture/frame.h"
#include "analyzer/capture/write/destination.h"

typedef struct PcapngWriter PcapngWriter;

/* Writes the header. Packet comments in the frames' details that start with `stale_prefix` are left
 * out; it may be NULL. The writer borrows both, and the caller finishes the output. `sections` is
 * NULL, or has the PcapngBlock of each header whose comments and other options are to be kept. */
PcapngWriter *pcapng_writer_new(Destination *output, const char *stale_prefix,
                                const GPtrArray *sections, GError **error);

/* The same, but it appends to a buffer, and so cannot fail. */
PcapngWriter *pcapng_writer_new_in_memory(GByteArray *buffer);

void pcapng_writer_free(PcapngWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcapngWriter, pcapng_writer_free)

/* Interfaces are told apart by `id`, and described before their first frame. `details` and
 * `comments` (strings) may be NULL. A record that is no packet takes no comments. */
bool pcapng_writer_add(PcapngWriter *writer, const Frame *frame, const PcapngDetails *details,
                       const GPtrArray *comments, GError **error);

/* The index in the file of the latest packet's interface, or of the interface just added. */
uint32_t pcapng_writer_latest_interface(const PcapngWriter *writer);

/* Copies the description of an interface that has no frames. */
bool pcapng_writer_add_interface(PcapngWriter *writer, const PcapngBlock *description,
                                 GError **error);

/* Copies any other block, unless it is big-endian and of a type that we do not know. `interface` is
 * the index in the file of the one that statistics are about. */
bool pcapng_writer_add_block(PcapngWriter *writer, const PcapngBlock *block, uint32_t interface,
                             GError **error);
