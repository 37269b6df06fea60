/* Joins IPv4 fragments. */
#pragma once

#include "analyzer/capture/unwrap/packet.h"

/* The datagrams under reassembly, oldest first. */
GPtrArray *ip_fragments_new(void);

/* Adds the packet's fragment. Returns the whole payload when this completes it, or else NULL. */
GByteArray *ip_fragments_add(GPtrArray *assemblies, const Packet *packet);
