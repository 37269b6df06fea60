/* Watches the network model, and says what is wrong. docs/audit.md explains the reasoning. */
#pragma once

#include "analyzer/audit/fault.h"

Audit *audit_new(Network *network);
void audit_free(Audit *audit);

/* Call after the network has had the same. */
void audit_add_packet(Audit *audit, const Packet *packet);

/* From now on, only what still holds or happens again is an active finding. */
void audit_report_from_now(Audit *audit, Time stamped_time);

void audit_finish(Audit *audit);
void audit_watch(Audit *audit, FindingHandler *handler, void *context);

/* For a live feed. */

/* Watches, and lets a finding that has ended start afresh if it comes back. */
void audit_watch_live(Audit *audit, FindingHandler *handler, void *context);

/* Runs the reviews that are due at the network's time, though no frame has come. */
void audit_advance(Audit *audit);

/* Call after network_forget, with the same time. */
void audit_forget(Audit *audit, Time before);
