/* Collects the fragments of envelopes (2.1 IV.7), and hands each envelope to flooding once it is
 * complete or has been given up. A sender has one envelope under way to each destination. */
#pragma once

#include "conformance/router/logic/state.h"

GPtrArray *ref_reassembly_new(void);

void ref_reassembly_add(RefRouter *router, const RefPeer *sender, uint32_t destination,
                        const RspfFragment *fragment);

/* Gives up the envelopes that have waited too long, and returns the next deadline. */
Time ref_reassembly_expire(RefRouter *router);
