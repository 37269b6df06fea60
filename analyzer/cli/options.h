/* The command line. */
#pragma once

#include "analyzer/analysis.h"

typedef struct {
    gboolean help;
    gboolean version;
    gboolean json;
    gboolean verbose;
    char **words;   /* what is not an option; never NULL */
    char **routers; /* as typed, or NULL */
    GArray *router_names;
    GArray *dialect_choices;
    Moment at;
    SpfOptions spf;
    char *output;

    bool ignored[RULE_COUNT];
    bool has_fail_on;
    int fail_on; /* a Severity, or one above the highest for "never" */
    bool explain;
    RuleId explained; /* RULE_COUNT for all */
} Options;

/* Options may stand anywhere on the line. Clear them afterwards, also after a failure. */
bool options_parse(Options *options, char **arguments, GError **error);
void options_clear(Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)
