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

    /* Of a text log that holds several captures: the lines from the first to before the end. */
    uint32_t first_line;
    uint32_t end_line; /* 0 for the end of the file */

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

/* Ends the capture at this place before that line, and puts the rest behind it as another. */
void capture_list_split(CaptureList *list, guint place, uint32_t line);

Input *capture_open(Capture *capture, GError **error);
