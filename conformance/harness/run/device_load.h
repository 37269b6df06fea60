/* What the kernel's scheduler says of the device's threads: how long they ran, and how long the
 * machine kept them from running. Times are on our clock. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    Time ran;          /* by all threads together */
    Time held_up;      /* in all */
    Time worst_window; /* the most that it was held up within one reaction time */
    Time longest_wait; /* at a stretch */
} DeviceLoad;

typedef struct LoadMeter LoadMeter;

/* Measures every process under `proc` but the first, which is the harness. With NULL it measures
 * nothing. */
LoadMeter *load_meter_new(const char *proc, Time reaction, Time now);
void load_meter_free(LoadMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LoadMeter, load_meter_free)

/* Call it often. It takes a few samples in each reaction time. */
void load_meter_advance(LoadMeter *meter, Time now);

/* The load since the last reading. */
DeviceLoad load_meter_read(LoadMeter *meter, Time now);
