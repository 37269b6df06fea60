/* What the router does with each envelope, once it is complete or has been given up (2.1 IV.3,
 * IV.5, IV.7). It stores what is new and queues it for relaying, and answers the sender. */
#pragma once

#include "conformance/router/logic/state.h"

void ref_reassembly_start(RefRouter *router);
void ref_reassembly_add(RefRouter *router, const RefPeer *sender, uint32_t destination,
                        const RspfFragment *fragment);
