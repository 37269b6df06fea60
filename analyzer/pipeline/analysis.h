/* The whole pipeline: frames in, packets out to an observer, and the network model kept up. */
#pragma once

#include "analyzer/audit/audit.h"
#include "analyzer/capture/moment.h"
#include "analyzer/capture/unwrap/unwrap.h"
#include "analyzer/pipeline/alignment.h"
#include "analyzer/pipeline/outage_watch.h"
#include "analyzer/pipeline/steady_reader.h"
#include "analyzer/stations/network.h"

typedef struct {
    GArray *dialect_choices; /* DialectChoice, or NULL */
    bool skip_model;         /* for an observer that needs packets only */
    bool keep_timestamps;    /* look for no steps or gaps, and so never read ahead */
    bool audit;
    bool reread;       /* the files are to be read again afterwards, so even a lone pipe is kept */
    CaptureList *list; /* of an earlier analysis, to be read in place of the paths; or NULL */
    Moment from; /* for analysis_read: what is reported begins after this, if it is a moment */
    void (*on_packet)(void *context, const Network *network, const Packet *packet);
    void *context;
    void (*on_progress)(
        const Frame *latest); /* now and then while files are read; NULL at the end */
} AnalysisOptions;

typedef struct {
    AnalysisOptions options;
    Unwrapper *unwrapper;
    Network *network;
    Audit *audit; /* NULL unless asked for */
    GPtrArray *warnings;
    ClockEvents clock_events;
    bool before_from; /* the frames so far only build up the model */

    /* NULL unless files were read. */
    Alignment *alignment;
    Merge *merge;
    SteadyReader *reader;
    OutageWatch *outage_watch; /* only of several files */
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

/* The same, a frame at a time: each that analysis_next gives must be added before the next. */
bool analysis_open(Analysis *analysis, const char *const *paths, GError **error);
void analysis_add_next(Analysis *analysis, const SteadyFrame *next);

/* Follows the step or gap before this frame, if any, as far as `until`. Adding it does so too. */
void analysis_follow_jump(Analysis *analysis, const SteadyFrame *next, Time until);

static inline const SteadyFrame *analysis_next(Analysis *analysis)
{
    return steady_reader_next(analysis->reader);
}
