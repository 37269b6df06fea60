#include "analyzer/protocols/rspf/rspf.h"

#include "analyzer/protocols/rspf/beliefs/advertisements.h"
#include "analyzer/protocols/rspf/beliefs/databases.h"
#include "analyzer/protocols/rspf/decode/decoder.h"
#include "analyzer/protocols/rspf/inference/dialects.h"
#include "analyzer/protocols/rspf/inference/inference.h"
#include "analyzer/protocols/rspf/report/report.h"
#include "analyzer/protocols/rspf/rules/rules.h"

static const ProtocolView rspf_view = {
    .implementation = router_implementation,
    .advertisement = rspf_advertisement,
    .has_received = rspf_has_received,
    .start = databases_start,
    .stop = databases_stop,
    .databases_agree = databases_agree,
    .routes = rspf_routes,
    .database = rspf_advertisements,
    .print_database = rspf_print_database,
    .put_database_json = rspf_put_database_json,
    .explain_path = rspf_explain_path,
};

const Protocol rspf_protocol = {PROTOCOL_RSPF, "rspf",      "RSPF",     "IP protocol 73",
                                &rspf_decoder, &rspf_model, &rspf_view, &rspf_rules};
