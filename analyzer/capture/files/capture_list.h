/* The captures that the user's paths stand for: files, pipes, and all that folders and archives
 * hold. */
#pragma once

#include "analyzer/capture/files/input.h"
#include "analyzer/seam/protocol.h"

typedef struct {
    char *name;    /* for messages */
    bool named;    /* by the user, so that it must be a capture; one that was found need not be */
    uint64_t size; /* 0 for a pipe */
    const Protocol *const *protocols; /* which rebuild their packets from a text log */

    /* It is in one of these three places. */
    char *path;
    Input *pipe;
    struct {
        int descriptor;
        uint64_t start;
        char *failure; /* why it ends where it does, or NULL */
    } copy;
} Capture;

typedef struct {
    GPtrArray *captures;
    GPtrArray *paths; /* of all files that were opened */

    const Protocol *const *protocols;
    int copies; /* one temporary file for all, or -1 */
    uint64_t copied;
} CaptureList;

/* `paths` ends with NULL, and "-" is standard input. Each capture can be opened again and again,
 * except that a lone pipe is read as it comes unless `reread` is set. An error names the file. */
CaptureList *capture_list_new(const char *const *paths, Protocols protocols, bool reread,
                              GError **error);
CaptureList *capture_list_ref(CaptureList *list);
void capture_list_unref(CaptureList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CaptureList, capture_list_unref)

Input *capture_open(Capture *capture, GError **error);
