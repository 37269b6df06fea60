/* The router keeps to the text unless it is told otherwise, but it says, once each, where that
 * keeps it from working with NOS (specs/dialects.md, "Talking to NOS"). */
#pragma once

#include "conformance/router/logic/state.h"

void ref_hint_at_start(const RefRouter *router);
void ref_hint_at_hello(RefRouter *router, const RspfPacket *packet);
void ref_hint_at_refusal(RefRouter *router, const Bulletin *held, const Bulletin *refused);
