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

static uint32_t origin_at(const GArray *database, guint place)
{
    return g_array_index(database, Holding, place).bulletin->origin;
}

static guint place_between(const GArray *database, uint32_t origin, guint low, guint high)
{
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (origin_at(database, middle) < origin) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static Holding *holding_at(const GArray *database, guint place, uint32_t origin)
{
    return place < database->len && origin_at(database, place) == origin
               ? &g_array_index(database, Holding, place)
               : NULL;
}

Holding *database_find(const GArray *database, uint32_t origin)
{
    return holding_at(database, place_between(database, origin, 0, database->len), origin);
}

Holding *database_find_near(const GArray *database, uint32_t origin, guint *place)
{
    const guint near = MIN(*place, database->len);
    const guint low = near > 0 && origin_at(database, near - 1) < origin ? near : 0;
    const guint high = near + 1 < database->len && origin_at(database, near + 1) >= origin
                           ? near + 1
                           : database->len;
    *place = place_between(database, origin, low, high);
    return holding_at(database, *place, origin);
}

Holding *database_put_near(GArray *database, const Holding *holding, guint *place)
{
    Holding *old = database_find_near(database, holding->bulletin->origin, place);
    if (old) {
        holding_set(old, holding);
    } else {
        bulletin_ref(holding->bulletin);
        g_array_insert_vals(database, *place, holding, 1);
    }
    return &g_array_index(database, Holding, *place);
}

void database_put(GArray *database, const Holding *holding)
{
    guint place = 0;
    (void)database_put_near(database, holding, &place);
}
