/* Events, a line each, as text or as JSON. `events` and `monitor` print the same ones. */
#pragma once

#include "analyzer/audit/cause_watch.h"
#include "analyzer/base/json.h"
#include "analyzer/view/history/change.h"

/* The kinds of event are each ChangeKind, and these. */
enum {
    EVENT_KIND_FINDING = CHANGE_KIND_COUNT,
    EVENT_KIND_CAUSE,
    EVENT_KIND_COUNT
};

extern const char *const event_kind_names[EVENT_KIND_COUNT];

/* When something happened. */
typedef struct {
    uint32_t frame; /* the latest by then; 0 before the first */
    Time time;
    bool timed;
} Stamp;

/* These append what happened, without the stamp or a newline. */
void change_append(GString *line, const Output *output, const Network *network,
                   const Change *change);
void finding_append(GString *line, const Output *output, const Network *network,
                    const Finding *finding);
void cause_append(GString *line, const Output *output, const Cause *cause, CauseState state);

/* "2025-03-01 14:30:00     12 ". */
void stamp_append(GString *line, Stamp stamp);

/* An object with the keys that every event has. */
json_t *event_json(const char *event, Stamp stamp);
json_t *change_json(const Change *change, Stamp stamp);
json_t *finding_event_json(const Network *network, const Finding *finding, Stamp stamp);
json_t *cause_event_json(const Network *network, const Cause *cause, CauseState state, Stamp stamp);

/* "via 44.128.0.2 or 44.128.0.3, cost 10", or "none"; and the same as JSON, null for none. */
void route_choice_append(GString *line, RouteChoice choice);
json_t *route_choice_json(RouteChoice choice);
