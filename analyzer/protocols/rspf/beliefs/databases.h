/* Each router's database and routes in a view. */
#pragma once

#include "analyzer/protocols/rspf/beliefs/bounds.h"

/* See ProtocolView for these. */
void databases_start(View *view);
void databases_stop(View *view);
bool databases_agree(const View *view);
RouteTable *rspf_routes(const ViewRouter *router);

/* LsdbEntry, sorted by origin. It is worked out at the first call, and kept with the view. */
GArray *database_of(const ViewRouter *router);

/* For a bulletin of that database. */
SequenceRange sequence_range_of(const ViewRouter *router, const Bulletin *held);
