#include "analyzer/protocols/rspf/inference/dialects.h"

#include "analyzer/stations/router.h"

/* A choice for this router beats a choice for all, whatever their order. */
static const Dialect *named_dialect(const Router *router)
{
    const Dialect *for_all = NULL;
    const Dialect *for_router = NULL;
    FOR_EACH_VALUE (const DialectChoice, choice, router->network->dialect_choices) {
        if (choice->for_all) {
            for_all = dialect_named(choice->dialect);
        } else if (router_has_name(router, &choice->name)) {
            for_router = dialect_named(choice->dialect);
        }
    }
    return for_router ? for_router : for_all;
}

void router_choose_dialect(const Router *router)
{
    const Dialect *named = named_dialect(router);
    if (named) {
        rspf_of(router)->dialect = named;
        rspf_of(router)->dialect_source = DIALECT_NAMED;
    } else if (rspf_of(router)->version != 0) {
        rspf_of(router)->dialect =
            dialect_recognise(rspf_of(router)->version, rspf_of(router)->sent_last_flag);
        rspf_of(router)->dialect_source = DIALECT_RECOGNISED;
    }
}

Implementation router_implementation(const Router *router)
{
    const RspfRouter *rspf = rspf_of(router);
    return (Implementation){rspf->dialect->name, rspf->dialect_source, rspf->version};
}
