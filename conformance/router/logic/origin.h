/* The router's own bulletins: what they list, how they are numbered, and when they go out. */
#pragma once

#include "conformance/router/logic/state.h"

/* Puts the router's own entry into its database. */
void ref_origin_start(RefRouter *router);

/* The links to route by, as a new reference. Lost ones are left out (2.2 II.3.3). */
Bulletin *ref_origin_usable_links(const RefRouter *router);

/* Sends news of what has changed, and the database to each new neighbour. */
void ref_origin_announce(RefRouter *router);

/* The periodic update (2.1 IV.8). */
void ref_origin_update(RefRouter *router);

/* Deals with a bulletin that names this router as its origin. A correction goes into `replies`. */
void ref_origin_heard(RefRouter *router, const Bulletin *heard, GPtrArray *replies);
