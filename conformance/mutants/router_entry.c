#include "conformance/mutants/router_entry.h"

const RouterEntry router_entry = {bulletin_pool_new, ref_router_new, ref_router_receive,
                                  ref_router_advance};
