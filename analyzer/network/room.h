/* The limits on what bulletins make grow faster than the traffic: each is held by every router that
 * hears it, and takes part in every router's SPF. */
#pragma once

#include "analyzer/network/model.h"
#include "analyzer/table_limits.h"

static inline bool room_beliefs_are_full(const Totals *totals)
{
    return totals->beliefs >= LIMIT_BELIEFS;
}

/* False, with one warning, if this bulletin must be left out. */
bool room_for_bulletin(Network *network, const Router *sender, const RspfBulletin *wire);
