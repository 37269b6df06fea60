#include "analyzer/protocols/rspf/routing/lsdb.h"

static void release(void *held)
{
    lsdb_entry_clear(held);
}

GArray *lsdb_new(void)
{
    return lsdb_sized_new(0);
}

GArray *lsdb_sized_new(guint origins)
{
    GArray *database = g_array_sized_new(false, true, sizeof(LsdbEntry), origins);
    g_array_set_clear_func(database, release);
    return database;
}

static uint32_t origin_at(const GArray *database, guint place)
{
    return g_array_index(database, LsdbEntry, place).bulletin->origin;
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

static LsdbEntry *entry_at(const GArray *database, guint place, uint32_t origin)
{
    return place < database->len && origin_at(database, place) == origin
               ? &g_array_index(database, LsdbEntry, place)
               : NULL;
}

LsdbEntry *lsdb_find(const GArray *database, uint32_t origin)
{
    return entry_at(database, place_between(database, origin, 0, database->len), origin);
}

LsdbEntry *lsdb_find_near(const GArray *database, uint32_t origin, guint *place)
{
    const guint near = MIN(*place, database->len);
    const guint low = near > 0 && origin_at(database, near - 1) < origin ? near : 0;
    const guint high = near + 1 < database->len && origin_at(database, near + 1) >= origin
                           ? near + 1
                           : database->len;
    *place = place_between(database, origin, low, high);
    return entry_at(database, *place, origin);
}

LsdbEntry *lsdb_put_near(GArray *database, const LsdbEntry *held, guint *place)
{
    LsdbEntry *old = lsdb_find_near(database, held->bulletin->origin, place);
    if (old) {
        lsdb_entry_set(old, held);
    } else {
        bulletin_ref(held->bulletin);
        g_array_insert_vals(database, *place, held, 1);
    }
    return &g_array_index(database, LsdbEntry, *place);
}

void lsdb_put(GArray *database, const LsdbEntry *held)
{
    guint place = 0;
    (void)lsdb_put_near(database, held, &place);
}
