/* Privilege separation. Frames are parsed without root. A small child process keeps it, and on a
 * numbered request opens the next recording, or a TNC that was unplugged. */
#pragma once

#include "analyzer/base/common.h"

/* The request for the next recording. Any other is the number of a source. */
#define PRIVSEP_RECORDING UINT32_MAX

typedef struct Privsep Privsep;

/* Runs in that process. Returns a descriptor, or -1 with errno. */
typedef int PrivsepOpener(void *context, uint32_t request);

/* The child exits when its parent does. */
Privsep *privsep_start(PrivsepOpener *opener, void *context, GError **error);
void privsep_stop(Privsep *privsep);

int privsep_open(Privsep *privsep, uint32_t request);

/* The user to become: the one named, else the one behind sudo, else nobody. */
const char *user_to_become(const char *named);

/* With `keep_capture`, CAP_NET_RAW stays, so that an interface that returns can be opened again. */
bool become_user(const char *name, bool keep_capture, GError **error);
