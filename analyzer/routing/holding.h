/* One line of a link-state database: the bulletin that a router holds for one origin. */
#pragma once

#include "analyzer/routing/bulletin.h"

/* How sure a monitor is, from the weakest to the strongest. */
typedef enum {
    EVIDENCE_ASSUMED,  /* flooding should have brought it there */
    EVIDENCE_INFERRED, /* it was sent where the router is known to hear */
    EVIDENCE_PROVEN    /* the router itself sent it */
} Evidence;

typedef struct {
    Bulletin *bulletin; /* a reference, or NULL if nothing is held */
    uint32_t frame;
    uint8_t evidence; /* an Evidence; one octet, because there are routers squared of these */
    uint8_t horizon;  /* left in the latest bulletin when it arrived (2.1 IV.2) */
    bool partial;     /* built from news or a cut bulletin, without the full list beneath */
} Holding;

const char *evidence_name(Evidence evidence);

/* A database is a GArray of Holding, sorted by origin, that releases its bulletins. */
GArray *database_new(void);
Holding *database_find(const GArray *database, uint32_t origin);

/* Takes a reference of its own, and keeps the order. */
void database_put(GArray *database, const Holding *holding);

/* The same two, but quick for a series of rising origins. `place` carries the search from each call
 * to the next; any value will do at first. */
Holding *database_find_near(const GArray *database, uint32_t origin, guint *place);
Holding *database_put_near(GArray *database, const Holding *holding, guint *place);

static inline void holding_set(Holding *holding, const Holding *from)
{
    Bulletin *old = holding->bulletin;
    *holding = *from;
    bulletin_ref(holding->bulletin);
    bulletin_unref(old);
}

static inline void holding_clear(Holding *holding)
{
    holding_set(holding, &(Holding){0});
}
