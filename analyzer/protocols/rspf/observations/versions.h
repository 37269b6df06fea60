/* The recent numbers of each origin's bulletin, with the best copy of each seen on the air. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"

GArray *versions_new(void);

/* NULL if this number has not been seen lately. */
Version *version_find(const Origin *origin, const Bulletin *copy);

/* For a number that is not among the origin's versions. This may move the others. */
Version *version_add(Origin *origin, const SentCopy *copy, bool from_origin);

/* Returns true if this copy is now the best. */
bool version_improve(Version *version, const SentCopy *copy, bool from_origin);

/* The version as it stands with this much horizon left; NULL if only shorter or cut copies are
 * known. It lives as long as the version does. */
Bulletin *version_at_horizon(const Version *version, unsigned horizon);

/* What a router must have stored in order to relay `copy`: one more hop of horizon, and the links
 * that ran out with it where `version`, which may be NULL, shows them. Returns a new reference. */
Bulletin *version_stored_form(const Version *version, Bulletin *copy);

/* That we missed a fragment does not mean that others did. If the version has shown the whole of
 * which this copy is the start, the result has that in its place. It keeps no reference. */
SentCopy copy_completed(const Origin *origin, const SentCopy *copy);
