/* The command line. */
#pragma once

#include "analyzer/options/monitor_options.h"
#include "analyzer/pipeline/analysis.h"
#include "analyzer/view/routes.h"

/* As on the command line, until they are parsed. */
typedef struct {
    char **dialects;
    char *at;
    char *from;
    char *to;
    char *baud;
    char *maximum_cost;
    char **ignored;
    char *fail_on;
    char *explained;
    gboolean erp;
} TypedOptions;

typedef struct {
    gboolean help;
    gboolean version;
    gboolean json;
    gboolean verbose;
    char **words;   /* what is not an option; never NULL */
    char **routers; /* as typed, or NULL */
    GArray *router_names;
    GArray *dialect_choices;
    Moment from;
    Moment at; /* or --to */
    SpfOptions spf;
    char *output;
    char *compare;
    gboolean svg;
    uint32_t baud;

    char **without; /* the what-if options, each as typed, or NULL */
    char **cuts;
    char **costs;

    GPtrArray *rules; /* every Rule that there is */
    GPtrArray *ignored;
    int fail_on;           /* a Severity, or one above the highest for "never" */
    const Rule *explained; /* NULL for all */

    MonitorOptions monitor;
    TypedOptions typed;
    GOptionEntry *entries; /* a description names the only commands that take the option */
} Options;

/* Options may stand anywhere on the line. Clear them afterwards, also after a failure. */
bool options_parse(Options *options, char **arguments, GError **error);

/* Fails if an option was given that this command does not take, or two that conflict. */
bool options_check_command(const Options *options, const char *command, GError **error);

void options_clear(Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)
