/* Remembers recent frames and datagrams, so that a copy takes effect once. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"
#include "dissector/link/duplicates.h"

/* Marks the packet as a copy if the same hash was seen within `window`. Without timestamps, the
 * window is a number of frames instead. Returns true for a copy; with no `repeats`, nothing is. */
bool repeats_check(DuplicateCache *repeats, uint64_t hash, Time window, Packet *packet);

/* The same for a hash that two frames may share without being copies. A match on the same channel
 * then counts only if a digipeater has sent it. */
bool repeats_check_loosely(DuplicateCache *repeats, uint64_t hash, Time window, Packet *packet);
