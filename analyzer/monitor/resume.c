#include "analyzer/monitor/resume.h"

#include <errno.h>
#include <sys/stat.h>

#include "analyzer/protocols/protocols.h"

enum {
    SECONDS_READ_BACK = 24 * 3600
};

typedef struct {
    char *path;
    Time first_time;
    int64_t modified;
} RecordingFile;

static void clear_recording(void *recording)
{
    g_free(((RecordingFile *)recording)->path);
}

/* False if it has no frame. */
static bool read_first_time(RecordingFile *recording)
{
    g_autoptr(Merge) merge =
        merge_open((const char *[]){recording->path, NULL}, all_protocols, NULL);
    Frame frame;
    const bool has_frame = merge && merge_next(merge, &frame);
    recording->first_time = has_frame ? frame.time : 0;
    return has_frame;
}

/* The last day is that of the last frames: a run that heard nothing leaves a file without any. */
static void add_folder(GArray *recordings, const char *folder, GDir *entries)
{
    const guint start = recordings->len;
    int64_t newest = 0;
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        struct stat status;
        if (g_str_has_suffix(name, ".pcapng") && stat(path, &status) == 0 &&
            S_ISREG(status.st_mode)) {
            RecordingFile recording = {g_steal_pointer(&path), 0, status.st_mtime};
            newest = read_first_time(&recording) ? MAX(newest, recording.modified) : newest;
            g_array_append_val(recordings, recording);
        }
    }
    for (guint i = recordings->len; i > start; i--) {
        if (g_array_index(recordings, RecordingFile, i - 1).modified < newest - SECONDS_READ_BACK) {
            g_array_remove_index_fast(recordings, i - 1);
        }
    }
}

static bool add_path(GArray *recordings, const char *path, GError **error)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        return FAIL_WITH(error, "%s: %s", path, g_strerror(errno));
    }
    if (!S_ISDIR(status.st_mode)) {
        RecordingFile recording = {g_strdup(path), 0, 0};
        (void)read_first_time(&recording);
        g_array_append_val(recordings, recording);
        return true;
    }
    g_autoptr(GDir) entries = g_dir_open(path, 0, error);
    if (entries) {
        add_folder(recordings, path, entries);
    }
    return entries != NULL;
}

static gint compare_recordings(const void *first, const void *second)
{
    const RecordingFile *a = first;
    const RecordingFile *b = second;
    return a->first_time != b->first_time ? COMPARE(a->first_time, b->first_time)
                                          : strcmp(a->path, b->path);
}

static void read_recording(LiveAnalysis *live, const char *path, GPtrArray *warnings)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Merge) merge = merge_open((const char *[]){path, NULL}, all_protocols, &error);
    if (!merge) {
        g_ptr_array_add(warnings, g_strdup(error->message));
        return;
    }
    SteadyReader *reader = steady_reader_new(merge, live->analysis->network);
    for (const SteadyFrame *next; (next = steady_reader_next(reader));) {
        SteadyFrame numbered = *next;
        live_analysis_number(live, &numbered.frame);
        analysis_follow_jump(live->analysis, &numbered, numbered.frame.time);
        live_analysis_add(live, &numbered.frame, numbered.details);
    }
    steady_reader_free(reader);
    FOR_EACH (const char, warning, merge_warnings(merge)) {
        g_ptr_array_add(warnings, g_strdup(warning));
    }
}

/* One at a time, since there may be more of them than a process may have open. */
bool resume_from(LiveAnalysis *live, const char *const *paths, GPtrArray *warnings, GError **error)
{
    g_autoptr(GArray) recordings = g_array_new(false, false, sizeof(RecordingFile));
    g_array_set_clear_func(recordings, clear_recording);
    for (; *paths; paths++) {
        if (!add_path(recordings, *paths, error)) {
            return false;
        }
    }
    g_array_sort(recordings, compare_recordings);
    FOR_EACH_VALUE (const RecordingFile, recording, recordings) {
        read_recording(live, recording->path, warnings);
    }
    return true;
}
