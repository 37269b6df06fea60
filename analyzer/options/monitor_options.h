/* The options that only `monitor` takes. */
#pragma once

#include "analyzer/base/common.h"

/* As on the command line, until they are parsed. */
typedef struct {
    char *size;
    char *time;
    char *forget;
    char *speed;
} TypedMonitorOptions;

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
    TypedMonitorOptions typed;
} MonitorOptions;

bool monitor_options_parse(MonitorOptions *options, GError **error);
