/* Watches the network model, and says what is wrong. docs/audit.md explains the reasoning. */
#pragma once

#include "analyzer/audit/finding.h"
#include "analyzer/protocols/rspf/decode/message.h"
#include "analyzer/stations/model.h"

typedef struct Audit Audit;

/* Datagrams that a router was seen to send on, and for which we had a prediction. */
typedef struct {
    uint64_t checked;
    uint64_t agreed;
} Forwarding;

/* Becomes the network's observer. */
Audit *audit_new(Network *network);
void audit_free(Audit *audit);

/* Call each after the network has had the same. */
void audit_add_packet(Audit *audit, const Packet *packet);
void audit_add_envelope(Audit *audit, const Envelope *envelope);
void audit_finish(Audit *audit);

/* For a live feed. */

/* Called when a finding becomes active, and when it ceases to be. */
typedef void FindingHandler(void *context, const Finding *finding);
void audit_watch(Audit *audit, FindingHandler *handler, void *context);

/* Runs the reviews that are due at the network's time, though no frame has come. */
void audit_advance(Audit *audit);

/* Call after network_forget, with the same time. */
void audit_forget(Audit *audit, Time before);

const Findings *audit_findings(const Audit *audit);
Forwarding audit_forwarding(const Audit *audit);
