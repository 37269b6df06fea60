/* An RSPF packet as `decode` shows it. */
#pragma once

#include "analyzer/protocols/rspf/decode/message.h"

/* See ProtocolDecoder for these. */
void rspf_describe(GString *line, const Packet *packet);
void rspf_describe_problems(GString *line, const Output *output, const Packet *packet);
json_t *rspf_json(const Packet *packet);
void rspf_list_updates(const Packet *packet, GArray *updates);
