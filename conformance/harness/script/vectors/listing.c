#include "conformance/harness/script/vectors/listing.h"

#include "dissector/rspf/bulletin.h"

enum {
    PREFIXES_SHOWN = 6
};

typedef enum {
    CLAIM_LISTS, /* each is there, at a usable cost unless one is given */
    CLAIM_OMITS, /* none is there at a usable cost */
    CLAIM_DROPS  /* each is reported lost: at cost 255, or by its absence from a full bulletin */
} ClaimKind;

typedef struct {
    ClaimKind kind;
    GArray *prefixes;
    ValueSet *cost; /* NULL: any */
    ValueSet *horizon;
} Claim;

struct Listing {
    const Plan *plan;
    GArray *claims;
    bool nothing_else;
};

static const char *const verbs[] = {"lists", "omits", "drops"};

static ValueSet *read_set(Scope *scope, const Node *map, const char *key)
{
    const Node *node = node_get(map, key);
    return node ? value_set_read(scope, &(FieldInfo){.name = key}, node) : NULL;
}

static void add_claim(Listing *listing, Scope *scope, ClaimKind kind, const Node *prefixes,
                      const Node *values)
{
    const Claim claim = {kind, g_array_new(false, false, sizeof(Prefix)),
                         read_set(scope, values, "cost"), read_set(scope, values, "horizon")};
    scope_append_prefixes(scope, prefixes, claim.prefixes);
    if (prefixes && claim.prefixes->len == 0 && !(listing->nothing_else && kind == CLAIM_LISTS)) {
        node_fail(prefixes, "name at least one prefix");
    }
    g_array_append_val(listing->claims, claim);
}

static void clear_claim(void *data)
{
    Claim *claim = data;
    g_array_unref(claim->prefixes);
    g_clear_pointer(&claim->cost, value_set_free);
    g_clear_pointer(&claim->horizon, value_set_free);
}

static void read_listed(Listing *listing, Scope *scope, const Node *list, const Node *pattern)
{
    if (node_count(list) == 0 || node_item(list, 0)->kind != NODE_MAP) {
        add_claim(listing, scope, CLAIM_LISTS, list, pattern);
        return;
    }
    for (guint i = 0; i < node_count(list); i++) {
        const Node *link = node_item(list, i);
        node_check_keys(link, "lists cost horizon");
        add_claim(listing, scope, CLAIM_LISTS, node_need(link, "lists"), link);
    }
}

Listing *listing_read(Scope *scope, const Node *pattern)
{
    const Node *only = node_get(pattern, "only");
    const Node *lists = only ? only : node_get(pattern, "lists");
    Listing *listing = g_new(Listing, 1);
    *listing = (Listing){&scope->plan, g_array_new(false, false, sizeof(Claim)), only != NULL};
    g_array_set_clear_func(listing->claims, clear_claim);
    const bool plain = node_count(lists) > 0 && node_item(lists, 0)->kind != NODE_MAP;
    if (only && node_get(pattern, "lists")) {
        node_fail(only, "give either 'lists' or 'only'");
    } else if (!plain && (node_get(pattern, "cost") || node_get(pattern, "horizon"))) {
        node_fail(pattern,
                  "'cost' and 'horizon' need the prefixes that they apply to, beside them");
    }
    if (lists) {
        read_listed(listing, scope, lists, pattern);
    }
    for (ClaimKind kind = CLAIM_OMITS; kind <= CLAIM_DROPS; kind++) {
        if (node_get(pattern, verbs[kind])) {
            add_claim(listing, scope, kind, node_get(pattern, verbs[kind]), NULL);
        }
    }
    return listing;
}

void listing_free(Listing *listing)
{
    g_array_unref(listing->claims);
    g_free(listing);
}

static bool is_about(const RspfEntry *entry, Prefix prefix)
{
    return prefix_key(prefix_masked(rspf_entry_prefix(entry))) == prefix_key(prefix_masked(prefix));
}

static bool entry_fits(const Claim *claim, const RspfEntry *entry)
{
    return (claim->cost ? value_set_has(claim->cost, entry->cost)
                        : entry->cost != RSPF_COST_LOST) &&
           (!claim->horizon || value_set_has(claim->horizon, entry->horizon));
}

