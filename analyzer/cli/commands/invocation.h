/* What a command is given, and how it reads its captures. */
#pragma once

#include "analyzer/options/names.h"
#include "analyzer/options/what_if.h"

typedef struct {
    const Options *options;
    const char *const *captures;
    Output output;
    const char *const *operands;       /* the words between the command and the captures */
    const GPtrArray *earlier_warnings; /* the warnings of an earlier reading, or NULL */
} Invocation;

/* Reads the captures, and prints any warnings. Returns NULL after printing an error. */
Analysis *invocation_read(const Invocation *invocation, AnalysisOptions options);

/* The same, and then checks --router and explains an incomplete result. */
Analysis *invocation_read_network(const Invocation *invocation, AnalysisOptions options);

/* Reading in two steps, for a caller that needs the model first, or stops elsewhere than --at. */
Analysis *invocation_prepare(const Invocation *invocation, AnalysisOptions options);
bool invocation_read_until(const Invocation *invocation, Analysis *analysis, Moment until);

/* Complains, and is false, if writing to the path would overwrite a file that was read. */
bool check_output(const Analysis *analysis, const char *path);

/* Says on standard error why there are no routers, or that packets could not be used. */
void explain_if_incomplete(const Analysis *analysis);
