#include "analyzer/audit/finding.h"

#include "analyzer/base/table_limits.h"
#include "dissector/hash.h"

struct Findings {
    GHashTable *set;
    GPtrArray *rules; /* in their order */
    bool overflowed;
};

static guint hash_finding(const void *data)
{
    const Finding *finding = data;
    return (guint)hash_number(hash_number((uintptr_t)finding->rule, finding->router),
                              finding->other);
}

static gboolean fold_together(const void *first, const void *second)
{
    const Finding *a = first;
    const Finding *b = second;
    return a->rule == b->rule && a->router == b->router && a->other == b->other &&
           a->severity == b->severity;
}

static void free_finding(void *data)
{
    Finding *finding = data;
    g_free(finding->message);
    g_array_unref(finding->periods);
    g_array_unref(finding->destinations);
    g_free(finding);
}

Findings *findings_new(Protocols protocols)
{
    Findings *findings = g_new0(Findings, 1);
    findings->set = g_hash_table_new_full(hash_finding, fold_together, free_finding, NULL);
    findings->rules = rules_all(protocols);
    return findings;
}

void findings_free(Findings *findings)
{
    g_hash_table_unref(findings->set);
    g_ptr_array_unref(findings->rules);
    g_free(findings);
}

Finding *findings_count(Findings *findings, const Rule *rule, Severity severity, uint32_t router,
                        uint32_t other)
{
    const Finding key = {.rule = rule, .router = router, .other = other, .severity = severity};
    Finding *finding = g_hash_table_lookup(findings->set, &key);
    if (!finding) {
        /* A flood of notes must leave room for what matters. */
        if (g_hash_table_size(findings->set) >=
            (severity == SEVERITY_NOTE ? LIMIT_FINDINGS / 2 : LIMIT_FINDINGS)) {
            findings->overflowed = true;
            return NULL;
        }
        finding = g_memdup2(&key, sizeof key);
        finding->periods = periods_new();
        finding->destinations = g_array_new(false, false, sizeof(Prefix));
        g_hash_table_add(findings->set, finding);
    }
    finding->count += finding->count < UINT32_MAX;
    return finding;
}

void finding_add_frame(Finding *finding, uint32_t frame)
{
    uint32_t place = finding->frame_count;
    while (place > 0 && finding->frames[place - 1] > frame) {
        place--;
    }
    if (frame == 0 || place == FINDING_FRAMES ||
        (place > 0 && finding->frames[place - 1] == frame)) {
        return;
    }
    finding->frame_count += finding->frame_count < FINDING_FRAMES;
    memmove(finding->frames + place + 1, finding->frames + place,
            (finding->frame_count - place - 1) * sizeof frame);
    finding->frames[place] = frame;
}

static gboolean is_long_over(void *key, void *value, void *before)
{
    (void)value;
    const Finding *finding = key;
    return !finding->active && finding->latest < *(const Time *)before;
}

void findings_forget(Findings *findings, Time before)
{
    g_hash_table_foreach_remove(findings->set, is_long_over, &before);
}

bool findings_overflowed(const Findings *findings)
{
    return findings->overflowed;
}

void findings_visit(const Findings *findings, GHFunc visit, void *context)
{
    g_hash_table_foreach(findings->set, visit, context);
}

static guint place_of(GPtrArray *rules, const Rule *rule)
{
    guint place = 0;
    (void)g_ptr_array_find(rules, rule, &place);
    return place;
}

static gint compare_findings(const void *first, const void *second, void *rules)
{
    const Finding *a = *(const Finding *const *)first;
    const Finding *b = *(const Finding *const *)second;
    if (a->severity != b->severity || a->frames[0] != b->frames[0]) {
        return a->severity != b->severity ? COMPARE(b->severity, a->severity)
                                          : COMPARE(a->frames[0], b->frames[0]);
    }
    if (a->rule != b->rule) {
        return COMPARE(place_of(rules, a->rule), place_of(rules, b->rule));
    }
    return a->router != b->router ? COMPARE(a->router, b->router) : COMPARE(a->other, b->other);
}

void findings_sort(const Findings *findings, GPtrArray *some)
{
    g_ptr_array_sort_with_data(some, compare_findings, findings->rules);
}

GPtrArray *findings_sorted(const Findings *findings)
{
    GPtrArray *sorted = g_ptr_array_new();
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, findings->set);
    for (void *finding; g_hash_table_iter_next(&iterator, &finding, NULL);) {
        g_ptr_array_add(sorted, finding);
    }
    findings_sort(findings, sorted);
    return sorted;
}
