#include "analyzer/capture/files/merge.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/clock_map.h"
#include "analyzer/capture/files/file.h"

typedef struct MergedFile MergedFile;

typedef struct {
    Interface interface;
    char name[PCAPNG_NAME_SIZE];
    const MergedFile *user; /* the open file that uses it, or NULL */
} SharedInterface;

struct MergedFile {
    char *name;
    guint place;
    CaptureFile *file; /* NULL once it has ended */
    const GArray *anchors;
    const MergedFile *after;
    Frame next;
    SharedInterface *latest;
    uint32_t frames;
    uint32_t readable_frames;
    uint32_t unreadable_link_type;
};

struct Merge {
    GPtrArray *sources;
    GPtrArray *interfaces;
    GPtrArray *warnings;
    MergedFile *taken; /* the file whose frame was handed out last */
    uint32_t frames;
    uint64_t noise_octets;
    guint running; /* files that have begun, and not ended */
    bool overlapped;
};

static void free_source(void *data)
{
    MergedFile *source = data;
    g_clear_pointer(&source->file, capture_file_close);
    g_free(source->name);
    g_free(source);
}

static void advance(Merge *merge, MergedFile *source)
{
    if (capture_file_next(source->file, &source->next)) {
        if (source->anchors) {
            source->next.time =
                clock_map_apply(source->anchors, source->frames + 1, source->next.time);
        }
        return;
    }
    merge->running -= source->frames > 0;
    if (source->file->damage) {
        g_ptr_array_add(merge->warnings,
                        g_strdup_printf("%s: %s; the %u %s read", source->name,
                                        source->file->damage, source->frames,
                                        source->frames == 1 ? "frame before that was"
                                                            : "frames before that were"));
    }
    merge->noise_octets += source->file->noise_octets;
    g_clear_pointer(&source->file, capture_file_close);
    FOR_EACH (SharedInterface, shared, merge->interfaces) {
        if (shared->user == source) {
            shared->user = NULL;
        }
    }
}

MergeInput *merge_inputs_of(const char *const *paths)
{
    MergeInput *inputs = AUTO_NEW(MergeInput, g_strv_length(without_const(paths)) + 1);
    for (size_t i = 0; paths[i]; i++) {
        inputs[i] = (MergeInput){.path = paths[i], .name = input_name(paths[i])};
    }
    return inputs;
}

Merge *merge_open(const char *const *paths, GError **error)
{
    g_autofree MergeInput *inputs = merge_inputs_of(paths);
    return merge_open_inputs(inputs, error);
}

Merge *merge_open_inputs(const MergeInput *inputs, GError **error)
{
    g_autoptr(Merge) merge = AUTO_NEW(Merge, 1);
    merge->sources = g_ptr_array_new_with_free_func(free_source);
    merge->interfaces = g_ptr_array_new_with_free_func(g_free);
    merge->warnings = g_ptr_array_new_with_free_func(g_free);
    for (const MergeInput *input = inputs; input->path; input++) {
        MergedFile *source = g_new0(MergedFile, 1);
        source->name = g_strdup(input->name);
        source->place = merge->sources->len;
        source->anchors = input->anchors;
        source->file = capture_file_open(input->path, error);
        g_ptr_array_add(merge->sources, source);
        if (!source->file) {
            g_prefix_error(error, "%s: ", source->name);
            return NULL;
        }
        advance(merge, source);
    }
    for (guint i = 0; i < merge->sources->len; i++) {
        MergedFile *source = merge->sources->pdata[i];
        source->after = inputs[i].after ? merge->sources->pdata[inputs[i].after - inputs] : NULL;
    }
    return g_steal_pointer(&merge);
}

void merge_close(Merge *merge)
{
    g_ptr_array_unref(merge->sources);
    g_ptr_array_unref(merge->interfaces);
    g_ptr_array_unref(merge->warnings);
    g_free(merge);
}

static bool interfaces_match(const Interface *a, const Interface *b)
{
    return a->link_type == b->link_type && a->index == b->index && g_strcmp0(a->name, b->name) == 0;
}

static SharedInterface *claim_interface(Merge *merge, const MergedFile *source)
{
    const Interface *wanted = source->next.interface;
    SharedInterface *vacant = NULL;
    uint32_t instance = 0;
    FOR_EACH (SharedInterface, shared, merge->interfaces) {
        if (!interfaces_match(&shared->interface, wanted)) {
            continue;
        }
        if (shared->user == source) {
            return shared;
        }
        vacant = vacant || shared->user ? vacant : shared;
        instance++;
    }
    if (!vacant) {
        vacant = g_new0(SharedInterface, 1);
        g_strlcpy(vacant->name, wanted->name ? wanted->name : "", sizeof vacant->name);
        vacant->interface =
            (Interface){wanted->link_type, wanted->index, wanted->name ? vacant->name : NULL,
                        instance, merge->interfaces->len};
        g_ptr_array_add(merge->interfaces, vacant);
    }
    vacant->user = source;
    return vacant;
}

static MergedFile *earliest(const Merge *merge)
{
    MergedFile *best = NULL;
    FOR_EACH (MergedFile, source, merge->sources) {
        if (source->file && (!best || source->next.time < best->next.time) &&
            !(source->after && source->after->file)) {
            best = source;
        }
    }
    return best;
}

bool merge_next(Merge *merge, Frame *frame)
{
    if (merge->taken) {
        advance(merge, merge->taken);
    }
    MergedFile *source = merge->taken = earliest(merge);
    if (source && (merge->frames == UINT32_MAX || merge->interfaces->len > LIMIT_INTERFACES)) {
        g_ptr_array_add(
            merge->warnings,
            g_strdup_printf("stopped after frame %u: too many frames or interfaces for one run",
                            merge->frames));
        source = merge->taken = NULL;
    }
    if (!source) {
        return false;
    }
    if (!source->latest || !interfaces_match(&source->latest->interface, source->next.interface)) {
        source->latest = claim_interface(merge, source);
    }
    *frame = source->next;
    frame->interface = &source->latest->interface;
    frame->number = ++merge->frames;
    if (source->frames++ == 0) {
        merge->overlapped |= ++merge->running > 1;
    }
    if (link_type_name(frame->interface->link_type)) {
        source->readable_frames++;
    } else {
        source->unreadable_link_type = frame->interface->link_type;
    }
    return true;
}

const PcapngDetails *merge_details(const Merge *merge)
{
    return &merge->taken->file->details;
}

guint merge_input_place(const Merge *merge)
{
    return merge->taken->place;
}

bool merge_check_link_types(const Merge *merge, GError **error)
{
    FOR_EACH (const MergedFile, source, merge->sources) {
        if (!source->file && source->frames > 0 && source->readable_frames == 0) {
            set_link_type_error(error, source->unreadable_link_type);
            g_prefix_error(error, "%s: ", source->name);
            return false;
        }
    }
    return true;
}

const GPtrArray *merge_warnings(const Merge *merge)
{
    return merge->warnings;
}

uint64_t merge_noise_octets(const Merge *merge)
{
    uint64_t octets = merge->noise_octets;
    FOR_EACH (const MergedFile, source, merge->sources) {
        octets += source->file ? source->file->noise_octets : 0;
    }
    return octets;
}

bool merge_has_overlapped(const Merge *merge)
{
    return merge->overlapped;
}
