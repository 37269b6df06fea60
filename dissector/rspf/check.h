/* The checks that need nothing but the packet or envelope itself. */
#pragma once

#include "dissector/rspf/envelope.h"
#include "dissector/rspf/problem.h"

/* Checks the header. A datagram that the capture cut short is not a short packet. */
void rspf_check_packet(const Ipv4 *datagram, const RspfPacket *packet, RspfProblems *problems);

/* Checks what is there of an envelope. Returns true if any adjacency has the Last flag. */
bool rspf_check_envelope(const RspfEnvelope *envelope, RspfProblems *problems);

/* Checks a fragment by itself, when an earlier one of its envelope has not been heard. */
void rspf_check_after_gap(const RspfFragment *fragment, uint8_t first_missing,
                          RspfProblems *problems);

/* For problems that only reassembly can see. */
RspfProblem rspf_problem_ip_fragmented(size_t length);

RspfProblem rspf_problem_interleaved(uint16_t envelope_id, uint16_t other_id);
