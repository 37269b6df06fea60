/* Parts of scripts that several tests play. */
#pragma once

#include "analyzer/tests/air.h"

/* A - B - C in a line, after each has listed its neighbours and before any relay. */
#define LINE "A hello; B hello; C hello; A: A#1 32/5:B; B: B#1 32/5:A,C; C: C#1 32/5:B;"
#define NOS "A nos; B nos; C nos; D nos;"

/* Of the router's next envelope, which lists MANY, the monitor hears the first three addresses. */
#define CUT(router) #router " mtu 30;" #router " lose 2;"
#define MANY "E,F,G,H,I,J,K,L,M,N"

/* The monitor stops waiting for a missing fragment. */
#define GIVE_UP "+200; C hello"

/* NOS routers in a line A-B-C-D, of which only A and B are heard. A round takes 60 s. B relays
 * C's number of the same round, and D's of the round before. */
Air *line_after(unsigned first, unsigned last);
