/* Each file keeps a sample of its datagrams and updates, chosen by their hashes. The files are read
 * from the smallest up, and each is searched for the samples of those before it. So a short
 * recording is found in a long one, in one pass and bounded memory. */
#include "analyzer/pipeline/survey.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/clock_map.h"
#include "analyzer/capture/files/merge.h"
#include "analyzer/capture/unwrap/unwrap.h"
#include "analyzer/pipeline/relay_bounds.h"

enum {
    MOST_SAMPLES = 2048, /* of one file */
    FEWEST_SAMPLES = 64,
    LEAST_RUN = 3,   /* of shared frames that agree on the offset */
    LEAST_SHARE = 3, /* they must be one in so many of those that both files could have */
};

typedef struct {
    uint32_t count;
    uint32_t frame; /* of the first */
    Time time;
    bool first_hand; /* that came from its origin */
} Occurrences;

typedef struct SampledFile SampledFile;

typedef struct Sample {
    SampledFile *file;
    uint64_t hash;
    uint64_t sender; /* of a datagram; 0 for an update, which any router may relay */
    Occurrences own;
    Occurrences other;    /* in the file that is being read */
    struct Sample *alike; /* of another file, with the same hash */
} Sample;

struct SampledFile {
    guint file;
    uint64_t size;
    bool matched; /* the file that is being read has one of its samples */
    Index samples;
    unsigned thinning; /* one datagram in 2^thinning is sampled */
};

typedef struct {
    Survey *survey;
    SampledFile *current;
    uint32_t most_samples;
    bool by_outline; /* a file has rebuilt frames, whose octets match no other */
    GArray *updates; /* CarriedUpdate, of the packet in hand */
    Index earlier;   /* the samples of the files that have been read */
} Surveyor;

static void free_values(Index *index)
{
    g_autoptr(GPtrArray) values = index_values(index);
    g_ptr_array_set_free_func(values, g_free);
    index_clear(index);
}

static void count_occurrence(Occurrences *occurrences, const Frame *frame, bool first_hand)
{
    if (occurrences->count++ == 0) {
        occurrences->frame = frame->number;
        occurrences->time = frame->time;
        occurrences->first_hand = first_hand;
    }
}

static bool is_sampled(const SampledFile *file, uint64_t hash)
{
    return file->thinning == 0 || hash >> (64 - file->thinning) == 0;
}

static void thin_out(SampledFile *file)
{
    g_autoptr(GPtrArray) samples = index_values(&file->samples);
    file->thinning++;
    FOR_EACH (Sample, sample, samples) {
        if (!is_sampled(file, sample->hash)) {
            index_remove(&file->samples, sample->hash);
            g_free(sample);
        }
    }
}

static void take_sample(Surveyor *surveyor, uint64_t hash, uint64_t sender, const Frame *frame,
                        bool first_hand)
{
    for (Sample *alike = index_find(&surveyor->earlier, hash); alike; alike = alike->alike) {
        count_occurrence(&alike->other, frame, first_hand);
        alike->file->matched = true;
    }
    SampledFile *file = surveyor->current;
    if (!is_sampled(file, hash)) {
        return;
    }
    Sample *sample = index_find(&file->samples, hash);
    if (!sample) {
        sample = g_new(Sample, 1);
        *sample = (Sample){.file = file, .hash = hash, .sender = sender};
        index_add(&file->samples, hash, sample);
    }
    count_occurrence(&sample->own, frame, first_hand);
    if (file->samples.count > surveyor->most_samples) {
        thin_out(file);
    }
}

static void follow_counter(const Surveyor *surveyor, const Packet *packet, CounterKind kind,
                           uint16_t value)
{
    Index *counters = &surveyor->survey->files[surveyor->current->file].counters;
    const uint64_t port = kind == COUNT_OF_FRAMES ? g_str_hash(packet->channel->name) : 0;
    const uint64_t key =
        hash_number(hash_number(0, port), (uint64_t)kind << 32 | packet->ip.source);
    CounterSpan *span = index_find(counters, key);
    if (!span && counters->count < surveyor->most_samples) {
        span = g_new(CounterSpan, 1);
        *span = (CounterSpan){key, kind, value, value, 0, 0};
        index_add(counters, key, span);
    }
    if (span) {
        const uint16_t rise = (uint16_t)(value - span->last);
        span->rise += rise <= INT16_MAX ? rise : 0;
        span->last = value;
        span->sightings++;
    }
}

static void follow_routing_packet(Surveyor *surveyor, const Packet *packet)
{
    const ProtocolDecoder *decoder = packet->protocol->decoder;
    uint16_t counter;
    if (decoder->hello_counter(packet, &counter)) {
        follow_counter(surveyor, packet, COUNT_OF_FRAMES, counter);
    }
    decoder->list_updates(packet, g_array_set_size(surveyor->updates, 0));
    FOR_EACH_VALUE (const CarriedUpdate, update, surveyor->updates) {
        const bool own = update->origin == packet->ip.source;
        if (update->periodic) {
            take_sample(surveyor, hash_number(hash_number(0, update->origin), update->sequence), 0,
                        packet->frame, own);
        }
        if (update->periodic && own) {
            follow_counter(surveyor, packet, COUNT_OF_UPDATES, update->sequence);
        }
    }
}

