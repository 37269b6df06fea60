/* A router's link-state database, with all that RSPF holds of each bulletin. See ProtocolView. */
#pragma once

#include "analyzer/view/graph.h"

void rspf_print_database(const Output *output, const ViewRouter *router);
void rspf_put_database_json(json_t *object, const ViewRouter *router);
