/* Follows each datagram from hop to hop, by its IP id and its time to live. */
#pragma once

#include "analyzer/stations/model.h"
#include "analyzer/stations/trace.h"

/* Takes every packet. `transmitter` is NULL unless a router sent the frame. */
void traces_follow(Network *network, const Port *transmitter, const Packet *packet);

/* The datagram of the latest packet, if that brought it back to a station that it had passed. */
const Trace *traces_just_looped(const Network *network);