static void on_packet(void *context, const Packet *packet)
{
    Surveyor *surveyor = context;
    if (!packet_has(packet, LAYER_IP) || packet->copy == COPY_REPEATED ||
        packet->copy == COPY_RETRANSMITTED) {
        return;
    }
    /* Two monitors may hear different attempts of what is sent on a connection. */
    if (packet->copy == COPY_ORIGINAL &&
        (!packet_has(packet, LAYER_AX25) || packet->ax25.type == AX25_UI)) {
        const uint64_t sender =
            hash_number(packet->ip.source, callsign_key(packet_sender(packet))) | 1;
        const uint64_t datagram =
            surveyor->by_outline ? packet_outline(packet) : ipv4_fingerprint(&packet->ip);
        take_sample(surveyor, hash_number(sender, datagram), sender, packet->frame, true);
    }
    if (packet->content == TRAFFIC_ROUTING) {
        follow_routing_packet(surveyor, packet);
    }
}

static Merge *open_alone(Capture *capture)
{
    return merge_open_inputs((const MergeInput[]){{.capture = capture}, {0}}, NULL);
}

static bool has_rebuilt_file(const CaptureList *list)
{
    FOR_EACH (Capture, capture, list->captures) {
        g_autoptr(Merge) merge = open_alone(capture);
        Frame first;
        if (merge && merge_next(merge, &first) && first.rebuilt) {
            return true;
        }
    }
    return false;
}

static void read_file(Surveyor *surveyor, Capture *capture)
{
    g_autoptr(Merge) merge = open_alone(capture);
    Unwrapper *unwrapper = unwrapper_new(
        capture->protocols, (PacketHandlers){.on_packet = on_packet, .context = surveyor});
    for (Frame frame; merge && merge_next(merge, &frame);) {
        if (frame.timed) {
            unwrapper_add(unwrapper, &frame);
        }
    }
    const FrameCounts *counts = unwrapper_counts(unwrapper);
    FileSurvey *file = &surveyor->survey->files[surveyor->current->file];
    file->frames = counts->frames;
    file->first_time = counts->first_time;
    file->last_time = counts->last_time;
    unwrapper_free(unwrapper);
}

bool shared_frames_show_step(const SharedFrame *earlier, const SharedFrame *later)
{
    const Time elapsed[] = {later->times[0] - earlier->times[0],
                            later->times[1] - earlier->times[1]};
    return !clock_change_is_drift(elapsed[1] - elapsed[0], MIN(ABS(elapsed[0]), ABS(elapsed[1])));
}

static gint compare_shared(const void *a, const void *b)
{
    return COMPARE(((const SharedFrame *)a)->frames[0], ((const SharedFrame *)b)->frames[0]);
}

/* Keeps the runs that agree on the offset, and that both files have in the same order. */
static void drop_stray_matches(GArray *shared)
{
    SharedFrame *all = &g_array_index(shared, SharedFrame, 0);
    guint kept = 0;
    for (guint start = 0, end = 0; start < shared->len; start = end) {
        for (end++; end < shared->len && !shared_frames_show_step(&all[end - 1], &all[end]);) {
            end++;
        }
        for (guint i = start; i < end && end - start >= LEAST_RUN; i++) {
            if (kept == 0 || all[i].frames[1] > all[kept - 1].frames[1]) {
                all[kept++] = all[i];
            }
        }
    }
    g_array_set_size(shared, kept);
}

typedef struct {
    double frames[2];
} SenderFrames;

/* Counts each sender's samples in the part of a file that the matches would put beside the other.
 */
static void count_sender_frames(Index *senders, const Survey *survey, const Overlap *overlap,
                                const SampledFile *file, int side)
{
    const SharedFrame *first = &g_array_index(overlap->shared, SharedFrame, 0);
    const SharedFrame *last = first + overlap->shared->len - 1;
    const FileSurvey *other = &survey->files[overlap->files[!side]];
    g_autoptr(GPtrArray) samples = index_values(&file->samples);
    FOR_EACH (const Sample, sample, samples) {
        const Occurrences *own = &sample->own;
        if (sample->sender == 0 || own->count > 1 ||
            (own->frame < first->frames[side] &&
             first->times[side] - own->time > first->times[!side] - other->first_time) ||
            (own->frame > last->frames[side] &&
             own->time - last->times[side] > other->last_time - last->times[!side])) {
            continue;
        }
        SenderFrames *sender = index_find(senders, sample->sender);
        if (!sender) {
            sender = g_new0(SenderFrames, 1);
            index_add(senders, sample->sender, sender);
        }
        sender->frames[side] += (double)(UINT64_C(1) << file->thinning);
    }
}

