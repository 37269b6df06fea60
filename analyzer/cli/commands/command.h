/* The commands, and what they share. */
#pragma once

#include "analyzer/base/program.h"
#include "analyzer/capture/write/annotate.h"
#include "analyzer/options/options.h"
#include "analyzer/report/report.h"
#include "analyzer/view/history/change.h"

typedef struct {
    const Options *options;
    const char *const *captures;
    Output output;
    const char *const *names;    /* what the user calls each capture, if they are copies; or NULL */
    const char *const *operands; /* the words between the command and the captures */
    const GPtrArray *said;       /* the warnings of an earlier reading, or NULL */
} Invocation;

ExitCode command_summary(const Invocation *invocation);
ExitCode command_decode(const Invocation *invocation);
ExitCode command_lsdb(const Invocation *invocation);
ExitCode command_routes(const Invocation *invocation);
ExitCode command_compare(const Invocation *invocation);
ExitCode command_path(const Invocation *invocation);
ExitCode command_events(const Invocation *invocation);
ExitCode command_diff(const Invocation *invocation);
ExitCode command_stats(const Invocation *invocation);
ExitCode command_audit(const Invocation *invocation);
ExitCode command_annotate(const Invocation *invocation);
ExitCode command_graph(const Invocation *invocation);
ExitCode command_report(const Invocation *invocation);
ExitCode command_monitor(const Invocation *invocation);

/* Reads the captures, and prints any warnings. Returns NULL after printing an error. */
Analysis *invocation_read(const Invocation *invocation, AnalysisOptions options);

/* The same, and then checks --router and explains an incomplete result. */
Analysis *invocation_read_network(const Invocation *invocation, AnalysisOptions options);

/* Reading in two steps, for an observer that must see the model first, or another end than --at.
 */
Analysis *invocation_prepare(const Invocation *invocation, AnalysisOptions options);
bool invocation_read_until(const Invocation *invocation, Analysis *analysis, Moment until);

/* Sets `on_copies` to an invocation whose captures can be read twice, as long as the result lives.
 * Returns NULL after complaining. */
Rereadable *invocation_make_rereadable(const Invocation *invocation, Invocation *on_copies);

/* Says on standard error why there are no routers, or that packets could not be used. */
void explain_if_incomplete(const Analysis *analysis);

/* The findings that --ignore and --router leave. The caller frees the array. */
GPtrArray *choose_findings(const Options *options, const Analysis *analysis);

/* Unless a command fails `by_default`, findings change its exit code only with --fail-on. */
ExitCode exit_code_for(const Options *options, const GPtrArray *findings, bool by_default);

/* True if --router names this router, or is not given. */
bool options_want_router(const Options *options, const Router *router);

bool options_want_finding(const Options *options, const Network *network, const Finding *finding);
bool options_want_change(const Options *options, const Network *network, const Change *change);

/* The present state, narrowed by the options. Clear it before the model changes. */
Report report_on(const Options *options, const Analysis *analysis, const Output *output);
void report_choose_views(Report *report, const Options *options);
void report_clear(Report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Report, report_clear)

/* Applies --without, --cut and --cost, if any is given. Returns false after complaining. */
bool report_suppose(Report *report, const Options *options);

/* The address of a known station of that name, unless the name fits a router; otherwise 0. */
uint32_t end_node_named(const Network *network, const char *text);

/* Returns NULL after complaining of a name that fits no router, or several. */
const Router *router_named(const Network *network, const char *text);

/* Returns false after complaining of a --router that fits no router. */
bool check_router_names(const Options *options, const Network *network);

/* Complains of a name that fits no router, and offers the nearest. */
void complain_of_unknown_router(const Network *network, const char *name);
