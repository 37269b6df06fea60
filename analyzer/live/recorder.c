#include "analyzer/live/recorder.h"

#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/capture/write/pcapng_writer.h"
#include "analyzer/live/write_queue.h"

enum {
    NAMES_PER_SECOND = 10000,
    COMMENT_LIMIT = 64
};

static const Time retry_interval = 2 * SECOND;

struct Recorder {
    const RecorderSettings *settings;

    char *first_path; /* of the first file, if we have made it */
    bool has_recorded;
    int descriptor;    /* -1 between files */
    WriteQueue *queue; /* unless it is a file */
    uint64_t size;
    uint64_t frames; /* in this file */
    Time opened;
    uint64_t unsynced_size;
    uint64_t unsynced_frames;
    PcapngWriter *writer;
    GByteArray *pending; /* the blocks that go out with the next frame */
    GPtrArray *comments;

    bool failing;
    uint64_t missed; /* frames since then */
    Time now;
    Time retry_at;
};

/* A new file outlasts a power cut only once its folder is on the disk too. */
static int create(const char *path)
{
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_APPEND | O_CLOEXEC, 0666);
    if (descriptor >= 0) {
        g_autofree char *name = g_path_get_dirname(path);
        g_auto(Descriptor) folder = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        if (folder >= 0) {
            (void)fsync(folder);
        }
    }
    return descriptor;
}

/* The names sort by age. */
static int create_with_time(const RecorderSettings *settings, char **name)
{
    const char *path = settings->path;
    const size_t stem = strlen(path) - (g_str_has_suffix(path, ".pcapng") ? strlen(".pcapng") : 0);
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *stamp = g_date_time_format(now, "%Y%m%d-%H%M%S");
    int descriptor = -1;
    errno = EEXIST;
    for (int i = 0; i < NAMES_PER_SECOND && descriptor < 0 && errno == EEXIST; i++) {
        g_free(*name);
        *name = g_strdup_printf(i == 0 ? "%.*s-%s.pcapng" : "%.*s-%s_%04d.pcapng", (int)stem, path,
                                stamp, i);
        descriptor = create(*name);
    }
    return descriptor;
}

int recorder_create_next(const RecorderSettings *settings)
{
    g_autofree char *name = NULL;
    return create_with_time(settings, &name);
}

static int open_first(const RecorderSettings *settings, char **created)
{
    struct stat status;
    if (recorder_rotates(settings)) {
        return create_with_time(settings, created);
    }
    if (g_str_equal(settings->path, "-")) {
        return dup(STDOUT_FILENO);
    }
    if (stat(settings->path, &status) == 0 &&
        (S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode))) {
        return open(settings->path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
    }
    *created = g_strdup(settings->path);
    return create(settings->path);
}

static void start_section(Recorder *recorder)
{
    g_clear_pointer(&recorder->writer, pcapng_writer_free);
    g_byte_array_set_size(recorder->pending, 0);
    recorder->writer = pcapng_writer_new_in_memory(recorder->pending);
}

/* By the offset and not by our own count: standard output may be a file that held something. */
static void take_back(int descriptor, uint64_t count)
{
    const int cause = errno;
    const off_t start = count > 0 ? lseek(descriptor, -(off_t)count, SEEK_CUR) : -1;
    if (start >= 0) {
        (void)!ftruncate(descriptor, start);
    }
    errno = cause;
}

/* A block that does not fit is taken back, so that the file stays whole. */
static bool write_to_file(Recorder *recorder, Bytes blocks)
{
    const size_t written = write_fully(recorder->descriptor, blocks);
    if (written < blocks.length) {
        take_back(recorder->descriptor, written);
        return false;
    }
    recorder->unsynced_size += written;
    return true;
}

static bool write_pending(Recorder *recorder)
{
    WriteQueue *queue = recorder->queue;
    const Bytes blocks = {recorder->pending->data, recorder->pending->len};
    if (queue ? !write_queue_add(queue, blocks) || !write_queue_flush(queue)
              : !write_to_file(recorder, blocks)) {
        return false;
    }
    recorder->size += blocks.length;
    g_byte_array_set_size(recorder->pending, 0);
    return true;
}

Recorder *recorder_new(const RecorderSettings *settings, GError **error)
{
    g_autofree char *created = NULL;
    const int descriptor = open_first(settings, &created);
    if (descriptor < 0) {
        SET_ERROR(error, "%s: %s%s", settings->path, g_strerror(errno),
                  errno == EEXIST
                      ? ", and a recording is never overwritten. Choose another name, or "
                        "--rotate-time, which puts the time in each"
                      : "");
        return NULL;
    }
    Recorder *recorder = g_new(Recorder, 1);
    *recorder = (Recorder){.settings = settings,
                           .first_path = g_steal_pointer(&created),
                           .descriptor = descriptor,
                           .pending = g_byte_array_new(),
                           .comments = g_ptr_array_new_with_free_func(g_free)};
    struct stat status;
    if (fstat(descriptor, &status) == 0 && !S_ISREG(status.st_mode)) {
        recorder->queue = write_queue_new(descriptor);
        recorder->queue->blocking = settings->blocking;
    }
    start_section(recorder);
    if (!write_pending(recorder)) {
        start_section(recorder); /* the first frame will report the failure */
    }
    return recorder;
}

/* The kernel reports a failed writeback once, and does not retry. That would leave a hole before
 * all later frames, so the file is truncated. EINVAL is from a file system with no sync. */
