#include "analyzer/protocols/rspf/rspf.h"

#include "analyzer/protocols/rspf/decode/decoder.h"

const Protocol rspf_protocol = {PROTOCOL_RSPF, "rspf", "RSPF", &rspf_decoder};
