/* When a finding of a live audit no longer holds. A file's audit keeps all of its findings. */
#pragma once

#include "analyzer/audit/fault.h"

/* Call after a review, for the findings that it could have found again. */
void clear_findings(Audit *audit, Review review);
