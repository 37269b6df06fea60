/* Tells of a live audit's causes as they come and go, each before the findings that show it. */
#pragma once

#include "analyzer/audit/causes.h"

typedef enum {
    CAUSE_RAISED, /* and again if it becomes more severe */
    CAUSE_CLEARED,
    CAUSE_REPLACED /* a later finding has shown that something else explains it */
} CauseState;

/* The cause comes without its list of findings. */
typedef void CauseHandler(void *context, const Cause *cause, CauseState state);

typedef struct {
    CauseHandler *on_cause; /* or NULL */
    FindingHandler *on_finding;
    /* The findings that count, for the caller to free. Only needed with `on_cause`. */
    GPtrArray *(*choose)(void *context);
    void *context;
} CauseWatcher;

typedef struct CauseWatch CauseWatch;

CauseWatch *cause_watch_new(Audit *audit, CauseWatcher watcher);
void cause_watch_free(CauseWatch *watch);

/* Tells what has changed since the last call. Call it whenever the audit has had its turn: the
 * findings of one review must be grouped together. */
void cause_watch_tell(CauseWatch *watch);

/* Tells again of all that holds now. */
void cause_watch_retell(CauseWatch *watch);
