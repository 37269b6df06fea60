/* What one station would have heard of a recording without losses. */
#pragma once

#include <jansson.h>

#include "analyzer/base/common.h"

/* Writes the frames that the station sent or heard, by the `setup` of the capture's truth.json, to
 * a new file. The result gives, for each count of the capture's frames, how many of them it has. */
GArray *station_view_write(const char *capture, const json_t *setup, const char *station,
                           const char *path);
