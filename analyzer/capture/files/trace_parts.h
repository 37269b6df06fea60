/* Traces of several ports or stations that were joined into one file. */
#pragma once

#include "analyzer/capture/files/capture_list.h"

/* Where the time in a trace runs back, makes a capture of each part. The parts are then aligned as
 * files are, which tells an overlap from a clock that was set back. A pipe stays whole. */
void split_joined_traces(CaptureList *list);
