/* How a recording says that the monitor lost a source, or had it back: in a comment on the next
 * frame of any source, "rspfscope-outage 1 begin NAME" or "... end NAME". The 1 is the version. */
#pragma once

#include "analyzer/base/common.h"
#include "analyzer/capture/files/pcapng.h"

enum {
    INTERFACE_NAME_SIZE = 128
};

typedef struct {
    bool over;
    char interface[INTERFACE_NAME_SIZE];
} Outage;

/* The caller frees it. */
char *outage_comment(const char *interface, bool over);

/* Finds the next mark among a packet's options. */
bool outage_next(Reader *options, bool big_endian, Outage *outage);
