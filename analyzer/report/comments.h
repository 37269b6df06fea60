/* Causes and findings as packet comments. The Wireshark profile's filters rest on their form. */
#pragma once

#include "analyzer/audit/fault.h"

/* An array of FrameComment, by frame. The caller frees it. */
GArray *comments_for(const Audit *audit, const GPtrArray *findings);
