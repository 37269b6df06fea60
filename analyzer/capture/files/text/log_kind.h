/* Which kind of text log a file is. */
#pragma once

#include "analyzer/base/pasted_lines.h"

typedef enum {
    LOG_NONE,
    LOG_JNOS_TRACE,
    LOG_FRAME_DUMP, /* a hex dump of each frame */
    LOG_FILE_DUMP,  /* one of a whole file */
    LOG_LISTEN      /* from the ax25-apps, which show too little */
} LogKind;

/* `complete` if no more of the file will be shown. */
LogKind log_kind_of(Bytes head, bool complete);
