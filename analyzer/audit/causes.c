#include "analyzer/audit/causes.h"

#include "analyzer/audit/cause_text.h"
#include "analyzer/base/auto_new.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

enum {
    SYMPTOM_UPDATES = 4 /* how many update intervals after its cause a symptom may begin */
};

/* What a failing link or router leads to. */
static const char *const link_symptoms[] = {
    "link-down",  "link-lost", "link-flapping", "one-way-link", "silent-neighbour-advertised",
    "black-hole", NULL};
static const char *const loop_symptoms[] = {"forwarding-loop", "routing-loop",
                                            "unexpected-next-hop", NULL};

typedef struct {
    const Network *network;
    const GPtrArray *findings;
    bool *taken; /* by place in that */
    const Finding *seed;
    Cause cause;
} Grouping;

typedef bool FindingTest(const Grouping *grouping, const Finding *finding);

/* Which of the seed's routers, and of those like it, the cause is about. */
typedef enum {
    ABOUT_ROUTER,
    ABOUT_OTHER,
    ABOUT_BOTH
} Subjects;

typedef struct {
    const char *seed_rule;  /* NULL for any */
    const char *cause_rule; /* NULL for the same */
    Severity highest;       /* it has that of its worst finding, up to this */
    Subjects subjects;
    bool one_for_all; /* other findings of the seed's rule join it, with their routers */
    FindingTest *can_seed;
    FindingTest *explains;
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

/* Routers take a while to notice a fault, and to recover from it afterwards. */
static bool began_during_seed(const Grouping *grouping, const Finding *finding)
{
    const Time early = network_hello_period(grouping->network);
    const Time late = SYMPTOM_UPDATES * network_update_period(grouping->network);
    FOR_EACH_VALUE (const Period, symptom, finding->periods) {
        FOR_EACH_VALUE (const Period, seed, grouping->seed->periods) {
            if (symptom->began >= seed->began - early && symptom->began - late <= seed->ended) {
                return true;
            }
        }
    }
    return false;
}

static bool explains_links_of_router(const Grouping *grouping, const Finding *finding)
{
    return (finding->rule == grouping->seed->rule ||
            (is_among(finding, link_symptoms) && began_during_seed(grouping, finding))) &&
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
    const uint32_t absent = cause_first_router(&grouping->cause);
    if (finding_is(finding, "partition")) {
        return has_finding(grouping, "link-lost", finding->router, absent) &&
               has_finding(grouping, "link-lost", finding->other, absent);
    }
    return is_among(finding, link_symptoms)
               ? is_subject(grouping, finding->other) && began_during_seed(grouping, finding)
               : finding->rule == grouping->seed->rule && finding->router == absent;
}

/* Of a router that we have never heard, we cannot tell. */
static bool may_share_channel(const Network *network, uint32_t first, uint32_t second)
{
    const Router *a = router_find(network, first);
    const Router *b = router_find(network, second);
    if (!a || !b || !a->heard || !b->heard) {
        return true;
    }
    FOR_EACH (const Port, port, a->ports) {
        if (router_is_on_medium(b, port->channel->medium)) {
            return true;
        }
    }
    return false;
}

static bool explains_losses(const Grouping *grouping, const Finding *finding)
{
    static const char *const symptoms[] = {
        "one-way-link",         "link-flapping", "link-lost", "databases-out-of-step",
        "bulletin-not-relayed", "black-hole",    NULL};
    return is_among(finding, symptoms) &&
           may_share_channel(grouping->network, grouping->seed->router, finding->router);
}

static bool explains_missing_routes(const Grouping *grouping, const Finding *finding)
{
    (void)grouping;
    return finding_is(finding, "black-hole") && finding->other == 0;
}

static bool is_fault(const Grouping *grouping, const Finding *finding)
{
    (void)grouping;
    return finding->severity > SEVERITY_NOTE;
}

/* Where only one neighbour misses a router, that is a note. It is still the cause, if that
 * neighbour is blamed for going on with it. */
static bool is_missed(const Grouping *grouping, const Finding *finding)
{
    return is_fault(grouping, finding) ||
           has_finding(grouping, "silent-neighbour-advertised", 0, finding->router);
}

static bool has_second_loss(const Grouping *grouping, const Finding *loss)
{
    FOR_EACH (const Finding, finding, grouping->findings) {
        if (finding->rule == loss->rule && finding->router != loss->router &&
            finding->traits.other_silent &&
            network_same_station(grouping->network, finding->other, loss->other) &&
            periods_overlap(periods_latest(finding->periods), periods_latest(loss->periods))) {
            return true;
        }
    }
    return false;
}

/* One neighbour that drops a silent router may have lost only their link. */
static bool points_to_silent_router(const Grouping *grouping, const Finding *finding)
{
    return is_fault(grouping, finding) && finding->traits.other_silent &&
           (!finding_is(finding, "link-lost") || has_second_loss(grouping, finding));
}

/* Nothing shows that the deaf end ever hears, so chance losses do not explain it. */
static bool is_steady(const Grouping *grouping, const Finding *link)
{
    FOR_EACH (const Finding, finding, grouping->findings) {
        if (finding->traits.intermittent &&
            MIN(finding->router, finding->other) == MIN(link->router, link->other) &&
            MAX(finding->router, finding->other) == MAX(link->router, link->other)) {
            return false;
        }
    }
    return is_fault(grouping, link);
}

/* The surer and more particular kinds come first, and take their findings from the later ones. */
/* clang-format off */
static const CauseKind kinds[] = {
    {"address-conflict",        NULL,            SEVERITY_ERROR,   ABOUT_ROUTER, false, is_fault,                explains_links_of_router, describe_address_conflict},
    {"forwarding-loop",         NULL,            SEVERITY_ERROR,   ABOUT_BOTH,   false, is_fault,                explains_loop,            describe_in_seed_words},
    {"sequence-order-conflict", NULL,            SEVERITY_ERROR,   ABOUT_BOTH,   true,  is_fault,                explains_stale_copies,    describe_order_conflict},
    {"router-silent",           NULL,            SEVERITY_ERROR,   ABOUT_ROUTER, false, is_missed,               explains_absence,         describe_silent_router},
    {NULL,                      "router-silent", SEVERITY_ERROR,   ABOUT_OTHER,  false, points_to_silent_router, explains_absence,         describe_silent_router},
    {"port-silent",             NULL,            SEVERITY_ERROR,   ABOUT_ROUTER, false, is_fault,                explains_absence,         describe_in_seed_words},
    {"partition",               NULL,            SEVERITY_ERROR,   ABOUT_BOTH,   false, is_fault,                explains_link,            describe_partition},
    {"link-down",               NULL,            SEVERITY_ERROR,   ABOUT_BOTH,   false, is_fault,                explains_link,            describe_link_down},
    {"timer-mismatch",          NULL,            SEVERITY_ERROR,   ABOUT_ROUTER, false, is_fault,                explains_links_of_router, describe_slow_hellos},
    {"one-way-link",            NULL,            SEVERITY_ERROR,   ABOUT_BOTH,   false, is_steady,               explains_link,            describe_one_way_link},
    {"lossy-channel",           NULL,            SEVERITY_WARNING, ABOUT_ROUTER, false, is_fault,                explains_losses,          describe_lossy_channel},
    {"one-way-link",            "lossy-channel", SEVERITY_WARNING, ABOUT_BOTH,   true,  is_fault,                explains_link,            describe_lossy_links},
    {"link-lost",               "link-down",     SEVERITY_ERROR,   ABOUT_BOTH,   false, is_fault,                explains_link,            describe_link_down},
    {"horizon-too-short",       NULL,            SEVERITY_ERROR,   ABOUT_ROUTER, true,  is_fault,                explains_missing_routes,  describe_short_horizon},
    {"route-not-shortest",      NULL,            SEVERITY_NOTE,    ABOUT_ROUTER, true,  is_fault,                explains_nothing,         describe_by_rule_summary},
    {NULL,                      NULL,            SEVERITY_ERROR,   ABOUT_ROUTER, true,  is_fault,                explains_nothing,         describe_by_rule_summary},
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
    if (kind->subjects != ABOUT_OTHER) {
        add_subject(grouping, finding->router);
    }
    if (kind->subjects != ABOUT_ROUTER) {
        add_subject(grouping, finding->other);
    }
    for (size_t i = 0; i < FINDING_INVOLVED; i++) {
        add_subject(grouping, finding->involved[i]);
    }
}

/* The cause's own findings say when it held. A symptom may have shown it sooner, or may linger. */
static void set_periods(Cause *cause, const Finding *seed)
{
    FOR_EACH (const Finding, finding, cause->findings) {
        if (finding->rule == seed->rule || finding->rule == cause->rule) {
            g_array_append_vals(cause->periods, finding->periods->data, finding->periods->len);
        }
    }
    FOR_EACH (const Finding, finding, cause->findings) {
        FOR_EACH_VALUE (const Period, symptom, finding->periods) {
            FOR_EACH_VALUE (Period, period, cause->periods) {
                if (periods_overlap(period, symptom)) {
                    period->began = MIN(period->began, symptom->began);
                }
            }
        }
    }
    periods_join(cause->periods);
}

static bool is_like_seed(const Grouping *grouping, const CauseKind *kind, const Finding *finding)
{
    return finding == grouping->seed ||
           (kind->one_for_all && finding->rule == grouping->seed->rule &&
            kind->can_seed(grouping, finding));
}

static Cause cause_from(Grouping *grouping, const CauseKind *kind, const GPtrArray *rules)
{
    const Finding *seed = grouping->seed;
    const GPtrArray *findings = grouping->findings;
    const Rule *named = kind->cause_rule ? rule_named(rules, kind->cause_rule) : NULL;
    Cause *cause = &grouping->cause;
    *cause = (Cause){.rule = named ? named : seed->rule,
                     .severity = kind->highest,
                     .routers = g_array_new(false, false, sizeof(uint32_t)),
                     .findings = g_ptr_array_new(),
                     .periods = periods_new(),
                     .message = g_string_new(NULL)};
    for (guint place = 0; place < findings->len; place++) {
        if (!grouping->taken[place] && is_like_seed(grouping, kind, findings->pdata[place])) {
            add_subjects(grouping, kind, findings->pdata[place]);
        }
    }
    for (guint place = 0; place < findings->len; place++) {
        Finding *finding = findings->pdata[place];
        if (!grouping->taken[place] &&
            (is_like_seed(grouping, kind, finding) || kind->explains(grouping, finding))) {
            grouping->taken[place] = true;
            g_ptr_array_add(cause->findings, finding);
        }
    }
    set_periods(cause, seed);
    kind->describe(&(CauseDraft){grouping->network, seed, cause});
    return *cause;
}

/* Returns false if nothing above a note is left. */
static bool narrow(Cause *cause, GHashTable *shown)
{
    Severity worst = SEVERITY_NOTE;
    for (guint i = cause->findings->len; i > 0; i--) {
        const Finding *finding = cause->findings->pdata[i - 1];
        if (g_hash_table_contains(shown, finding)) {
            worst = MAX(worst, finding->severity);
        } else {
            g_ptr_array_remove_index(cause->findings, i - 1);
        }
    }
    cause->severity = MIN(cause->severity, worst);
    return worst > SEVERITY_NOTE;
}

static gint compare_causes(const void *first, const void *second)
{
    const Cause *a = first;
    const Cause *b = second;
    return a->severity != b->severity
               ? COMPARE(b->severity, a->severity)
               : COMPARE(periods_began(a->periods), periods_began(b->periods));
}

static void cause_clear(void *data)
{
    Cause *cause = data;
    g_array_unref(cause->routers);
    g_ptr_array_unref(cause->findings);
    g_array_unref(cause->periods);
    g_string_free(cause->message, true);
}

static GArray *group(const Network *network, const GPtrArray *findings)
{
    g_autoptr(GPtrArray) rules = rules_all(network->protocols);
    g_autofree bool *taken = AUTO_NEW(bool, findings->len);
    Grouping grouping = {network, findings, .taken = taken};
    GArray *causes = g_array_new(false, false, sizeof(Cause));
    g_array_set_clear_func(causes, cause_clear);
    for (const CauseKind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        for (guint place = 0; place < findings->len; place++) {
            const Finding *seed = grouping.seed = findings->pdata[place];
            if (!taken[place] && (!kind->seed_rule || finding_is(seed, kind->seed_rule)) &&
                kind->can_seed(&grouping, seed)) {
                const Cause cause = cause_from(&grouping, kind, rules);
                g_array_append_val(causes, cause);
            }
        }
    }
    return causes;
}

GArray *causes_of(const Audit *audit, const GPtrArray *shown)
{
    g_autoptr(GPtrArray) findings = findings_sorted(audit->findings);
    g_autoptr(GHashTable) shown_set = g_hash_table_new(NULL, NULL);
    FOR_EACH (Finding, finding, shown) {
        g_hash_table_add(shown_set, finding);
    }
    GArray *causes = group(audit->network, findings);
    for (guint i = causes->len; i > 0; i--) {
        if (!narrow(&g_array_index(causes, Cause, i - 1), shown_set)) {
            g_array_remove_index(causes, i - 1);
        }
    }
    g_array_sort(causes, compare_causes);
    return causes;
}

static bool names_all_routers_of(const Cause *cause, const Cause *other)
{
    guint shared = 0;
    FOR_EACH_VALUE (const uint32_t, address, other->routers) {
        FOR_EACH_VALUE (const uint32_t, named, cause->routers) {
            shared += *named == *address;
        }
    }
    return shared == other->routers->len;
}

bool causes_match(const Cause *a, const Cause *b)
{
    return a->rule == b->rule && (names_all_routers_of(a, b) || names_all_routers_of(b, a));
}
