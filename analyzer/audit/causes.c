#include "analyzer/audit/causes.h"

#include "analyzer/audit/cause_text.h"
#include "analyzer/base/auto_new.h"
#include "analyzer/stations/router.h"

/* What a failing link or router leads to. */
static const char *const link_symptoms[] = {
    "link-down",  "link-lost", "link-flapping", "one-way-link", "silent-neighbour-advertised",
    "black-hole", NULL};
static const char *const loop_symptoms[] = {"forwarding-loop", "routing-loop",
                                            "unexpected-next-hop", NULL};

typedef struct {
    const Network *network;
    const GPtrArray *findings;
    bool *taken; /* by place */
    const Finding *seed;
    Cause cause;
} Grouping;

typedef bool Explains(const Grouping *grouping, const Finding *finding);

/* Which of the seed's routers, and of those like it, the cause is about. */
typedef enum {
    ABOUT_ROUTER,
    ABOUT_BOTH
} Subjects;

typedef struct {
    const char *seed_rule;
    const char *cause_rule; /* NULL for the same */
    Severity highest;       /* it has that of its worst finding, up to this */
    Subjects subjects;
    bool one_for_all; /* other findings of the seed's rule join it, with their routers */
    Explains *explains;
    CauseWriter *describe;
} CauseKind;

static bool is_among(const Finding *finding, const char *const *rules)
{
    return g_strv_contains(rules, finding->rule->name);
}

static bool is_subject(const Grouping *grouping, uint32_t address)
{
    FOR_EACH_VALUE (const uint32_t, subject, grouping->cause.routers) {
        if (network_same_station(grouping->network, *subject, address)) {
            return true;
        }
    }
    return false;
}

static bool explains_nothing(const Grouping *grouping, const Finding *finding)
{
    (void)grouping;
    (void)finding;
    return false;
}

static bool explains_links_of_router(const Grouping *grouping, const Finding *finding)
{
    return (is_among(finding, link_symptoms) || finding->rule == grouping->seed->rule) &&
           (is_subject(grouping, finding->router) || is_subject(grouping, finding->other));
}

static bool explains_link(const Grouping *grouping, const Finding *finding)
{
    return is_among(finding, link_symptoms) && is_subject(grouping, finding->router) &&
           is_subject(grouping, finding->other);
}

static bool explains_loop(const Grouping *grouping, const Finding *finding)
{
    return is_among(finding, loop_symptoms) && is_subject(grouping, finding->router);
}

static bool explains_stale_copies(const Grouping *grouping, const Finding *finding)
{
    return explains_link(grouping, finding) ||
           (finding_is(finding, "databases-out-of-step") && is_subject(grouping, finding->router));
}

static bool has_finding(const Grouping *grouping, const char *rule, uint32_t router, uint32_t other)
{
    FOR_EACH (const Finding, finding, grouping->findings) {
        if (finding_is(finding, rule) && (router == 0 || finding->router == router) &&
            network_same_station(grouping->network, finding->other, other)) {
            return true;
        }
    }
    return false;
}

/* Its neighbours' links to it, and a split between those that were joined only through it. */
static bool explains_absence(const Grouping *grouping, const Finding *finding)
{
    const uint32_t absent = grouping->seed->router;
    if (finding_is(finding, "partition")) {
        return has_finding(grouping, "link-lost", finding->router, absent) &&
               has_finding(grouping, "link-lost", finding->other, absent);
    }
    return finding->rule == grouping->seed->rule
               ? finding->router == absent
               : is_among(finding, link_symptoms) && is_subject(grouping, finding->other);
}

static bool explains_losses(const Grouping *grouping, const Finding *finding)
{
    (void)grouping;
    static const char *const symptoms[] = {
        "one-way-link",         "link-flapping", "link-lost", "databases-out-of-step",
        "bulletin-not-relayed", "black-hole",    NULL};
    return is_among(finding, symptoms);
}

static bool explains_missing_routes(const Grouping *grouping, const Finding *finding)
{
    (void)grouping;
    return finding_is(finding, "black-hole") && finding->other == 0;
}

/* The surer and more particular kinds come first, and take their findings from the later ones. */
/* clang-format off */
static const CauseKind kinds[] = {
    {"address-conflict",        NULL,        SEVERITY_ERROR,   ABOUT_ROUTER, false, explains_links_of_router, describe_address_conflict},
    {"forwarding-loop",         NULL,        SEVERITY_ERROR,   ABOUT_BOTH,   false, explains_loop,            describe_by_deed},
    {"sequence-order-conflict", NULL,        SEVERITY_ERROR,   ABOUT_BOTH,   true,  explains_stale_copies,    describe_order_conflict},
    {"router-silent",           NULL,        SEVERITY_ERROR,   ABOUT_ROUTER, false, explains_absence,         describe_silent_router},
    {"port-silent",             NULL,        SEVERITY_ERROR,   ABOUT_ROUTER, false, explains_absence,         describe_by_deed},
    {"partition",               NULL,        SEVERITY_ERROR,   ABOUT_BOTH,   false, explains_link,            describe_partition},
    {"link-down",               NULL,        SEVERITY_ERROR,   ABOUT_BOTH,   false, explains_link,            describe_link_down},
    {"timer-mismatch",          NULL,        SEVERITY_ERROR,   ABOUT_ROUTER, false, explains_links_of_router, describe_by_deed},
    {"lossy-channel",           NULL,        SEVERITY_WARNING, ABOUT_ROUTER, false, explains_losses,          describe_lossy_channel},
    {"one-way-link",            NULL,        SEVERITY_ERROR,   ABOUT_BOTH,   false, explains_link,            describe_one_way_link},
    {"link-lost",               "link-down", SEVERITY_ERROR,   ABOUT_BOTH,   false, explains_link,            describe_link_down},
    {"horizon-too-short",       NULL,        SEVERITY_ERROR,   ABOUT_ROUTER, true,  explains_missing_routes,  describe_short_horizon},
    {"route-not-shortest",      NULL,        SEVERITY_NOTE,    ABOUT_ROUTER, true,  explains_nothing,         describe_by_finding},
    {NULL,                      NULL,        SEVERITY_ERROR,   ABOUT_ROUTER, true,  explains_nothing,         describe_by_finding},
};
/* clang-format on */

