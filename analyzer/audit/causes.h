/* Groups findings under the one thing that explains them. */
#pragma once

#include "analyzer/audit/cause.h"
#include "analyzer/audit/fault.h"

/* An array of Cause, the worst first. Each finding above a note belongs to one of them.
 *
 * All of the audit's findings are grouped, since one that is left out may explain the others. The
 * result then keeps only those that are `shown`, and the causes that have any above a note. */
GArray *causes_of(const Audit *audit, const GPtrArray *shown);

/* The same fault, whatever has been added to it since. */
bool causes_match(const Cause *a, const Cause *b);
