#include "analyzer/audit/cause_watch.h"

#include "analyzer/audit/audit.h"

struct CauseWatch {
    Audit *audit;
    CauseWatcher watcher;
    GPtrArray *changed; /* findings that have begun or ended since the last telling */
    GArray *causes;     /* as they were then; NULL before */
};

static void note_finding(void *context, const Finding *finding)
{
    CauseWatch *watch = context;
    if (!g_ptr_array_find(watch->changed, finding, NULL)) {
        g_ptr_array_add(watch->changed, without_const(finding));
    }
}

CauseWatch *cause_watch_new(Audit *audit, CauseWatcher watcher)
{
    CauseWatch *watch = g_new(CauseWatch, 1);
    *watch = (CauseWatch){audit, watcher, g_ptr_array_new(), NULL};
    audit_watch_live(audit, note_finding, watch);
    return watch;
}

void cause_watch_free(CauseWatch *watch)
{
    g_ptr_array_unref(watch->changed);
    g_clear_pointer(&watch->causes, g_array_unref);
    g_free(watch);
}

static const Cause *match_in(const GArray *causes, const Cause *wanted)
{
    for (guint i = 0; causes && i < causes->len; i++) {
        if (causes_match(&g_array_index(causes, Cause, i), wanted)) {
            return &g_array_index(causes, Cause, i);
        }
    }
    return NULL;
}

static bool holds(const Cause *cause)
{
    return cause && periods_go_on(cause->periods);
}

static void tell_causes(CauseWatch *watch)
{
    const CauseWatcher *watcher = &watch->watcher;
    g_autoptr(GPtrArray) findings = watcher->choose(watcher->context);
    g_autoptr(GArray) before = watch->causes;
    watch->causes = causes_of(watch->audit, findings);
    FOR_EACH_VALUE (Cause, cause, watch->causes) {
        g_ptr_array_set_size(cause->findings, 0); /* they may be forgotten before the next time */
        const Cause *old = match_in(before, cause);
        if (holds(cause) && (!holds(old) || cause->severity > old->severity)) {
            watcher->on_cause(watcher->context, cause, CAUSE_RAISED);
        } else if (!holds(cause) && holds(old)) {
            watcher->on_cause(watcher->context, cause, CAUSE_CLEARED);
        }
    }
    for (guint i = 0; before && i < before->len; i++) {
        const Cause *old = &g_array_index(before, Cause, i);
        if (holds(old) && !match_in(watch->causes, old)) {
            watcher->on_cause(watcher->context, old, CAUSE_REPLACED);
        }
    }
}

void cause_watch_tell(CauseWatch *watch)
{
    if (watch->changed->len == 0) {
        return;
    }
    if (watch->watcher.on_cause) {
        tell_causes(watch);
    }
    FOR_EACH (const Finding, finding, watch->changed) {
        watch->watcher.on_finding(watch->watcher.context, finding);
    }
    g_ptr_array_set_size(watch->changed, 0);
}

void cause_watch_retell(CauseWatch *watch)
{
    g_autoptr(GPtrArray) findings = findings_sorted(watch->audit->findings);
    FOR_EACH (const Finding, finding, findings) {
        if (finding->active) {
            note_finding(watch, finding);
        }
    }
    g_clear_pointer(&watch->causes, g_array_unref);
    cause_watch_tell(watch);
}
