/* Takes note of one bulletin on the air, and of what it shows about its sender and its origin. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* Fills in the rest of the announcement from `wire`. `addressee` is NULL unless it is a unicast to
 * a known router. Returns true if its links are news to those who hear it. */
bool announcement_follow(Network *network, Announcement announcement, const RspfBulletin *wire,
                         const Router *addressee);
