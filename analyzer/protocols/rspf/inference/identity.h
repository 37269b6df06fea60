/* Recognises one router behind several IP addresses. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

/* A hello names its router, which may differ from the interface's address (2.1 IV.6). */
void identity_follow_hello(Network *network, Port *port, uint32_t router_address);

/* NOS and rspfd instead send one bulletin under each interface's address. Call this with each
 * bulletin that a port sends under its own address. It may change the port's router. */
void identity_follow_bulletin(Network *network, Port *port, const Envelope *envelope,
                              Bulletin *bulletin);
