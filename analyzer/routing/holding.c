#include "analyzer/routing/holding.h"

const char *evidence_name(Evidence evidence)
{
    static const char *const names[] = {"assumed", "inferred", "proven"};
    return names[evidence];
}

static void release(void *holding)
{
    holding_clear(holding);
}

GArray *database_new(void)
{
    GArray *database = g_array_new(false, true, sizeof(Holding));
    g_array_set_clear_func(database, release);
    return database;
}

static guint place_of(const GArray *database, uint32_t origin)
{
    /* A database is mostly built, and searched, in rising order. */
    if (database->len > 0 &&
        g_array_index(database, Holding, database->len - 1).bulletin->origin < origin) {
        return database->len;
    }
    guint low = 0;
    for (guint high = database->len; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(database, Holding, middle).bulletin->origin < origin) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

Holding *database_find(const GArray *database, uint32_t origin)
{
    const guint place = place_of(database, origin);
    if (place == database->len) {
        return NULL;
    }
    Holding *holding = &g_array_index(database, Holding, place);
    return holding->bulletin->origin == origin ? holding : NULL;
}

void database_put(GArray *database, const Holding *holding)
{
    Holding *old = database_find(database, holding->bulletin->origin);
    if (old) {
        holding_set(old, holding);
    } else {
        bulletin_ref(holding->bulletin);
        g_array_insert_vals(database, place_of(database, holding->bulletin->origin), holding, 1);
    }
}
