/* RSPF's side of the seam for packets: decodes them, joins their envelopes, and describes them. */
#pragma once

#include "analyzer/seam/protocol.h"

extern const ProtocolDecoder rspf_decoder;
