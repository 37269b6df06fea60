/* The whole pipeline: frames in, packets out to an observer, and the network model kept up. */
#pragma once

#include "analyzer/audit/audit.h"
#include "analyzer/capture/merge.h"
#include "analyzer/capture/unwrap.h"
#include "analyzer/moment.h"
#include "analyzer/network/network.h"

typedef struct {
    GArray *dialect_choices; /* DialectChoice, or NULL */
    bool skip_model;         /* for an observer that needs packets only */
    bool audit;
    void (*on_packet)(void *context, const Network *network, const Packet *packet);
    void *context;
} AnalysisOptions;

typedef struct {
    AnalysisOptions options;
    Merge *merge; /* NULL unless files were read */
    Unwrapper *unwrapper;
    Network *network;
    Audit *audit; /* NULL unless asked for */
    GPtrArray *warnings;
} Analysis;

Analysis *analysis_new(AnalysisOptions options);
void analysis_free(Analysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Analysis, analysis_free)

void analysis_add_frame(Analysis *analysis, const Frame *frame);

/* Call once, after the last frame. */
void analysis_finish(Analysis *analysis);

/* Reads a NULL-terminated list of files up to a moment, and finishes. */
bool analysis_read(Analysis *analysis, const char *const *paths, Moment until, GError **error);
