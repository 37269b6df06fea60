/* Remembers recent frames and datagrams, so that a copy takes effect once. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"

typedef struct Repeats Repeats;

Repeats *repeats_new(void);
void repeats_free(Repeats *repeats);

/* Marks the packet as a copy if the same hash was seen within `window`. Without timestamps, the
 * window is a number of frames instead. Returns true for a copy; with no `repeats`, nothing is. */
bool repeats_check(Repeats *repeats, uint64_t hash, Time window, Packet *packet);