static void add_subject(Grouping *grouping, uint32_t address)
{
    const Router *router = router_find(grouping->network, address);
    if (address != 0 && !is_subject(grouping, address)) {
        g_array_append_vals(grouping->cause.routers, router ? &router->address : &address, 1);
    }
}

static void add_subjects(Grouping *grouping, const CauseKind *kind, const Finding *finding)
{
    add_subject(grouping, finding->router);
    if (kind->subjects == ABOUT_BOTH) {
        add_subject(grouping, finding->other);
    }
    for (size_t i = 0; i < FINDING_INVOLVED; i++) {
        add_subject(grouping, finding->involved[i]);
    }
}

/* The cause's own findings say when it ended; its symptoms may linger. */
static void take(Grouping *grouping, guint place)
{
    const Finding *finding = grouping->findings->pdata[place];
    Cause *cause = &grouping->cause;
    grouping->taken[place] = true;
    g_array_append_val(cause->findings, place);
    cause->severity = MAX(cause->severity, finding->severity);
    cause->began = MIN(cause->began, finding->began);
    if (finding->rule == grouping->seed->rule || finding_is(finding, "link-down")) {
        cause->ended = MAX(cause->ended, finding->ended);
    }
}

static Cause cause_from(Grouping *grouping, const CauseKind *kind, const GPtrArray *rules)
{
    const Finding *seed = grouping->seed;
    const Rule *named = kind->cause_rule ? rule_named(rules, kind->cause_rule) : NULL;
    grouping->cause = (Cause){.rule = named ? named : seed->rule,
                              .routers = g_array_new(false, false, sizeof(uint32_t)),
                              .findings = g_array_new(false, false, sizeof(guint)),
                              .began = seed->began,
                              .ended = seed->ended,
                              .message = g_string_new(NULL)};
    add_subjects(grouping, kind, seed);
    const GPtrArray *findings = grouping->findings;
    for (guint place = 0; place < findings->len && kind->one_for_all; place++) {
        const Finding *finding = findings->pdata[place];
        if (!grouping->taken[place] && finding->rule == seed->rule &&
            finding->severity > SEVERITY_NOTE) {
            add_subjects(grouping, kind, finding);
        }
    }
    for (guint place = 0; place < findings->len; place++) {
        const Finding *finding = findings->pdata[place];
        const bool is_alike =
            kind->one_for_all && finding->rule == seed->rule && finding->severity > SEVERITY_NOTE;
        if (!grouping->taken[place] &&
            (finding == seed || is_alike || kind->explains(grouping, finding))) {
            take(grouping, place);
        }
    }
    grouping->cause.severity = MIN(grouping->cause.severity, kind->highest);
    kind->describe(&(CauseDraft){grouping->network, findings, seed, &grouping->cause});
    return grouping->cause;
}

/* Where only one neighbour misses a router, that is a note. It is still the cause, if that
 * neighbour is blamed for going on with it. */
static bool can_seed(const Grouping *grouping, const CauseKind *kind, const Finding *finding)
{
    return (!kind->seed_rule || finding_is(finding, kind->seed_rule)) &&
           (finding->severity > SEVERITY_NOTE ||
            (kind->seed_rule && finding_is(finding, "router-silent") &&
             has_finding(grouping, "silent-neighbour-advertised", 0, finding->router)));
}

static gint compare_causes(const void *first, const void *second)
{
    const Cause *a = first;
    const Cause *b = second;
    return a->severity != b->severity ? COMPARE(b->severity, a->severity)
                                      : COMPARE(a->began, b->began);
}

static void cause_clear(void *data)
{
    Cause *cause = data;
    g_array_unref(cause->routers);
    g_array_unref(cause->findings);
    g_string_free(cause->message, true);
}

GArray *causes_of(const Network *network, const GPtrArray *findings)
{
    g_autoptr(GPtrArray) rules = rules_all(network->protocols);
    g_autofree bool *taken = AUTO_NEW(bool, findings->len);
    Grouping grouping = {network, findings, .taken = taken};
    GArray *causes = g_array_new(false, false, sizeof(Cause));
    g_array_set_clear_func(causes, cause_clear);
    for (const CauseKind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        for (guint place = 0; place < findings->len; place++) {
            grouping.seed = findings->pdata[place];
            if (!taken[place] && can_seed(&grouping, kind, grouping.seed)) {
                const Cause cause = cause_from(&grouping, kind, rules);
                g_array_append_val(causes, cause);
            }
        }
    }
    g_array_sort(causes, compare_causes);
    return causes;
}
