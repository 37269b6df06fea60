/* Applies an envelope: to its sender, whose database it reveals, and to those who receive it. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

void updates_apply(Network *network, Port *port, const Envelope *envelope);
