/* The file pipeline, kept running: frames and time go in, and events come out. It does no I/O. */
#pragma once

#include "analyzer/pipeline/analysis.h"
#include "analyzer/view/history/timeline.h"

typedef struct {
    GArray *dialect_choices;
    SpfOptions spf;
    Time forget_after;
    ChangeHandler *on_change;
    FindingHandler *on_finding;
    void (*on_packet)(void *context, const Packet *packet);
    void (*on_warning)(void *context, const char *text);
    void *context;
} WatchSettings;

typedef struct {
    WatchSettings settings;
    Analysis *analysis;
    Timeline *timeline;
    GPtrArray *interfaces;
    uint32_t frames;
    guint warnings_told;
    Time forgot_at;
} Watch;

Watch *watch_new(WatchSettings settings);
void watch_free(Watch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Watch, watch_free)

/* Gives the frame its number in this run, and the run's own interface of that name: a channel goes
 * on from a recording to the source that made it. */
void watch_number(Watch *watch, Frame *frame);

/* Takes a numbered frame. `details` is NULL unless it comes from a file. */
void watch_add(Watch *watch, const Frame *frame, const PcapngDetails *details);

void watch_advance(Watch *watch, Time now);

/* Every source so far has been out of our hearing until now. */
void watch_note_absence(Watch *watch, Time now);

void watch_finish(Watch *watch);
