/* The audit's checks on single packets and envelopes, applied to the device's frames. */
#pragma once

#include "analyzer/capture/frame.h"
#include "dissector/rspf/problem.h"

typedef struct {
    RspfCheck check;
    Severity severity;
    uint32_t frame; /* the first */
    uint32_t count;
    char *message;
} PacketFinding;

typedef struct PacketChecks PacketChecks;

PacketChecks *packet_checks_new(void);
void packet_checks_free(PacketChecks *checks);
void packet_checks_add(PacketChecks *checks, const Frame *frame);

/* Call once, after the last frame. Appends a PacketFinding for each, the most severe first. */
void packet_checks_finish(PacketChecks *checks, GArray *findings);
