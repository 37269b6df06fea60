#include "analyzer/protocols/protocols.h"

#include "analyzer/protocols/rspf/rspf.h"

Protocols all_protocols = {[PROTOCOL_RSPF] = &rspf_protocol};
