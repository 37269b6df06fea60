/* RSPF packets from the lines in which a NOS trace has decoded them. */
#pragma once

#include "analyzer/capture/files/text/trace_lines.h"
#include "dissector/rspf/packet.h"

bool rspf_rebuild(TraceLines *lines, const Ipv4 *header, Writer *payload);

/* Takes out of a rebuilt packet what was made up to fill it. */
void rspf_drop_made_up(RspfPacket *packet);
