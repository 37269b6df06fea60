#include "analyzer/protocols/rspf/observations/copy_log.h"

#include "analyzer/base/table_limits.h"

enum {
    /* A receiver may turn out to have lost the latest, and then holds the one before. */
    FULL_BULLETINS_KEPT = 2,
    USUAL_CAPACITY = FULL_BULLETINS_KEPT + 1
};

static size_t size_for(size_t capacity)
{
    return sizeof(CopyLog) + capacity * sizeof(SentCopy);
}

CopyLog *copy_log_new(size_t *octets)
{
    CopyLog *log = g_malloc(size_for(USUAL_CAPACITY));
    *log = (CopyLog){.capacity = USUAL_CAPACITY};
    *octets += size_for(log->capacity);
    return log;
}

void copy_log_free(CopyLog *log, size_t *octets)
{
    for (size_t i = 0; log && i < log->count; i++) {
        bulletin_unref(log->copies[i].bulletin);
    }
    *octets -= log ? size_for(log->capacity) : 0;
    g_free(log);
}

static void remove_copy(CopyLog *log, size_t place)
{
    bulletin_unref(log->copies[place].bulletin);
    for (log->count--; place < log->count; place++) {
        log->copies[place] = log->copies[place + 1];
    }
}

/* Counts the full bulletins that have different numbers, from the end of a log backwards. */
typedef struct {
    unsigned count;
    uint16_t earliest; /* the sequence of the last that was counted */
} FullCount;

/* Returns how many come after this copy, apart from its own number. */
static inline unsigned count_full(FullCount *later, const SentCopy *copy)
{
    if (!copy_is_full(copy)) {
        return later->count;
    }
    later->count += later->count == 0 || later->earliest != copy->bulletin->sequence;
    later->earliest = copy->bulletin->sequence;
    return later->count - 1;
}

/* Only broadcasts supersede a broadcast, since a unicast reaches one neighbour alone. */
static void drop_superseded(CopyLog *log)
{
    FullCount all = {0};
    FullCount broadcasts = {0};
    SentCopy *const end = log->copies + log->count;
    for (SentCopy *copy = end; copy > log->copies;) {
        copy--;
        const unsigned later = count_full(&all, copy);
        if ((copy->broadcast ? count_full(&broadcasts, copy) : later) >= FULL_BULLETINS_KEPT) {
            bulletin_unref(g_steal_pointer(&copy->bulletin));
        }
    }
    SentCopy *kept = log->copies;
    for (const SentCopy *copy = log->copies; copy < end; copy++) {
        if (copy->bulletin) {
            *kept++ = *copy;
        }
    }
    log->count = (uint16_t)(kept - log->copies);
}

/* A further copy of the latest number supersedes nothing. */
static bool may_supersede(const CopyLog *log, size_t place)
{
    const SentCopy *copy = &log->copies[place];
    if (!copy_is_full(copy) || log->count <= FULL_BULLETINS_KEPT) {
        return false;
    }
    return place + 1 < log->count || !copy_is_full(copy - 1) ||
           copy[-1].broadcast != copy->broadcast ||
           copy[-1].bulletin->sequence != copy->bulletin->sequence;
}

static bool is_repeat(const SentCopy *a, const SentCopy *b)
{
    return a->bulletin == b->bulletin && a->whole == b->whole && a->poll == b->poll &&
           a->broadcast == b->broadcast;
}

/* The first poll or cut copy, or else the oldest. */
static size_t least_useful(const CopyLog *log)
{
    for (size_t i = 0; i < log->count; i++) {
        if (log->copies[i].poll || !log->copies[i].whole) {
            return i;
        }
    }
    return 0;
}

/* A new block, since realloc would leave the rest of a shrunken one as a useless hole. */
static CopyLog *resize(CopyLog *log, uint16_t capacity, size_t *octets)
{
    CopyLog *resized = memcpy(g_malloc(size_for(capacity)), log, size_for(log->count));
    *octets += size_for(capacity) - size_for(log->capacity);
    resized->capacity = capacity;
    g_free(log);
    return resized;
}

static CopyLog *make_room(CopyLog *log, size_t *octets)
{
    if (log->capacity == LIMIT_LOGGED_COPIES || *octets >= LIMIT_LOG_OCTETS) {
        remove_copy(log, least_useful(log));
        return log;
    }
    return resize(log, (uint16_t)MIN(2 * log->capacity, LIMIT_LOGGED_COPIES), octets);
}

void copy_log_add(CopyLog **log, const SentCopy *copy, size_t *octets)
{
    CopyLog *added_to = *log;
    const size_t count = added_to->count;
    /* Of a run of equal copies, the first and the latest say all. */
    if (count >= 2 && is_repeat(copy, &added_to->copies[count - 1]) &&
        is_repeat(copy, &added_to->copies[count - 2])) {
        remove_copy(added_to, count - 1);
    } else if (count == added_to->capacity) {
        *log = added_to = make_room(added_to, octets);
    }
    size_t place = added_to->count++;
    for (; place > 0 && added_to->copies[place - 1].frame > copy->frame; place--) {
        added_to->copies[place] = added_to->copies[place - 1];
    }
    added_to->copies[place] = *copy;
    bulletin_ref(copy->bulletin);
    if (may_supersede(added_to, place)) {
        drop_superseded(added_to);
        if (added_to->count < USUAL_CAPACITY && added_to->capacity > USUAL_CAPACITY) {
            *log = resize(added_to, USUAL_CAPACITY, octets);
        }
    }
}
