/* The frames at which the network changed, and which of them become the page's steps. */
#pragma once

#include <jansson.h>

#include "analyzer/view/history/change.h"

enum {
    MILESTONE_LINES = 30
};

/* The first few lines of one kind, and how many there were. */
typedef struct {
    json_t *first; /* an array of strings */
    uint32_t count;
} ChangeLines;

typedef struct {
    uint32_t frame;
    ChangeLines causes; /* routers, links, costs and groups */
    ChangeLines routes;
} Milestone;

/* An array of Milestone, by rising frame. */
GArray *milestones_new(void);

/* Makes sure that the last one is at this frame. */
Milestone *milestones_reach(GArray *milestones, uint32_t frame);

void milestones_note(GArray *milestones, uint32_t frame, const Network *network,
                     const Change *change);

/* At most `limit` of them, the last included. Each includes the changes of those left out. */
GArray *milestones_thinned(GArray *milestones, guint limit);

/* The Step of web/data.js. `network` is in the state of that frame. */
json_t *milestone_json(const Milestone *milestone, const Network *network);
