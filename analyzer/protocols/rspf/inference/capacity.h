/* The limits on what bulletins make grow faster than the traffic: each is held by every router that
 * hears it, and takes part in every router's SPF. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* False, with one warning, if this bulletin must be left out. */
bool capacity_allows_bulletin(Network *network, const Port *sender, const RspfBulletin *wire);
