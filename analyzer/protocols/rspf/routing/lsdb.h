/* One line of a link-state database: the bulletin that a router holds for one origin. */
#pragma once

#include "analyzer/protocols/rspf/routing/bulletin.h"
#include "analyzer/view/evidence.h"

typedef struct {
    Bulletin *bulletin; /* a reference, or NULL if nothing is held */
    uint32_t frame;
    uint8_t evidence; /* an Evidence; one octet, because there are routers squared of these */
    uint8_t horizon;  /* left in the latest bulletin when it arrived (2.1 IV.2) */
    bool partial;     /* built from news or a cut bulletin, without the full list beneath */
} LsdbEntry;

/* A database is a GArray of LsdbEntry, sorted by origin, that releases its bulletins. */
GArray *lsdb_new(void);
GArray *lsdb_sized_new(guint origins);
LsdbEntry *lsdb_find(const GArray *database, uint32_t origin);

/* Takes a reference of its own, and keeps the order. */
void lsdb_put(GArray *database, const LsdbEntry *held);

/* The same two, but quick for a series of rising origins. `place` carries the search from each call
 * to the next; any value will do at first. */
LsdbEntry *lsdb_find_near(const GArray *database, uint32_t origin, guint *place);
LsdbEntry *lsdb_put_near(GArray *database, const LsdbEntry *held, guint *place);

static inline void lsdb_entry_set(LsdbEntry *held, const LsdbEntry *from)
{
    Bulletin *old = held->bulletin;
    *held = *from;
    bulletin_ref(held->bulletin);
    bulletin_unref(old);
}

static inline void lsdb_entry_clear(LsdbEntry *held)
{
    lsdb_entry_set(held, &(LsdbEntry){0});
}
