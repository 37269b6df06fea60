/* What a router does with a bulletin that it receives (2.1 IV.3, IV.5, IV.6). */
#pragma once

#include "analyzer/protocols/rspf/routing/lsdb.h"
#include "dissector/rspf/dialect.h"

typedef enum {
    FLOOD_STALE,      /* an older sequence number: the sender is owed the current bulletin */
    FLOOD_KNOWN,      /* nothing new */
    FLOOD_REPLACE,    /* store it as it is */
    FLOOD_MERGE,      /* news: apply the changes, and take its number */
    FLOOD_MERGE_PART, /* received in part: apply what came, and keep the old number */
    FLOOD_UNDERLAY    /* the full list that the news already held was based on */
} FloodVerdict;

/* Above 0 if `a` is the newer, 0 for the same numbers, below 0 otherwise. */
int flooding_compare(const Dialect *dialect, const Bulletin *a, const Bulletin *b);

/* The same against what is held. Anything is newer than nothing. */
static inline int flooding_compare_held(const Dialect *dialect, const Bulletin *bulletin,
                                        const LsdbEntry *held)
{
    return held->bulletin ? flooding_compare(dialect, bulletin, held->bulletin) : 1;
}

FloodVerdict flooding_judge(const Dialect *dialect, const LsdbEntry *held, const Bulletin *incoming,
                            bool whole);

/* Changes the bulletin, horizon and `partial` of `held` as the verdict says. */
void flooding_apply(LsdbEntry *held, FloodVerdict verdict, Bulletin *incoming, bool whole);

static inline bool flooding_accepts(FloodVerdict verdict)
{
    return verdict >= FLOOD_REPLACE;
}
