/* RSPF's side of the seam for the audit: hands each event and review to the rules it concerns. */
#pragma once

#include "analyzer/seam/protocol.h"

extern const ProtocolRules rspf_rules;
