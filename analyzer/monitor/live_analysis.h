/* The file pipeline, kept running: frames and time go in, and events come out. It does no I/O. */
#pragma once

#include "analyzer/audit/cause_watch.h"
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
    CauseHandler *on_cause; /* these two as in CauseWatcher */
    GPtrArray *(*choose_findings)(void *context);
} LiveSettings;

typedef struct {
    LiveSettings settings;
    Analysis *analysis;
    Timeline *timeline;
    CauseWatch *causes;
    GPtrArray *interfaces;
    uint32_t frames;
    guint warnings_reported;
    Time forgot_at;
    Time latest_frame;
} LiveAnalysis;

LiveAnalysis *live_analysis_new(LiveSettings settings);
void live_analysis_free(LiveAnalysis *live);

/* Gives the frame its number in this run, and the run's own interface of that name: a channel goes
 * on from a recording to the source that made it. */
void live_analysis_number(LiveAnalysis *live, Frame *frame);

/* Takes a numbered frame. `details` is NULL unless it comes from a file. */
void live_analysis_add(LiveAnalysis *live, const Frame *frame, const PcapngDetails *details);

void live_analysis_advance(LiveAnalysis *live, Time now);

void live_analysis_finish(LiveAnalysis *live);
