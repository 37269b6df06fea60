/* What the command line says. */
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
    char **kinds;
    char *fail_on;
    char *explained;
    gboolean erp;
} TypedOptions;

typedef struct {
    gboolean help;
    gboolean version;
    gboolean json;
    gboolean verbose;
    gboolean local_time;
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
    uint32_t kinds; /* a bit for each kind of event to show; 0 for all */

    char **without; /* the what-if options, each as typed, or NULL */
    char **cuts;
    char **costs;

    GPtrArray *rules; /* every Rule that there is */
    GPtrArray *ignored;
    int fail_on; /* a Severity, or one above the highest for "never" */

    MonitorOptions monitor;
    TypedOptions typed;
    GOptionEntry *entries;
} Options;
