/* Reads earlier recordings into an analysis that is about to go live. */
#pragma once

#include "analyzer/monitor/live_analysis.h"

/* Each path is a file, or a folder whose .pcapng files of the last day of recording are read. A
 * file that is damaged or unreadable, as after a power cut, adds a line to `warnings`. */
bool resume_from(LiveAnalysis *live, const char *const *paths, GPtrArray *warnings, GError **error);
