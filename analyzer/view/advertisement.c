#include "analyzer/view/advertisement.h"

uint32_t advertised_cost(const Advertisement *advertisement, Prefix prefix)
{
    const GArray *links = advertisement ? advertisement->links : NULL;
    const AdvertisedLink *link = links ? array_search(links, &prefix, compare_prefixes) : NULL;
    if (!link) {
        return 0;
    }
    while (link != &g_array_index(links, AdvertisedLink, 0) &&
           compare_prefixes(link - 1, link) == 0) {
        link--;
    }
    return link->withdrawn ? 0 : link->cost;
}

const Advertisement *advertisement_find(const GArray *database, uint32_t origin)
{
    return array_search(database, &origin, compare_addresses);
}

GArray *advertisement_changes(const Advertisement *old, const Advertisement *new)
{
    GArray *changes = g_array_new(false, false, sizeof(LinkChange));
    for (int is_new = 0; is_new <= 1; is_new++) {
        const Advertisement *side = is_new ? new : old;
        for (guint i = 0; side && side->links && i < side->links->len; i++) {
            const AdvertisedLink *link = &g_array_index(side->links, AdvertisedLink, i);
            const LinkChange change = {link->prefix, advertised_cost(old, link->prefix),
                                       advertised_cost(new, link->prefix)};
            const bool is_repeat = i > 0 && compare_prefixes(link - 1, link) == 0;
            if (change.old_cost != change.new_cost && is_new == (change.new_cost != 0) &&
                !is_repeat) {
                g_array_append_val(changes, change);
            }
        }
    }
    return changes;
}
