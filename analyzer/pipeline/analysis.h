/* The whole pipeline: frames in, packets out to an observer, and the network model kept up. */
#pragma once

#include "analyzer/audit/audit.h"
#include "analyzer/capture/files/merge.h"
#include "analyzer/capture/moment.h"
#include "analyzer/capture/unwrap/unwrap.h"
#include "analyzer/stations/network.h"

typedef struct {
    GArray *dialect_choices; /* DialectChoice, or NULL */
    bool skip_model;         /* for an observer that needs packets only */
    bool audit;
    void (*on_packet)(void *context, const Network *network, const Packet *packet);
    void *context;
    void (*on_progress)(
        const Frame *latest); /* now and then while files are read; NULL at the end */
} AnalysisOptions;

typedef struct {
    AnalysisOptions options;
    Merge *merge; /* NULL unless files were read */
    Unwrapper *unwrapper;
    Network *network;
    Audit *audit; /* NULL unless asked for */
    GPtrArray *warnings;
    Time
        clock_offset; /* live: what the wall clock has been stepped by. The model never sees that */
} Analysis;

Analysis *analysis_new(AnalysisOptions options);
void analysis_free(Analysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Analysis, analysis_free)

void analysis_add_frame(Analysis *analysis, const Frame *frame);

/* The same for a frame of a file, which may carry a recording's marks of outages. */
void analysis_add_recorded(Analysis *analysis, const Frame *frame, const PcapngDetails *details);

/* Lets the timers run, though no frame has come. */
void analysis_advance(Analysis *analysis, Time now);

/* Drops what has not been heard of since that time. */
void analysis_forget(Analysis *analysis, Time before);

/* Call once, after the last frame. */
void analysis_finish(Analysis *analysis);

/* Reads a NULL-terminated list of files up to a moment, and finishes. */
bool analysis_read(Analysis *analysis, const char *const *paths, Moment until, GError **error);