static bool sync_file(Recorder *recorder)
{
    const bool stored = recorder->unsynced_size == 0 ||
                        TEMP_FAILURE_RETRY(fdatasync(recorder->descriptor)) == 0 || errno == EINVAL;
    if (!stored) {
        take_back(recorder->descriptor, recorder->unsynced_size);
        recorder->size -= recorder->unsynced_size;
        recorder->frames -= recorder->unsynced_frames;
        recorder->missed += recorder->unsynced_frames;
    }
    recorder->unsynced_size = recorder->unsynced_frames = 0;
    return stored;
}

static void fail(Recorder *recorder, int cause)
{
    /* What failed may have described an interface, so the next frame starts a new section. */
    start_section(recorder);
    recorder->retry_at = recorder->now + retry_interval;
    if (!recorder->failing) {
        g_autofree char *message = g_strdup_printf(
            "cannot write: %s. The audit goes on, and so will the recording when it can",
            cause == EAGAIN ? "its reader has stopped" : g_strerror(cause));
        recorder->failing = true;
        recorder->settings->on_status(recorder->settings->context, false, message);
    }
}

void recorder_sync(Recorder *recorder)
{
    if (recorder->queue ? !write_queue_flush(recorder->queue) : !sync_file(recorder)) {
        fail(recorder, errno);
    }
}

struct pollfd recorder_wait(const Recorder *recorder)
{
    return recorder && recorder->queue ? write_queue_wait(recorder->queue)
                                       : (struct pollfd){-1, 0, 0};
}

void recorder_finish(Recorder *recorder)
{
    recorder_sync(recorder);
    if (recorder->queue && !write_queue_drain(recorder->queue)) {
        recorder->settings->on_status(recorder->settings->context, false,
                                      "its reader has stopped, so it lacks its last frames");
    }
}

static void close_file(Recorder *recorder)
{
    close_descriptor(&recorder->descriptor);
    recorder->size = recorder->frames = 0;
}

void recorder_free(Recorder *recorder)
{
    close_file(recorder);
    g_clear_pointer(&recorder->queue, write_queue_free);
    pcapng_writer_free(recorder->writer);
    g_byte_array_unref(recorder->pending);
    g_ptr_array_unref(recorder->comments);
    g_free(recorder->first_path);
    g_free(recorder);
}

void recorder_abandon(const Recorder *recorder)
{
    if (recorder->first_path && !recorder->has_recorded) {
        (void)unlink(recorder->first_path);
    }
}

void recorder_note(Recorder *recorder, char *comment)
{
    guint place;
    if (g_ptr_array_find_with_equal_func(recorder->comments, comment, g_str_equal, &place) ||
        (place = 0, recorder->comments->len == COMMENT_LIMIT)) {
        g_ptr_array_remove_index(recorder->comments, place);
    }
    g_ptr_array_add(recorder->comments, comment);
}

static bool is_full(const Recorder *recorder, Time now)
{
    const RecorderSettings *settings = recorder->settings;
    return recorder->frames > 0 &&
           ((settings->rotate_size > 0 && recorder->size >= settings->rotate_size) ||
            (settings->rotate_time > 0 && now - recorder->opened >= settings->rotate_time));
}

static bool open_next(Recorder *recorder)
{
    const RecorderSettings *settings = recorder->settings;
    recorder->descriptor = settings->privsep ? privsep_open(settings->privsep, PRIVSEP_RECORDING)
                                             : recorder_create_next(settings);
    if (recorder->descriptor >= 0) {
        start_section(recorder);
    }
    return recorder->descriptor >= 0;
}

/* If this frame fails, the notes are kept for the next; the comment with its number is not. */
static void encode(Recorder *recorder, const Frame *frame)
{
    GPtrArray *comments = recorder->comments;
    const guint notes = comments->len;
    if (frame->number != recorder->frames + 1 && (recorder->frames == 0 || recorder->failing)) {
        g_ptr_array_add(comments,
                        g_strdup_printf("This is frame %u of the monitor's run.", frame->number));
    }
    (void)pcapng_writer_add(recorder->writer, frame, NULL, comments, NULL);
    g_ptr_array_set_size(comments, (gint)notes);
}

static bool write_frame(Recorder *recorder, const Frame *frame, bool sync)
{
    if (is_full(recorder, recorder->now)) {
        recorder_sync(recorder);
        close_file(recorder);
    }
    if (recorder->descriptor < 0 && !open_next(recorder)) {
        return false;
    }
    encode(recorder, frame);
    /* Only a sync shows that a failing disk works again. */
    const bool syncs = sync || recorder->failing;
    if (!write_pending(recorder) || (syncs && !sync_file(recorder))) {
        return false;
    }
    recorder->has_recorded = true;
    recorder->unsynced_frames += !syncs;
    recorder->opened = recorder->frames++ == 0 ? recorder->now : recorder->opened;
    g_ptr_array_set_size(recorder->comments, 0);
    return true;
}

void recorder_add(Recorder *recorder, const Frame *frame, Time now, bool sync)
{
    recorder->now = now;
    if (recorder->failing && now < recorder->retry_at) {
        recorder->missed++;
    } else if (!write_frame(recorder, frame, sync)) {
        recorder->missed++;
        fail(recorder, errno);
    } else if (recorder->failing) {
        g_autofree char *message =
            g_strdup_printf("recording again; it lacks %" PRIu64 " frames", recorder->missed);
        recorder->failing = false;
        recorder->missed = 0;
        recorder->settings->on_status(recorder->settings->context, true, message);
    }
}
