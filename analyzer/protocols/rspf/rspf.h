/* Radio Shortest Path First, versions 2.1 and 2.2. */
#pragma once

#include "analyzer/seam/protocol.h"

extern const Protocol rspf_protocol;
