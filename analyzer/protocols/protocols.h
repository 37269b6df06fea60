/* The routing protocols that the analyzer follows. */
#pragma once

#include "analyzer/seam/protocol.h"

extern Protocols all_protocols;
