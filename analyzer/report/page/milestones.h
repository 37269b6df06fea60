/* The frames at which the network changed, and which of them become the page's steps. */
#pragma once

#include <jansson.h>

#include "analyzer/audit/finding.h"
#include "analyzer/view/history/change.h"

enum {
    MILESTONE_LINES = 30
};

/* The first few lines of one kind, and how many there were. */
typedef struct {
    json_t *first; /* an array of strings */
    uint32_t count;
} ChangeLines;

/* One step, and the changes since the step before. */
typedef struct {
    uint32_t frame;
    uint32_t first_frame; /* of those changes */
    uint32_t moments;     /* at how many frames they were */
    Time time;
    ChangeLines causes; /* findings, routers, links, costs and groups */
    ChangeLines routes;
} Milestone;

/* An array of Milestone, by rising frame. */
GArray *milestones_new(void);

/* One without changes, to follow a step at this frame. */
Milestone milestone_after(uint32_t frame);
void milestone_clear(void *data);

/* Counts the frame as a moment of change. */
void milestone_reach(Milestone *milestone, uint32_t frame);
void milestone_note(Milestone *milestone, const Network *network, const Change *change);
void milestone_note_finding(Milestone *milestone, const Network *network, const Finding *finding);

/* Which to keep: at most `limit`, one for any frame, the last included. The caller frees it. */
bool *milestones_choose(const GArray *milestones, guint limit);

/* Each that is chosen takes over the changes of those left out before it. */
void milestones_thin(GArray *milestones, const bool *chosen);

/* The Step of web/data.js. */
json_t *milestone_json(const Milestone *milestone, bool timed);
