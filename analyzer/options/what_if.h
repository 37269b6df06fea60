/* The options that suppose a change to the network. */
#pragma once

#include "analyzer/options/selection.h"

/* Applies --without, --cut and --cost, if any is given. Returns false after complaining. */
bool report_suppose(Report *report, const Options *options);
