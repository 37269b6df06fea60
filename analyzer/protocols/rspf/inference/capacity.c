#include "analyzer/protocols/rspf/inference/capacity.h"

#include "analyzer/protocols/rspf/observations/origins.h"
#include "analyzer/protocols/rspf/routing/pool_use.h"
#include "analyzer/stations/router.h"

/* True if the model, with so many more links, stays under this multiple of its limits. */
static inline bool is_under(const Network *network, size_t links, uint64_t multiple)
{
    const PoolUse *use = bulletin_pool_use(rspf_network(network)->pool);
    const uint64_t routers = network->routers->len;
    const uint64_t prefixes = use->prefixes.count + links;
    return prefixes < multiple * LIMIT_PREFIXES &&
           routers * prefixes < multiple * LIMIT_ROUTERS_TIMES_PREFIXES &&
           use->octets < multiple * LIMIT_BULLETIN_OCTETS &&
           routers * (use->links + links) < multiple * LIMIT_ROUTERS_TIMES_LINKS;
}

/* Known routers are followed past the limit, as long as their lists grow no longer. */
static bool only_renews(const Network *network, const RspfBulletin *wire)
{
    return wire->whole && rspf_bulletin_kind(wire) != RSPF_GOOD_NEWS &&
           rspf_adjacency_total(wire) <
               pool_use_links(bulletin_pool_use(rspf_network(network)->pool), wire->router);
}

bool capacity_allows_bulletin(Network *network, const Port *sender, const RspfBulletin *wire)
{
    if (logs_are_full(network)) {
        network_warn(network, "the routers' databases are full; further origins are not followed");
        const Origin *origin = origin_find(network, wire->router);
        if (!origin || !sent_log(origin, sender)) {
            return false;
        }
    }
    if (is_under(network, wire->bytes.length / RSPF_ADJACENCY_SIZE, 1) ||
        (is_under(network, 0, 2) && only_renews(network, wire))) {
        return true;
    }
    network_warn(network, "the table of links is full; bulletins that add to it are not followed");
    return false;
}
