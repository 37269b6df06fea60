/* RSPF's side of the seam for the model: hands each hello and envelope to the inference. */
#pragma once

#include "analyzer/seam/protocol.h"

extern const ProtocolModel rspf_model;
