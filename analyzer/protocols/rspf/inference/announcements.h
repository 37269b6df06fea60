/* What a bulletin on the air says about the database of the router that sent it. This is the
 * only proof that a monitor ever gets, and it corrects what was merely inferred. */
#pragma once

#include "analyzer/protocols/rspf/inference/state.h"

/* Each port has a queue of its own, and a unicast may wait for ARP, while later packets go out. */
bool announcement_may_have_waited(const Announcement *announcement);

void announcement_apply_own(Network *network, const Announcement *announcement);
void announcement_apply_relay(Network *network, const Announcement *announcement);
void announcement_apply_poll(const Announcement *announcement);

/* Call after the bulletins of a periodic update: what it leaves out says something too. */
void announcement_apply_omissions(const Network *network, Router *sender, const Envelope *envelope);
