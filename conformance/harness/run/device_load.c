#include "conformance/harness/run/device_load.h"

#include <glob.h>

enum {
    SAMPLES_PER_REACTION = 4
};

/* The first three are the fields of its schedstat file. */
typedef struct {
    Time ran;
    Time waited;
    int64_t turns;
    bool sleeping; /* by its own choice */
    bool blocked;  /* on a disk or a lock of the kernel */
    Time stuck;    /* how long it has been awake without a turn */
} ThreadSample;

struct LoadMeter {
    char *proc;
    Time interval;
    Time sampled;
    GHashTable *threads; /* a thread's folder to its ThreadSample */
    Time recent[SAMPLES_PER_REACTION];
    DeviceLoad load;
};

static GHashTable *threads_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

LoadMeter *load_meter_new(const char *proc, Time reaction, Time now)
{
    LoadMeter *meter = g_new(LoadMeter, 1);
    *meter = (LoadMeter){.proc = g_strdup(proc),
                         .interval = reaction / SAMPLES_PER_REACTION,
                         .sampled = now,
                         .threads = threads_new()};
    return meter;
}

void load_meter_free(LoadMeter *meter)
{
    g_hash_table_unref(meter->threads);
    g_free(meter->proc);
    g_free(meter);
}

static char *read_in(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) ? text : NULL;
}

static bool read_thread(const char *folder, ThreadSample *thread)
{
    g_autofree char *figures = read_in(folder, "schedstat");
    g_autofree char *status = read_in(folder, "stat");
    const char *name_end = status ? strrchr(status, ')') : NULL;
    if (!figures || !name_end || strlen(name_end) < 3) {
        return false;
    }
    char *at = figures;
    *thread = (ThreadSample){.ran = g_ascii_strtoll(at, &at, 10)};
    thread->waited = g_ascii_strtoll(at, &at, 10);
    thread->turns = g_ascii_strtoll(at, &at, 10);
    thread->sleeping = !strchr("RDT", name_end[2]); /* runnable, waiting for a disk, stopped */
    thread->blocked = name_end[2] == 'D';
    return thread->turns > 0; /* some kernels give only zeros */
}

/* The kernel adds a wait to its figures only once it is over, and only a wait for a processor. A
 * thread that is awake in two samples, and has not run between them or is blocked in both, shows
 * the other kinds. */
static Time note_thread(LoadMeter *meter, const ThreadSample *before, ThreadSample *thread,
                        Time elapsed)
{
    const bool stuck = !before->sleeping && !thread->sleeping && thread->ran == before->ran;
    const Time held_up = stuck || (before->blocked && thread->blocked)
                             ? MAX(elapsed - (thread->ran - before->ran), 0)
                             : MAX(thread->waited - before->waited - before->stuck, 0);
    const Time each_wait = held_up / MAX(thread->turns - before->turns, 1);
    thread->stuck = stuck ? before->stuck + elapsed : 0;
    meter->load.ran += MAX(thread->ran - before->ran, 0);
    meter->load.longest_wait = MAX(meter->load.longest_wait, MAX(thread->stuck, each_wait));
    return held_up;
}

/* Returns the longest that any thread was held up since the sample before. */
static Time sample_threads(LoadMeter *meter, Time elapsed)
{
    static const ThreadSample unborn = {.sleeping = true};
    g_autofree char *pattern = g_strconcat(meter->proc, "/[0-9]*/task/*", NULL);
    g_autofree char *harness = g_strconcat(meter->proc, "/1/", NULL);
    g_autoptr(GHashTable) earlier = meter->threads;
    meter->threads = threads_new();
    Time held_up = 0;
    glob_t found = {0};
    (void)glob(pattern, GLOB_NOSORT, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *folder = found.gl_pathv[i];
        const ThreadSample *before = g_hash_table_lookup(earlier, folder);
        ThreadSample thread;
        if (!g_str_has_prefix(folder, harness) && read_thread(folder, &thread)) {
            const Time own = note_thread(meter, before ? before : &unborn, &thread, elapsed);
            held_up = MAX(held_up, own);
            g_hash_table_insert(meter->threads, g_strdup(folder),
                                g_memdup2(&thread, sizeof thread));
        }
    }
    globfree(&found);
    return held_up;
}

static void sample(LoadMeter *meter, Time now)
{
    const Time held_up = meter->proc ? sample_threads(meter, now - meter->sampled) : 0;
    Time window = held_up;
    for (size_t i = SAMPLES_PER_REACTION - 1; i > 0; i--) {
        meter->recent[i] = meter->recent[i - 1];
        window += meter->recent[i];
    }
    meter->recent[0] = held_up;
    meter->sampled = now;
    meter->load.held_up += held_up;
    meter->load.worst_window = MAX(meter->load.worst_window, window);
}

void load_meter_advance(LoadMeter *meter, Time now)
{
    if (now - meter->sampled >= meter->interval) {
        sample(meter, now);
    }
}

DeviceLoad load_meter_read(LoadMeter *meter, Time now)
{
    sample(meter, now);
    const DeviceLoad load = meter->load;
    meter->load = (DeviceLoad){0};
    memset(meter->recent, 0, sizeof meter->recent);
    return load;
}
