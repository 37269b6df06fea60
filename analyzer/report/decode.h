/* One packet, for people and for programs. */
#pragma once

#include "analyzer/base/json.h"
#include "analyzer/capture/unwrap/packet.h"

/* Appends a monitor line in the manner of a TNC, without the newline. */
void decode_append_line(GString *line, const Output *output, const Packet *packet);

/* The part of that line after the frame's number, time and channel. */
void decode_append_content(GString *line, const Output *output, const Packet *packet);

/* Every field. */
json_t *decode_json(const Packet *packet);

/* Appends the same fields as indented lines. */
void decode_append_fields(GString *text, const Packet *packet);
