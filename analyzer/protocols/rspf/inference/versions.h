/* The recent numbers of each origin's bulletin, with the best copy of each seen on the air. */
#pragma once

#include "analyzer/protocols/rspf/inference/state.h"

/* NULL if this number has not been seen lately. */
Version *version_find(const Node *origin, const Bulletin *copy);

/* Takes note of a copy, and returns its version. */
Version *version_record(Node *origin, Bulletin *copy, bool whole, bool from_origin,
                        const Transmission *sent);

void versions_clear(Node *origin);

/* The version as it stands with this much horizon left; NULL if only shorter or cut copies are
 * known. It lives as long as the version does. */
Bulletin *version_at_horizon(const Version *version, unsigned horizon);

/* What a router must have stored in order to relay `copy`: one more hop of horizon, and the links
 * that ran out with it where we know them. Returns a new reference. */
Bulletin *version_stored_form(const Version *version, Bulletin *copy);

/* The whole copy of which `cut` is the start, if the version has shown it; otherwise NULL. */
Bulletin *version_completing(const Version *version, const Bulletin *cut);
