#include "conformance/router/logic/reach.h"

static void add_listed_by(const RefRouter *router, uint32_t origin, GHashTable *reached,
                          GPtrArray *order)
{
    const Bulletin *bulletin = lsdb_find(router->database, origin)->bulletin;
    for (uint32_t i = 0; i < bulletin->count; i++) {
        const RspfEntry *link = &bulletin->entries[i];
        if (link->bits == IPV4_HOST_BITS && lsdb_find(router->database, link->address) &&
            g_hash_table_add(reached, GUINT_TO_POINTER(link->address))) {
            g_ptr_array_add(order, GUINT_TO_POINTER(link->address));
        }
    }
}

GPtrArray *ref_reach(const RefRouter *router, GHashTable *reached)
{
    GPtrArray *order = g_ptr_array_new();
    g_hash_table_add(reached, GUINT_TO_POINTER(router->config->address));
    add_listed_by(router, router->config->address, reached, order);
    for (guint i = 0; i < order->len; i++) {
        add_listed_by(router, GPOINTER_TO_UINT(order->pdata[i]), reached, order);
    }
    return order;
}
