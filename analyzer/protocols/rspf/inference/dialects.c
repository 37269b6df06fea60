#include "analyzer/protocols/rspf/inference/dialects.h"

#include "analyzer/protocols/rspf/inference/conduct.h"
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
    RspfRouter *rspf = rspf_of(router);
    const Dialect *named = named_dialect(router);
    if (named) {
        rspf->prior = named;
        rspf->dialect = *named;
        rspf->dialect_source = DIALECT_NAMED;
    } else if (rspf->version != 0) {
        /* NOS is recognised only by a flag that it lacks, which others may leave out too. */
        const Dialect *recognised = dialect_recognise(rspf->version, rspf->sent_last_flag);
        rspf->prior =
            conduct_differences(&rspf->conduct, recognised) > 1 ? &dialect_spec : recognised;
        rspf->dialect = conduct_apply(&rspf->conduct, rspf->prior);
        rspf->dialect_source = DIALECT_RECOGNISED;
    }
}

void router_assume_dialect(const Router *router, const Router *relay)
{
    RspfRouter *rspf = rspf_of(router);
    if (rspf->dialect_source == DIALECT_ASSUMED && rspf->prior != rspf_of(relay)->prior) {
        rspf->prior = rspf_of(relay)->prior;
        rspf->dialect = *rspf->prior;
    }
}

Implementation router_implementation(const Router *router)
{
    const RspfRouter *rspf = rspf_of(router);
    return (Implementation){rspf->dialect.name, rspf->dialect_source, rspf->version};
}
