/* Builds the model from packets. It does no I/O, and its only clock is the packets' own. */
#pragma once

#include "analyzer/stations/model.h"

/* `dialect_choices` is an array of DialectChoice, or NULL. */
Network *network_new(Protocols protocols, GArray *dialect_choices);
void network_free(Network *network);

void network_add_packet(Network *network, const Packet *packet);

/* The monitor has lost this interface, or has it back. Silence there proves nothing meanwhile. */
void network_set_hearing(Network *network, const char *interface, bool hearing);

/* The monitor has heard nothing on any interface, from the network's time until this one. */
void network_note_absence(Network *network, Time until);

/* Lets time pass without a frame. */
void network_advance(Network *network, Time now);
