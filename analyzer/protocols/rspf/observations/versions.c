#include "analyzer/protocols/rspf/observations/versions.h"

#include "analyzer/base/table_limits.h"

enum {
    VERSIONS_KEPT = 8
};

static void version_clear(void *version)
{
    bulletin_unref(((Version *)version)->best);
}

GArray *versions_new(void)
{
    GArray *versions = g_array_new(false, false, sizeof(Version));
    g_array_set_clear_func(versions, version_clear);
    return versions;
}

Version *version_find(const Origin *origin, const Bulletin *copy)
{
    for (guint i = origin->versions->len; i > 0; i--) {
        Version *version = &g_array_index(origin->versions, Version, i - 1);
        if (bulletin_same_number(version->best, copy)) {
            return version;
        }
    }
    return NULL;
}

/* News means nothing without the full bulletin before it (2.1 IV.6). */
static bool can_spare_oldest(const GArray *versions)
{
    for (guint i = versions->len; i > 1 && versions->len >= VERSIONS_KEPT; i--) {
        const Version *later = &g_array_index(versions, Version, i - 1);
        if (later->whole && later->best->subsequence == 0) {
            return true;
        }
    }
    return versions->len >= LIMIT_LOGGED_COPIES;
}

Version *version_add(Origin *origin, const SentCopy *copy, bool from_origin)
{
    while (can_spare_oldest(origin->versions)) {
        g_array_remove_index(origin->versions, 0);
    }
    const Version version = {bulletin_ref(copy->bulletin),
                             copy->whole,
                             from_origin,
                             copy->frame,
                             copy->frame,
                             copy->time};
    g_array_append_val(origin->versions, version);
    return &g_array_index(origin->versions, Version, origin->versions->len - 1);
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

bool version_improve(Version *version, const SentCopy *copy, bool from_origin)
{
    if (!is_better(version, copy->bulletin, copy->whole, from_origin)) {
        return false;
    }
    bulletin_set(&version->best, copy->bulletin);
    version->whole = copy->whole;
    version->from_origin = from_origin;
    version->frame = copy->frame;
    return true;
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
    Bulletin *expected = version ? version_at_horizon(version, copy->horizon + 1U) : NULL;
    if (expected && bulletin_relayed(expected) == copy) {
        return bulletin_ref(expected);
    }
    g_autoptr(Bulletin) raised = bulletin_raise(copy, 1);
    return expected ? bulletin_with_last_hop_of(raised, expected) : bulletin_ref(raised);
}

static Bulletin *completion_of(const Version *version, const Bulletin *cut)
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

SentCopy copy_completed(const Origin *origin, const SentCopy *copy)
{
    const Version *version = copy->whole ? NULL : version_find(origin, copy->bulletin);
    Bulletin *whole = version ? completion_of(version, copy->bulletin) : NULL;
    SentCopy completed = *copy;
    completed.bulletin = whole ? whole : copy->bulletin;
    completed.whole |= whole != NULL;
    return completed;
}