static bool claim_holds(const Claim *claim, Prefix prefix, const Event *event,
                        const RspfEntry **seen)
{
    bool listed = false;
    FOR_EACH_VALUE (const RspfEntry, entry, event->entries) {
        if (is_about(entry, prefix)) {
            *seen = entry;
            listed |= entry_fits(claim, entry);
        }
    }
    if (claim->kind == CLAIM_DROPS) {
        return !listed && (*seen || event->values[FIELD_SUBSEQUENCE] == 0);
    }
    return listed == (claim->kind == CLAIM_LISTS);
}

static void describe_values(const Claim *claim, GString *text)
{
    if (claim->cost) {
        g_string_append_printf(text, " at cost %s", value_set_text(claim->cost));
    }
    if (claim->horizon) {
        g_string_append_printf(text, " with horizon %s", value_set_text(claim->horizon));
    }
}

static void describe_miss(const Listing *listing, const Claim *claim, Prefix prefix,
                          const RspfEntry *seen, GString *text)
{
    add_phrase(text, "; ", "%s: expected %s", plan_name(listing->plan, prefix).text,
               claim->kind == CLAIM_LISTS   ? "listed"
               : claim->kind == CLAIM_OMITS ? "absent"
                                            : "lost");
    describe_values(claim, text);
    if (seen) {
        g_string_append_printf(text, ", seen at cost %u with horizon %u", seen->cost,
                               seen->horizon);
    } else {
        g_string_append(text, ", but it is not mentioned");
    }
}

static bool is_claimed(const Listing *listing, const RspfEntry *entry)
{
    FOR_EACH_VALUE (const Claim, claim, listing->claims) {
        FOR_EACH_VALUE (const Prefix, prefix, claim->prefixes) {
            if (is_about(entry, *prefix)) {
                return true;
            }
        }
    }
    return false;
}

unsigned listing_distance(const Listing *listing, const Event *event, GString *differences)
{
    unsigned misses = 0;
    FOR_EACH_VALUE (const Claim, claim, listing->claims) {
        FOR_EACH_VALUE (const Prefix, prefix, claim->prefixes) {
            const RspfEntry *seen = NULL;
            if (!claim_holds(claim, *prefix, event, &seen) && ++misses <= PREFIXES_SHOWN &&
                differences) {
                describe_miss(listing, claim, *prefix, seen, differences);
            }
        }
    }
    FOR_EACH_VALUE (const RspfEntry, entry, event->entries) {
        if (listing->nothing_else && !is_claimed(listing, entry) && ++misses <= PREFIXES_SHOWN) {
            add_phrase(differences, "; ", "%s: expected absent, seen at cost %u",
                       plan_name(listing->plan, rspf_entry_prefix(entry)).text, entry->cost);
        }
    }
    return MIN(misses, (unsigned)PREFIXES_SHOWN);
}

static void describe_rest(guint count, GString *text)
{
    if (count > PREFIXES_SHOWN) {
        g_string_append_printf(text, " and %u more", count - PREFIXES_SHOWN);
    }
}

void listing_describe(const Listing *listing, const Event *event, GString *text)
{
    if (event && listing->claims->len > 0) {
        add_phrase(text, ", ", "lists%s", event->entries->len > 0 ? "" : " nothing");
        for (guint i = 0; i < MIN(event->entries->len, (guint)PREFIXES_SHOWN); i++) {
            const RspfEntry *entry = &g_array_index(event->entries, RspfEntry, i);
            g_string_append_printf(text, " %s [cost %u, horizon %u]",
                                   plan_name(listing->plan, rspf_entry_prefix(entry)).text,
                                   entry->cost, entry->horizon);
        }
        describe_rest(event->entries->len, text);
        return;
    }
    FOR_EACH_VALUE (const Claim, claim, listing->claims) {
        add_phrase(text, ", ", "%s%s%s", verbs[claim->kind],
                   listing->nothing_else && claim->kind == CLAIM_LISTS ? " only" : "",
                   claim->prefixes->len > 0 ? "" : " nothing");
        for (guint i = 0; i < MIN(claim->prefixes->len, (guint)PREFIXES_SHOWN); i++) {
            const Prefix prefix = g_array_index(claim->prefixes, Prefix, i);
            g_string_append_printf(text, " %s", plan_name(listing->plan, prefix).text);
        }
        describe_rest(claim->prefixes->len, text);
        describe_values(claim, text);
    }
}
