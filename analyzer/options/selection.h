/* What the options select: routers, findings, events and the exit code. */
#pragma once

#include "analyzer/base/program.h"
#include "analyzer/options/options.h"
#include "analyzer/report/report.h"
#include "analyzer/view/history/change.h"

/* The findings that --ignore, --router and --from leave. The caller frees the array. */
GPtrArray *choose_findings(const Options *options, const Analysis *analysis);

/* Unless a command fails `by_default`, findings change its exit code only with --fail-on. */
ExitCode exit_code_for(const Options *options, const GPtrArray *findings, bool by_default);

bool options_want_finding(const Options *options, const Network *network, const Finding *finding);
bool options_want_kind(const Options *options, unsigned kind); /* of event */
bool options_want_change(const Options *options, const Network *network, const Change *change);

/* The present state, narrowed by the options. Clear it before the model changes. */
Report report_on(const Options *options, const Analysis *analysis, const Output *output);
void report_choose_routers(Report *report, const Options *options);
void report_clear(Report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Report, report_clear)
