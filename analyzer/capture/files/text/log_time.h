/* The times in text logs. They name no zone, so they are taken to be in the one that times are
 * shown in, and thus read as they do in the log. */
#pragma once

#include "analyzer/base/common.h"

/* "Mon Dec 21 17:30:34 2026". Returns the text after it, or NULL. */
const char *scan_ctime(const char *text, Time *time);

/* "2026-12-21 17:30:34.5", "17:30:34.5" or "1797874234.500000". A time of day is put on the day
 * that brings it nearest to `previous`, or without one (-1) on the first day of 1970. */
const char *scan_timestamp(const char *text, Time previous, Time *time);
