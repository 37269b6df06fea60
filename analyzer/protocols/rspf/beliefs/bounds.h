/* The oldest and the newest number of a bulletin that a router can hold. docs/model.md, "Bounds",
 * gives the reasoning. */
#pragma once

#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/view/graph.h"

/* An end is open if nothing that was heard limits it. */
typedef struct {
    uint16_t oldest;
    uint16_t newest;
    bool has_oldest;
    bool has_newest;
} SequenceRange;

/* How many numbers in a row a receiver in this network may well have lost. */
int32_t bounds_loss_allowance(const Network *network);

/* Sets a range for each router, by its place. */
void bounds_of_origin(const View *view, const Origin *origin, int32_t loss_allowance,
                      SequenceRange *ranges);

/* Widens the range, if need be, to take in this number of an origin with that dialect. */
SequenceRange sequence_range_including(SequenceRange range, const Dialect *dialect,
                                       uint16_t sequence);
