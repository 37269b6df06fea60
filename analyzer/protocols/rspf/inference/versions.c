#include "analyzer/protocols/rspf/inference/versions.h"

Version *version_find(const Node *origin, const Bulletin *copy)
{
    VersionHistory *history = origin->states[PROTOCOL_RSPF];
    const uint32_t kept = history ? MIN(history->count, (uint32_t)VERSIONS_KEPT) : 0;
    for (uint32_t age = 1; age <= kept; age++) {
        Version *version = &history->versions[(history->count - age) % VERSIONS_KEPT];
        if (bulletin_same_number(version->best, copy)) {
            return version;
        }
    }
    return NULL;
}

static bool is_better(const Version *version, const Bulletin *copy, bool whole, bool from_origin)
{
    if (whole != version->whole) {
        return whole;
    }
    if (from_origin) {
        return !version->from_origin || copy != version->best;
    }
    return !version->from_origin && copy->horizon > version->best->horizon;
}

Version *version_record(Node *origin, Bulletin *copy, bool whole, bool from_origin,
                        const Transmission *sent)
{
    Version *version = version_find(origin, copy);
    if (!version) {
        VersionHistory *history = origin->states[PROTOCOL_RSPF];
        origin->states[PROTOCOL_RSPF] = history = history ? history : g_new0(VersionHistory, 1);
        version = &history->versions[history->count++ % VERSIONS_KEPT];
        version->first_frame = sent->frame;
        version->first_time = sent->time;
    } else if (!is_better(version, copy, whole, from_origin)) {
        return version;
    }
    bulletin_set(&version->best, copy);
    version->whole = whole;
    version->from_origin = from_origin;
    version->frame = sent->frame;
    return version;
}

void versions_clear(Node *origin)
{
    g_autofree VersionHistory *history = g_steal_pointer(&origin->states[PROTOCOL_RSPF]);
    for (size_t i = 0; history && i < VERSIONS_KEPT; i++) {
        bulletin_unref(history->versions[i].best);
    }
}

Bulletin *version_at_horizon(const Version *version, unsigned horizon)
{
    Bulletin *copy = version->whole ? version->best : NULL;
    while (copy && copy->horizon > horizon) {
        copy = bulletin_relayed(copy);
    }
    return copy && copy->horizon == horizon ? copy : NULL;
}

Bulletin *version_stored_form(const Version *version, Bulletin *copy)
{
    Bulletin *expected = version_at_horizon(version, copy->horizon + 1U);
    if (expected && bulletin_relayed(expected) == copy) {
        return bulletin_ref(expected);
    }
    g_autoptr(Bulletin) raised = bulletin_raise(copy, 1);
    return expected ? bulletin_with_last_hop_of(raised, expected) : bulletin_ref(raised);
}

Bulletin *version_completing(const Version *version, const Bulletin *cut)
{
    Bulletin *whole =
        cut->subsequence == 0 && cut->count > 0 ? version_at_horizon(version, cut->horizon) : NULL;
    for (uint32_t i = 0; whole && i < cut->count; i++) {
        const RspfEntry *entry = bulletin_find(whole, rspf_entry_prefix(&cut->entries[i]));
        if (!entry || entry->horizon != cut->entries[i].horizon) {
            return NULL;
        }
    }
    return whole;
}
