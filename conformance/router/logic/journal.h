/* What the router repeats of another origin: its last full bulletin and the news since, each as it
 * arrived whole. The merged list cannot be sent instead (2.1 IV.6): numbered as news, it would
 * delete no link at the receiver; numbered as full, it would differ from the origin's. */
#pragma once

#include "conformance/router/logic/state.h"

/* Bulletin, oldest first. NULL if nothing has arrived whole from this origin. */
const GPtrArray *ref_journal_find(const RefRouter *router, uint32_t origin);
const Bulletin *ref_journal_latest(const RefRouter *router, uint32_t origin);

/* True if the journal has an earlier bulletin of the same sequence as this news. */
bool ref_journal_has_basis_of(const RefRouter *router, const Bulletin *news);

/* A full bulletin displaces all but the news that builds on it. */
void ref_journal_record(RefRouter *router, Bulletin *bulletin);

/* Appends the bulletin as a relay sends it, unless no link of it is left (2.1 IV.2). */
void ref_append_relayed(GPtrArray *bulletins, Bulletin *bulletin);

/* The same for one origin's journal, and for every journal. */
void ref_append_journal(const RefRouter *router, uint32_t origin, GPtrArray *bulletins);
void ref_append_journals(const RefRouter *router, GPtrArray *bulletins);

/* NOS has dropped the bulletins of origins that were out of reach, and would wait a whole update
 * interval for them. This queues their journals, after the relays that lead to them. */
void ref_relay_newly_reached(RefRouter *router);
