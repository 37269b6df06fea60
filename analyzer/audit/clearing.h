/* When a finding of a live audit no longer holds. A file's audit keeps all of its findings. */
#pragma once

#include "analyzer/audit/fault.h"

/* Call after a review, for the findings that it could have found again. */
void clear_findings(Audit *audit, Review review);

/* These two leave findings inactive: those that do not hold now, and those that prove to have been
 * over by a time. One that comes back starts afresh. */
void retire_past_findings(Audit *audit);
void retire_findings_ended_by(Audit *audit, Time stamped_time);
