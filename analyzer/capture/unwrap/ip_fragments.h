/* Joins IPv4 fragments. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"

typedef struct IpFragments IpFragments;

IpFragments *ip_fragments_new(void);
void ip_fragments_free(IpFragments *fragments);

/* Adds the packet's fragment. Returns the whole payload when this completes it, or else NULL. */
GByteArray *ip_fragments_add(IpFragments *fragments, const Packet *packet);
