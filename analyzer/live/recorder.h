/* Records frames as pcapng, so that whatever stops the machine leaves whole files. */
#pragma once

#include <poll.h>

#include "analyzer/capture/frame.h"
#include "analyzer/live/privsep.h"

typedef struct Recorder Recorder;

typedef struct {
    const char *path;     /* "-" is standard output */
    uint64_t rotate_size; /* with either of these, each file has its start time in its name */
    Time rotate_time;
    void (*on_status)(void *context, bool working, const char *message);
    void *context;
    bool blocking;    /* waits for a pipe's reader, as a WriteQueue does */
    Privsep *privsep; /* opens the later files once root is given up; or NULL */
} RecorderSettings;

/* Opens the first file. None is ever overwritten. */
Recorder *recorder_new(const RecorderSettings *settings, GError **error);
void recorder_free(Recorder *recorder);

/* After a failed start: removes the file if it has no frame, so that the name can be used again. */
void recorder_abandon(const Recorder *recorder);

/* Opens the next file of a rotating recording, as a PrivsepOpener does. */
int recorder_create_next(const RecorderSettings *settings);

/* Takes a comment for the next frame. */
void recorder_note(Recorder *recorder, char *comment);

/* `now` is monotonic. With `sync`, the frame is on the disk when this returns. When the disk is
 * full or failing, or a pipe's reader has stopped, this says so once, and tries again now and then.
 */
void recorder_add(Recorder *recorder, const Frame *frame, Time now, bool sync);

/* Waits until what was added is on the disk. To a pipe it writes only what is taken at once. */
void recorder_sync(Recorder *recorder);

/* Ready when recorder_sync can write more; never, if there is no recorder. */
struct pollfd recorder_wait(const Recorder *recorder);

/* At the end: waits for a pipe's reader, and says so if it had to be given up. */
void recorder_finish(Recorder *recorder);

static inline bool recorder_rotates(const RecorderSettings *settings)
{
    return settings->rotate_size > 0 || settings->rotate_time > 0;
}
