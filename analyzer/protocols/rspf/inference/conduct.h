/* Learns a router's behaviours one by one, from how it relays. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* Call for each relayed bulletin, before it is logged. Returns true if a conclusion has changed. */
bool conduct_follow_relay(const Announcement *relay);

/* The dialect, with each behaviour that the router has shown in place of the dialect's own. */
Dialect conduct_apply(const Conduct *conduct, const Dialect *prior);

/* In how many behaviours the router has shown that it is not like this dialect. */
unsigned conduct_differences(const Conduct *conduct, const Dialect *prior);