/* A router that restarts says the same as after its last start. But monitors that overlap share
 * much of what they hear from the stations that both hear. */
static bool shares_enough(const Survey *survey, const Overlap *overlap, const SampledFile *earlier,
                          const SampledFile *later)
{
    Index senders = {0};
    count_sender_frames(&senders, survey, overlap, earlier, 0);
    count_sender_frames(&senders, survey, overlap, later, 1);
    g_autoptr(GPtrArray) all = index_values(&senders);
    double possible = 0;
    FOR_EACH (const SenderFrames, sender, all) {
        possible += MIN(sender->frames[0], sender->frames[1]);
    }
    free_values(&senders);
    return (double)((uint64_t)overlap->shared->len << earlier->thinning) * LEAST_SHARE >= possible;
}

static void find_overlap(Survey *survey, const SampledFile *earlier, const SampledFile *later)
{
    g_autoptr(GArray) shared = g_array_new(false, false, sizeof(SharedFrame));
    g_autoptr(GArray) updates = g_array_new(false, false, sizeof(SharedUpdate));
    g_autoptr(GPtrArray) samples = index_values(&earlier->samples);
    FOR_EACH (Sample, sample, samples) {
        const SharedFrame frame = {{sample->own.frame, sample->other.frame},
                                   {sample->own.time, sample->other.time}};
        const SharedUpdate update = {{sample->own.time, sample->other.time},
                                     {sample->own.first_hand, sample->other.first_hand}};
        if (sample->sender == 0 && sample->other.count > 0) {
            g_array_append_val(updates, update);
        } else if (sample->own.count == 1 && sample->other.count == 1) {
            g_array_append_val(shared, frame);
        }
        sample->other.count = 0;
    }
    if (shared->len >= LEAST_RUN) {
        g_array_sort(shared, compare_shared);
        drop_stray_matches(shared);
    }
    Overlap overlap = {{earlier->file, later->file}, shared, false};
    if (shared->len < LEAST_RUN || !shares_enough(survey, &overlap, earlier, later)) {
        Time offset;
        if (!relay_bounds_estimate(updates, &offset)) {
            return;
        }
        const Time start = survey->files[earlier->file].first_time;
        const SharedFrame moment = {{1, 1}, {start, MIN(start + offset, TIME_LIMIT)}};
        g_array_append_val(g_array_set_size(shared, 0), moment);
        overlap.by_relays = true;
    }
    g_array_ref(shared);
    g_array_append_val(survey->overlaps, overlap);
}

static void offer_samples(Surveyor *surveyor)
{
    g_autoptr(GPtrArray) samples = index_values(&surveyor->current->samples);
    FOR_EACH (Sample, sample, samples) {
        Sample *first = index_find(&surveyor->earlier, sample->hash);
        if (first) {
            sample->alike = first->alike;
            first->alike = sample;
        } else {
            index_add(&surveyor->earlier, sample->hash, sample);
        }
    }
}

static int compare_sizes(const void *first, const void *second)
{
    const SampledFile *a = first;
    const SampledFile *b = second;
    return a->size != b->size ? COMPARE(a->size, b->size) : COMPARE(a->file, b->file);
}

Survey *survey_new(const CaptureList *list)
{
    const guint count = list->captures->len;
    Survey *survey = g_new(Survey, 1);
    *survey =
        (Survey){count, g_new0(FileSurvey, count), g_array_new(false, false, sizeof(Overlap))};
    g_autofree SampledFile *files = AUTO_NEW(SampledFile, count);
    for (guint i = 0; i < count; i++) {
        const Capture *capture = list->captures->pdata[i];
        files[i] = (SampledFile){.file = i, .size = capture->size};
    }
    qsort(files, count, sizeof *files, compare_sizes);
    g_autoptr(GArray) updates = g_array_new(false, false, sizeof(CarriedUpdate));
    Surveyor surveyor = {
        .survey = survey,
        .updates = updates,
        .by_outline = has_rebuilt_file(list),
        .most_samples = CLAMP(LIMIT_SURVEY_SAMPLES / MAX(count, 1), FEWEST_SAMPLES, MOST_SAMPLES)};
    for (guint i = 0; i < count; i++) {
        surveyor.current = &files[i];
        read_file(&surveyor, list->captures->pdata[files[i].file]);
        for (guint j = 0; j < i; j++) {
            if (files[j].matched) {
                find_overlap(survey, &files[j], &files[i]);
            }
            files[j].matched = false;
        }
        offer_samples(&surveyor);
    }
    index_clear(&surveyor.earlier);
    for (guint i = 0; i < count; i++) {
        free_values(&files[i].samples);
    }
    return survey;
}

void survey_free(Survey *survey)
{
    for (guint i = 0; i < survey->count; i++) {
        free_values(&survey->files[i].counters);
    }
    FOR_EACH_VALUE (const Overlap, overlap, survey->overlaps) {
        g_array_unref(overlap->shared);
    }
    g_array_unref(survey->overlaps);
    g_free(survey->files);
    g_free(survey);
}
