/* Hands each envelope to flooding once it is complete or has been given up (2.1 IV.5, IV.7). */
#pragma once

#include "conformance/router/logic/state.h"

void ref_reassembly_start(RefRouter *router);
void ref_reassembly_add(RefRouter *router, const RefPeer *sender, uint32_t destination,
                        const RspfFragment *fragment);
