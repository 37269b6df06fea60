#include "analyzer/protocols/rspf/beliefs/advertisements.h"

#include "analyzer/protocols/rspf/beliefs/beliefs.h"
#include "analyzer/protocols/rspf/beliefs/databases.h"
#include "analyzer/stations/router.h"

static GArray *links_of(Bulletin *bulletin)
{
    if (!bulletin->advertised) {
        bulletin->advertised =
            g_array_sized_new(false, false, sizeof(AdvertisedLink), bulletin->count);
        for (uint32_t i = 0; i < bulletin->count; i++) {
            const RspfEntry *entry = &bulletin->entries[i];
            const AdvertisedLink link = {rspf_entry_prefix(entry), entry->cost,
                                         entry->cost == RSPF_COST_LOST};
            g_array_append_val(bulletin->advertised, link);
        }
    }
    return bulletin->advertised;
}

static Advertisement advertisement_of(LsdbEntry held)
{
    Bulletin *bulletin = held.bulletin;
    return (Advertisement){bulletin->origin,  bulletin->sequence, bulletin->subsequence,
                           bulletin->horizon, held.partial,       (Evidence)held.evidence,
                           held.frame,        links_of(bulletin), bulletin->links_hash};
}

Advertisement rspf_advertisement(const Router *router)
{
    const Belief *own = own_belief(router);
    return own ? advertisement_of(own->held) : (Advertisement){0};
}

GArray *rspf_advertisements(const ViewRouter *router)
{
    GArray *advertisements = g_array_new(false, false, sizeof(Advertisement));
    FOR_EACH_VALUE (const LsdbEntry, held, database_of(router)) {
        const Advertisement advertisement = advertisement_of(*held);
        g_array_append_val(advertisements, advertisement);
    }
    return advertisements;
}

/* The same list under another of the origin's addresses will do as well. */
bool rspf_has_received(const Router *router, const Advertisement *advertisement)
{
    const Router *origin = router_find(router->network, advertisement->origin);
    const Bulletin number = {.sequence = (uint16_t)advertisement->sequence,
                             .subsequence = advertisement->subsequence};
    for (guint i = 0; origin && i < origin->addresses->len; i++) {
        g_auto(Belief) belief = belief_of(
            router, origin_find(router->network, g_array_index(origin->addresses, uint32_t, i)));
        if (belief.held.bulletin && belief.held.frame >= advertisement->frame &&
            flooding_compare(dialect_of(router), belief.held.bulletin, &number) >= 0) {
            return true;
        }
    }
    return false;
}
