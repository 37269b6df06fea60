/* Copies of a recording as a monitor with a bad clock or an outage would have made them, and what
 * the analysis concludes from those. */
#pragma once

#include "analyzer/pipeline/analysis.h"
#include "analyzer/tests/program.h"

typedef struct {
    Merge *merge;
    GArray *frames; /* Frame */
    Time start;
    Time end;
} Recording;

Recording *recording_load(const char *path);
void recording_free(Recording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Recording, recording_free)

/* The frames from one time up to another, with their timestamps shifted. */
typedef struct {
    const Recording *recording;
    Time from;
    Time until;
    Time shift;
    bool new_file; /* otherwise it is appended to the previous one's */
} Excerpt;

typedef struct {
    GHashTable *findings; /* "rule router>other", to the worst Severity plus 1 */
    GString *routes;
    GArray *clock_events; /* ClockEvent, without names */
    Time hello_period;
    Time update_period;
} Outcome;

Outcome *outcome_of(const Excerpt *excerpts, size_t count);
void outcome_free(Outcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Outcome, outcome_free)

#define OUTCOME_OF(...)                                                                            \
    outcome_of((const Excerpt[]){__VA_ARGS__},                                                     \
               sizeof((const Excerpt[]){__VA_ARGS__}) / sizeof(Excerpt))

/* The findings of this severity or worse that `other` lacks, or has as milder ones. */
char *findings_beyond(const Outcome *outcome, const Outcome *other, Severity least);

/* With the findings of each audit that ends at one of its frames. A brief fault is found only if a
 * review falls within it, and the reviews are timed by the monitor's clock. */
Outcome *outcome_at_any_moment(const Recording *recording);

/* Removes the notes that say what the monitor has missed, which accuse nobody. */
void outcome_drop_monitor_losses(Outcome *outcome);

/* The sum of the sizes of the clock events of one kind. */
Time outcome_total(const Outcome *outcome, ClockEventKind kind);
