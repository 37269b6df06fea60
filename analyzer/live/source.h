/* Where live frames come from, as the user names it. */
#pragma once

#include "analyzer/base/common.h"

typedef enum {
    SOURCE_INTERFACE,
    SOURCE_KISS,
    SOURCE_AGWPE,
    SOURCE_SERIAL,
    SOURCE_AXUDP,
    SOURCE_TRACE,
    SOURCE_REPLAY
} SourceKind;

typedef struct {
    SourceKind kind;
    char *name;  /* with the defaults filled in; it is also the channel's name */
    char *place; /* an interface, host, device or file */
    uint16_t port;
    uint32_t baud;
    bool handshake; /* DTR and RTS stay raised */
} SourceName;

/* ax0, kiss://HOST:PORT, agw://HOST:PORT, serial:DEVICE[:BAUD][:handshake], axudp://ADDRESS:PORT,
 * trace:FILE, or a file. */
SourceName *source_parse(const char *text, GError **error);
void source_free(void *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SourceName, source_free)
