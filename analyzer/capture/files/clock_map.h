/* Turns one file's timestamps into those of another monitor's clock. */
#pragma once

#include "analyzer/base/common.h"

/* A frame whose time is known by both clocks. */
typedef struct {
    uint32_t frame; /* within the file, from 1 */
    Time own;
    Time common;
} ClockAnchor;

/* True if two clocks that differ by this much more after that long have merely drifted. */
bool clock_change_is_drift(Time change, Time elapsed);

/* `anchors` is an array of ClockAnchor by rising frame, with at least one. */
Time clock_map_apply(const GArray *anchors, uint32_t frame, Time own);
