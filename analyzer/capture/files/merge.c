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
    Capture *capture;
    guint place;
    CaptureFile *file; /* NULL once it has ended, and perhaps until its first frame is due */
    bool ended;
    const GArray *anchors;
    const MergedFile *after;
    Frame next;
    SharedInterface *latest;
    uint32_t frames;
    uint32_t readable_frames;
    uint32_t unreadable_frames;
    uint32_t unreadable_link_type;
};

struct Merge {
    CaptureList *list; /* NULL unless it was made for this merge */
    GPtrArray *sources;
    GPtrArray *interfaces;
    GPtrArray *warnings;
    MergedFile *taken;           /* the file whose frame was handed out last */
    const MergedFile *runner_up; /* the one that came next when that was chosen, or NULL */
    uint32_t frames;
    uint64_t noise_octets;
    guint running; /* files that have begun, and not ended */
    bool overlapped;
};

static void free_source(void *data)
{
    MergedFile *source = data;
    g_clear_pointer(&source->file, capture_file_close);
    g_free(source);
}

static void take_remarks(Merge *merge, const MergedFile *source)
{
    FOR_EACH (const char, remark, source->file->remarks) {
        g_ptr_array_add(merge->warnings, g_strdup_printf("%s: %s", source->capture->name, remark));
    }
    g_ptr_array_set_size(source->file->remarks, 0);
}

static void finish(Merge *merge, MergedFile *source)
{
    take_remarks(merge, source);
    source->ended = true;
    merge->running -= source->frames > 0;
    if (source->file->damage) {
        g_ptr_array_add(merge->warnings,
                        g_strdup_printf("%s: %s; the %u %s read", source->capture->name,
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

static void advance(Merge *merge, MergedFile *source)
{
    if (!capture_file_next(source->file, &source->next)) {
        finish(merge, source);
    } else if (source->anchors) {
        source->next.time = clock_map_apply(source->anchors, source->frames + 1, source->next.time);
    }
}

static bool open_source(Merge *merge, MergedFile *source, GError **error)
{
    source->file = capture_file_open(source->capture, NULL, error);
    if (!source->file) {
        g_prefix_error(error, "%s: ", source->capture->name);
        source->ended = true;
        return false;
    }
    advance(merge, source);
    return true;
}

static void leave_out(Merge *merge, const GError *cause)
{
    g_ptr_array_add(merge->warnings, g_strconcat("left out ", cause->message, NULL));
}

/* Reads the first frame of each for its time. Only so many stay open until that is due. */
static bool open_sources(Merge *merge, GError **error)
{
    g_autoptr(GError) first_cause = NULL;
    guint opened = 0;
    FOR_EACH (MergedFile, source, merge->sources) {
        g_autoptr(GError) cause = NULL;
        if (open_source(merge, source, &cause)) {
            if (++opened > LIMIT_OPEN_CAPTURES) {
                g_clear_pointer(&source->file, capture_file_close);
            }
        } else if (source->capture->named) {
            return FAIL_WITH(error, "%s", cause->message);
        } else {
            leave_out(merge, cause);
            first_cause = first_cause ? first_cause : g_steal_pointer(&cause);
        }
    }
    return opened > 0 || !first_cause ||
           FAIL_WITH(error, "%s%s",
                     merge->sources->len > 1 ? "none of the files is a capture; " : "",
                     first_cause->message);
}

MergeInput *merge_inputs_of(const CaptureList *list)
{
    MergeInput *inputs = AUTO_NEW(MergeInput, list->captures->len + 1);
    for (guint i = 0; i < list->captures->len; i++) {
        inputs[i].capture = list->captures->pdata[i];
    }
    return inputs;
}

Merge *merge_open(const char *const *paths, Protocols protocols, GError **error)
{
    g_autoptr(CaptureList) list = capture_list_new(paths, protocols, false, error);
    g_autofree MergeInput *inputs = list ? merge_inputs_of(list) : NULL;
    Merge *merge = inputs ? merge_open_inputs(inputs, error) : NULL;
    if (merge) {
        merge->list = g_steal_pointer(&list);
    }
    return merge;
}

Merge *merge_open_inputs(const MergeInput *inputs, GError **error)
{
    g_autoptr(Merge) merge = AUTO_NEW(Merge, 1);
    merge->sources = g_ptr_array_new_with_free_func(free_source);
    merge->interfaces = g_ptr_array_new_with_free_func(g_free);
    merge->warnings = g_ptr_array_new_with_free_func(g_free);
    for (const MergeInput *input = inputs; input->capture; input++) {
        const MergedFile source = {
            .capture = input->capture, .place = merge->sources->len, .anchors = input->anchors};
        g_ptr_array_add(merge->sources, g_memdup2(&source, sizeof source));
    }
    FOR_EACH (MergedFile, source, merge->sources) {
        const MergeInput *after = inputs[source->place].after;
        source->after = after ? merge->sources->pdata[after - inputs] : NULL;
    }
    return open_sources(merge, error) ? g_steal_pointer(&merge) : NULL;
}

void merge_close(Merge *merge)
{
    g_ptr_array_unref(merge->sources);
    g_ptr_array_unref(merge->interfaces);
    g_ptr_array_unref(merge->warnings);
    g_clear_pointer(&merge->list, capture_list_unref);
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

static bool comes_before(const MergedFile *source, const MergedFile *other)
{
    return !other || source->next.time < other->next.time ||
           (source->next.time == other->next.time && source->place < other->place);
}

/* The others stand still while one file gives frames, so they are compared only now and then. */
static MergedFile *earliest(Merge *merge)
{
    if (merge->taken && !merge->taken->ended && comes_before(merge->taken, merge->runner_up)) {
        return merge->taken;
    }
    MergedFile *best = NULL;
    merge->runner_up = NULL;
    FOR_EACH (MergedFile, source, merge->sources) {
        if (source->ended || (source->after && !source->after->ended)) {
            continue;
        }
        if (comes_before(source, best)) {
            merge->runner_up = best;
            best = source;
        } else if (comes_before(source, merge->runner_up)) {
            merge->runner_up = source;
        }
    }
    return best;
}

static MergedFile *open_earliest(Merge *merge)
{
    MergedFile *source;
    while ((source = earliest(merge)) && !source->file) {
        g_autoptr(GError) cause = NULL;
        if (!open_source(merge, source, &cause)) {
            leave_out(merge, cause);
        }
    }
    return source;
}

static void count_frame(Merge *merge, MergedFile *source)
{
    if (source->frames++ == 0) {
        merge->overlapped |= ++merge->running > 1;
    }
    if (link_type_name(source->next.interface->link_type)) {
        source->readable_frames++;
    } else if (source->file->details.record_type == 0) {
        source->unreadable_frames++;
        source->unreadable_link_type = source->next.interface->link_type;
    }
    if (source->file->remarks->len > 0) {
        take_remarks(merge, source);
    }
}

bool merge_next(Merge *merge, Frame *frame)
{
    if (merge->taken) {
        advance(merge, merge->taken);
    }
    MergedFile *source = merge->taken = open_earliest(merge);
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
    count_frame(merge, source);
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
        if (source->capture->named && source->ended && source->unreadable_frames > 0 &&
            source->readable_frames == 0) {
            set_link_type_error(error, source->unreadable_link_type);
            g_prefix_error(error, "%s: ", source->capture->name);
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
