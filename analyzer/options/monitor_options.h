/* The options that only `monitor` takes. */
#pragma once

#include "analyzer/base/common.h"

typedef struct {
    gboolean dashboard;
    gboolean wait;
    char *write;
    char *user;
    char **resume;
    uint64_t rotate_size;
    Time rotate_time;
    Time forget;
    double speed; /* 0: as fast as can be */

    char *typed[4]; /* the last four, until they are parsed */
} MonitorOptions;

/* Appends a GOptionEntry for each. */
void monitor_options_declare(MonitorOptions *options, GArray *entries);

bool monitor_options_parse(MonitorOptions *options, GError **error);
