/* The what-if options. */
#pragma once

#include "analyzer/options/selection.h"

/* Applies --without, --cut and --cost, if any is given. Returns false after complaining. */
bool report_apply_what_if(Report *report, const Options *options);
