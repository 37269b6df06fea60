/* Giving up root. What is read from the air is parsed without it; a small process that reads
 * nothing but a number stays behind, to open the next recording, or a TNC that was unplugged. */
#pragma once

#include "analyzer/base/common.h"

/* The request for the next recording. Any other is the number of a source. */
#define KEEPER_RECORDING UINT32_MAX

typedef struct Keeper Keeper;

/* Runs in that process. Returns a descriptor, or -1 with errno. */
typedef int KeeperOpener(void *context, uint32_t what);

/* It ends when we do. */
Keeper *keeper_start(KeeperOpener *opener, void *context, GError **error);
void keeper_stop(Keeper *keeper);

int keeper_open(Keeper *keeper, uint32_t what);

/* The user to become: the one named, else the one behind sudo, else nobody. */
const char *user_to_become(const char *named);

/* With `keep_capture`, CAP_NET_RAW stays, so that an interface that returns can be opened again. */
bool become_user(const char *name, bool keep_capture, GError **error);
