#include "analyzer/options/what_if.h"

#include "analyzer/options/names.h"
#include "dissector/rspf/bulletin.h"

static bool add_change(GArray *changes, const Network *network, WhatIfKind kind, const char *text)
{
    g_auto(GStrv) parts = g_strsplit_set(text, ",=", -1);
    const guint count = g_strv_length(parts);
    guint64 cost = 0;
    if (kind == WHAT_IF_CUT && (count != 2 || strchr(text, '='))) {
        complain("--cut takes two routers, as A,B, not '%s'", text);
        return false;
    }
    if (kind == WHAT_IF_COST &&
        (count != 3 || !g_ascii_string_to_unsigned(g_strstrip(parts[2]), 10, RSPF_MINIMUM_COST,
                                                   RSPF_MAXIMUM_COST, &cost, NULL))) {
        complain("--cost takes two routers and a cost from 1 to 127, as A,B=10, not '%s'", text);
        return false;
    }
    /* --without takes a list. */
    for (guint i = 0; i < (kind == WHAT_IF_WITHOUT ? MAX(count, 1U) : 1); i++) {
        const Router *first = router_named(network, count > 0 ? g_strstrip(parts[i]) : "");
        const Router *second =
            first && kind != WHAT_IF_WITHOUT ? router_named(network, g_strstrip(parts[1])) : first;
        if (!second) {
            return false;
        }
        const WhatIf change = {kind, first->address, second->address, (uint32_t)cost};
        g_array_append_val(changes, change);
    }
    return true;
}

static View *what_if_view(const Options *options, const View *actual)
{
    char **const lists[] = {options->without, options->cuts, options->costs};
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(WhatIf));
    for (WhatIfKind kind = WHAT_IF_WITHOUT; kind <= WHAT_IF_COST; kind++) {
        for (char **text = lists[kind]; text && *text; text++) {
            if (!add_change(changes, actual->network, kind, *text)) {
                return NULL;
            }
        }
    }
    g_autoptr(GError) error = NULL;
    View *view = what_if(actual, changes, &error);
    if (!view) {
        complain("%s", error->message);
    }
    return view;
}

bool report_apply_what_if(Report *report, const Options *options)
{
    if (!options->without && !options->cuts && !options->costs) {
        return true;
    }
    View *supposed = what_if_view(options, report->view);
    if (!supposed) {
        return false;
    }
    report->actual = report->view;
    report->view = supposed;
    report_choose_routers(report, options);
    if (report->chosen && report->routers->len == 0) {
        complain("warning: --router names only routers that are supposed gone, or down");
    }
    report->losses = what_if_losses(supposed);
    return true;
}
