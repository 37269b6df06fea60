/* Routers by the names that the user typed, and the options that suppose a change to them. */
#include "analyzer/cli/commands/command.h"

#include "analyzer/stations/router.h"
#include "analyzer/view/what_if.h"

const Router *router_named(const Network *network, const char *text)
{
    RouterName name;
    const Router *found = NULL;
    const bool is_name = name_from_text(text, &name);
    FOR_EACH (const Router, router, network->routers) {
        if (is_name && router_has_name(router, &name) && found) {
            complain("%s fits both %s and %s; give the SSID or the address", text,
                     network_name_of(network, found->address).text,
                     network_name_of(network, router->address).text);
            return NULL;
        }
        found = is_name && router_has_name(router, &name) ? router : found;
    }
    if (!found) {
        complain_of_unknown_router(network, text);
    }
    return found;
}

static bool add_supposal(GArray *supposals, const Network *network, SupposalKind kind,
                         const char *text)
{
    g_auto(GStrv) parts = g_strsplit_set(text, ",=", -1);
    const guint count = g_strv_length(parts);
    guint64 cost = 0;
    if (kind == SUPPOSE_CUT && (count != 2 || strchr(text, '='))) {
        complain("--cut takes two routers, as A,B, not '%s'", text);
        return false;
    }
    if (kind == SUPPOSE_COST &&
        (count != 3 || !g_ascii_string_to_unsigned(g_strstrip(parts[2]), 10, RSPF_MINIMUM_COST,
                                                   RSPF_MAXIMUM_COST, &cost, NULL))) {
        complain("--cost takes two routers and a cost from 1 to 127, as A,B=10, not '%s'", text);
        return false;
    }
    /* --without takes a list. */
    for (guint i = 0; i < (kind == SUPPOSE_WITHOUT ? MAX(count, 1U) : 1); i++) {
        Supposal supposal = {kind, router_named(network, count > 0 ? g_strstrip(parts[i]) : ""),
                             NULL, (uint8_t)cost};
        if (!supposal.first || (kind != SUPPOSE_WITHOUT &&
                                !(supposal.second = router_named(network, g_strstrip(parts[1]))))) {
            return false;
        }
        g_array_append_val(supposals, supposal);
    }
    return true;
}

static Snapshot *supposed_snapshot(const QuestionOptions *options, const Network *network)
{
    char **const lists[] = {options->without, options->cuts, options->costs};
    g_autoptr(GArray) supposals = g_array_new(false, false, sizeof(Supposal));
    for (SupposalKind kind = SUPPOSE_WITHOUT; kind <= SUPPOSE_COST; kind++) {
        for (char **text = lists[kind]; text && *text; text++) {
            if (!add_supposal(supposals, network, kind, *text)) {
                return NULL;
            }
        }
    }
    g_autoptr(GError) error = NULL;
    Snapshot *snapshot = what_if(network, supposals, &error);
    if (!snapshot) {
        complain("%s", error->message);
    }
    return snapshot;
}

bool report_suppose(Report *report, const Options *options)
{
    if (!options_suppose(&options->questions)) {
        return true;
    }
    Snapshot *supposed = supposed_snapshot(&options->questions, report->snapshot->network);
    if (!supposed) {
        return false;
    }
    report->actual = report->snapshot;
    report->snapshot = supposed;
    report_choose_views(report, options);
    if (report->chosen && report->views->len == 0) {
        complain("warning: --router names only routers that are supposed gone, or down");
    }
    /* What is broken now, and would heal by itself, counts as working. */
    g_autoptr(GArray) nothing = g_array_new(false, false, sizeof(Supposal));
    g_autoptr(Snapshot) settled = what_if(supposed->network, nothing, NULL);
    g_autoptr(Atlas) before = atlas_new(settled, report->spf);
    g_autoptr(Atlas) after = atlas_new(supposed, report->spf);
    report->losses = atlas_losses(before, after);
    return true;
}
