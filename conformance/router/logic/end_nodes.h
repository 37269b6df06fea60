/* End nodes that find the router by ARP (2.1 III). */
#pragma once

#include "conformance/router/logic/stations.h"
#include "dissector/link/arp.h"

void ref_end_nodes_arp(RefRouter *router, const RefFrame *frame, const Arp *arp);

/* Makes neighbours of the end nodes that have turned out to be a router: by address, and by the
 * link address of `peer` unless that is NULL. No link is announced as lost for that. */
void ref_end_nodes_promote(RefRouter *router, uint32_t address, const RefPeer *peer);
