#include "analyzer/protocols/rspf/rspf.h"

#include "analyzer/protocols/rspf/decode/decoder.h"
#include "analyzer/protocols/rspf/inference/inference.h"

const Protocol rspf_protocol = {PROTOCOL_RSPF, "rspf", "RSPF", &rspf_decoder, &rspf_model};
