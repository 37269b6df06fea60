/* The parts of reports that show RSPF's own bulletins. See ProtocolView. */
#pragma once

#include "analyzer/view/path.h"

void rspf_print_database(const Output *output, const ViewRouter *router);
void rspf_put_database_json(json_t *object, const ViewRouter *router);
void rspf_explain_path(GString *text, const Path *path, const ViewRouter *advertiser);
