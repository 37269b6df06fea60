/* Reads earlier recordings into a watch that is about to go live. */
#pragma once

#include "analyzer/monitor/watch.h"

/* Each path is a file, or a folder whose .pcapng files of the last day of recording are read. A
 * file that is damaged or unreadable, as after a power cut, adds a line to `warnings`. */
bool resume_from(Watch *watch, const char *const *paths, GPtrArray *warnings, GError **error);
