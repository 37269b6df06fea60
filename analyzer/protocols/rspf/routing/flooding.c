#include "analyzer/protocols/rspf/routing/flooding.h"

int flooding_compare(const Dialect *dialect, const Bulletin *a, const Bulletin *b)
{
    if (a->sequence == b->sequence) {
        return COMPARE(a->subsequence, b->subsequence);
    }
    return dialect_is_newer(dialect, a->sequence, b->sequence) ? 1 : -1;
}

static FloodVerdict judge_newer(const Dialect *dialect, const LsdbEntry *held,
                                const Bulletin *incoming, bool whole)
{
    if (!whole) {
        return FLOOD_MERGE_PART; /* IV.5: absence from a cut list proves nothing */
    }
    const bool same_sequence = incoming->sequence == held->bulletin->sequence;
    if (incoming->subsequence == 0 || (dialect->newer_news_replaces && !same_sequence)) {
        return FLOOD_REPLACE;
    }
    return FLOOD_MERGE;
}

FloodVerdict flooding_judge(const Dialect *dialect, const LsdbEntry *held, const Bulletin *incoming,
                            bool whole)
{
    if (!held->bulletin) {
        return FLOOD_REPLACE;
    }
    const int order = flooding_compare(dialect, incoming, held->bulletin);
    if (order > 0) {
        return judge_newer(dialect, held, incoming, whole);
    }
    if (incoming->sequence != held->bulletin->sequence) {
        return FLOOD_STALE;
    }
    if (held->partial && whole && incoming->subsequence == 0) {
        return order == 0 ? FLOOD_REPLACE : FLOOD_UNDERLAY;
    }
    /* IV.3: the first copy may have come the long way round, and would then stop short. */
    if (order == 0 && whole && dialect->accepts_longer_horizon &&
        incoming->horizon > held->horizon) {
        return incoming->subsequence == 0 ? FLOOD_REPLACE : FLOOD_MERGE;
    }
    return FLOOD_KNOWN;
}

void flooding_apply(LsdbEntry *held, FloodVerdict verdict, Bulletin *incoming, bool whole)
{
    Bulletin *old = held->bulletin;
    switch (verdict) {
    case FLOOD_REPLACE:
        held->bulletin = bulletin_ref(incoming);
        held->horizon = incoming->horizon;
        held->partial = !whole || incoming->subsequence != 0;
        break;
    case FLOOD_MERGE:
        held->bulletin = bulletin_merge(old, incoming, incoming);
        held->horizon = incoming->horizon;
        held->partial |= incoming->sequence != old->sequence;
        break;
    case FLOOD_MERGE_PART:
        held->bulletin = bulletin_merge(old, incoming, old);
        break;
    case FLOOD_UNDERLAY:
        held->bulletin = bulletin_merge(incoming, old, old);
        held->partial = false;
        break;
    case FLOOD_STALE:
    case FLOOD_KNOWN:
        return;
    }
    bulletin_unref(old);
}
