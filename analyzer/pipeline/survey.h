/* A first reading of several files, for what shows how their clocks relate: the datagrams and
 * updates that two of them share, and the routers' counters at the ends of each. */
#pragma once

#include "analyzer/base/index.h"
#include "analyzer/capture/files/capture_list.h"

/* A clock that shows a time before this, 1980, was never set. */
#define EARLIEST_REAL_TIME (315532800 * SECOND)

typedef enum {
    COUNT_OF_FRAMES, /* in a port's hellos */
    COUNT_OF_UPDATES /* a router's sequence number */
} CounterKind;

/* One of a router's counters, as a file first and last has it. */
typedef struct {
    uint64_t key; /* of the sender and the kind */
    CounterKind kind;
    uint16_t first;
    uint16_t last;
    uint32_t sightings;
    uint64_t rise; /* over the whole file, leaving out restarts */
} CounterSpan;

typedef struct {
    uint32_t frames; /* 0 without timestamps */
    Time first_time;
    Time last_time;
    Index counters; /* CounterSpan */
} FileSurvey;

/* A datagram that each of two files has exactly once. */
typedef struct {
    uint32_t frames[2];
    Time times[2];
} SharedFrame;

/* Two files that were recorded at the same time. */
typedef struct {
    guint files[2];
    GArray *shared; /* SharedFrame, in order of frames */
    bool by_relays; /* they share no frames, and `shared` is one estimate from relayed updates */
} Overlap;

typedef struct {
    guint count;
    FileSurvey *files;
    GArray *overlaps;
} Survey;

/* The files must be readable again afterwards. One that cannot be opened counts as empty. */
Survey *survey_new(const CaptureList *list);
void survey_free(Survey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Survey, survey_free)

/* True if a clock was stepped between two shared frames. */
bool shared_frames_show_step(const SharedFrame *earlier, const SharedFrame *later);
