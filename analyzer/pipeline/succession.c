#include "analyzer/pipeline/succession.h"

#include "analyzer/capture/files/clock_map.h"

enum {
    CLOSE_PERIODS = 4
};

typedef struct {
    bool continues;
    bool by_updates; /* sequence numbers show it, which all of a router's ports have in common */
    double periods;  /* how many hellos or updates lie between the files */
} Continuation;

static gint compare_doubles(const void *a, const void *b)
{
    return COMPARE(*(const double *)a, *(const double *)b);
}

/* A router that was out of earshot for a while is no measure of the time between two files. */
static double lower_median(GArray *values)
{
    g_array_sort(values, compare_doubles);
    return values->len > 0 ? g_array_index(values, double, (values->len - 1) / 2) : 0;
}

static Continuation continuation_of(const FileSurvey *earlier, const FileSurvey *later)
{
    g_autoptr(GPtrArray) spans = index_values(&earlier->counters);
    guint common[] = {[COUNT_OF_FRAMES] = 0, [COUNT_OF_UPDATES] = 0};
    guint onward[] = {[COUNT_OF_FRAMES] = 0, [COUNT_OF_UPDATES] = 0};
    g_autoptr(GArray) periods = g_array_new(false, false, sizeof(double));
    FOR_EACH (const CounterSpan, before, spans) {
        const CounterSpan *after = index_find(&later->counters, before->key);
        if (!after) {
            continue;
        }
        const uint16_t rise = (uint16_t)(after->first - before->last);
        const double usual = (double)(before->rise + after->rise + 1) /
                             MAX(before->sightings + after->sightings - 2, 1);
        common[before->kind]++;
        /* An update may be sent again under its number. */
        if (rise <= INT16_MAX &&
            (rise > 0 || (before->kind == COUNT_OF_UPDATES && after->last != before->first))) {
            onward[before->kind]++;
            const double between = rise / MAX(usual, 1);
            g_array_append_val(periods, between);
        }
    }
    const guint votes = onward[COUNT_OF_FRAMES] + onward[COUNT_OF_UPDATES];
    const bool by_updates = 2 * onward[COUNT_OF_UPDATES] > common[COUNT_OF_UPDATES];
    return (Continuation){2 * votes > common[COUNT_OF_FRAMES] + common[COUNT_OF_UPDATES] &&
                              2 * onward[COUNT_OF_FRAMES] >= common[COUNT_OF_FRAMES] &&
                              (by_updates || common[COUNT_OF_UPDATES] == 0),
                          by_updates, lower_median(periods)};
}

bool file_continues(const FileSurvey *earlier, const FileSurvey *later)
{
    return continuation_of(earlier, later).continues;
}

typedef struct OrderedFile {
    guint index;
    const FileSurvey *file;
    Time start;
    Time end;
    bool overlaps; /* it shares frames with another file, which has settled its place */
    struct OrderedFile *previous;
    struct OrderedFile *next;
} OrderedFile;

typedef bool OrderTest(const OrderedFile *earlier, const OrderedFile *later,
                       Continuation continuation);

static bool is_in_order(const OrderedFile *earlier, const OrderedFile *later,
                        Continuation continuation)
{
    (void)continuation;
    return earlier->end <= later->start;
}

/* Counters that are higher in an older file may just mean that the routers restarted since. */
static bool was_set_back(const OrderedFile *earlier, const OrderedFile *later,
                         Continuation continuation)
{
    const OrderedFile *first = earlier;
    const OrderedFile *last = later;
    while (first->previous) {
        first = first->previous;
    }
    while (last->next) {
        last = last->next;
    }
    const bool at_once = later->start < earlier->end && last->end > first->start;
    return !later->overlaps &&
           (continuation.periods <= CLOSE_PERIODS || (at_once && continuation.by_updates) ||
            (later->start < EARLIEST_REAL_TIME && earlier->end >= EARLIEST_REAL_TIME));
}

static bool descends_from(const OrderedFile *entry, const OrderedFile *ancestor)
{
    while (entry && entry != ancestor) {
        entry = entry->previous;
    }
    return entry != NULL;
}

static void follow_nearest(GArray *files, OrderedFile *later, OrderTest *fits)
{
    double nearest = G_MAXDOUBLE;
    FOR_EACH_VALUE (OrderedFile, earlier, files) {
        if (earlier->next || descends_from(earlier, later)) {
            continue;
        }
        const Continuation continuation = continuation_of(earlier->file, later->file);
        if (continuation.continues && continuation.periods < nearest &&
            fits(earlier, later, continuation)) {
            nearest = continuation.periods;
            later->previous = earlier;
        }
    }
    if (later->previous) {
        later->previous->next = later;
    }
}

static gint compare_starts(const void *a, const void *b)
{
    return COMPARE(((const OrderedFile *)a)->start, ((const OrderedFile *)b)->start);
}

static OrderedFile ordered_file_for(const Survey *survey, const MergeInput *input, guint index)
{
    const FileSurvey *file = &survey->files[index];
    OrderedFile entry = {
        .index = index, .file = file, .start = file->first_time, .end = file->last_time};
    if (input->anchors) {
        entry.start = clock_map_apply(input->anchors, 1, entry.start);
        entry.end = clock_map_apply(input->anchors, file->frames, entry.end);
    }
    FOR_EACH_VALUE (const Overlap, overlap, survey->overlaps) {
        entry.overlaps |= overlap->files[0] == index || overlap->files[1] == index;
    }
    return entry;
}

void order_files(const Survey *survey, MergeInput *inputs)
{
    g_autoptr(GArray) files = g_array_new(false, false, sizeof(OrderedFile));
    for (guint i = 0; i < survey->count; i++) {
        const OrderedFile entry = ordered_file_for(survey, &inputs[i], i);
        g_array_append_val(files, entry);
    }
    g_array_sort(files, compare_starts);
    OrderTest *const tests[] = {is_in_order, was_set_back};
    for (size_t i = 0; i < COUNT_OF(tests); i++) {
        FOR_EACH_VALUE (OrderedFile, entry, files) {
            if (!entry->previous) {
                follow_nearest(files, entry, tests[i]);
            }
        }
    }
    FOR_EACH_VALUE (const OrderedFile, entry, files) {
        inputs[entry->index].after = entry->previous ? &inputs[entry->previous->index] : NULL;
    }
}
