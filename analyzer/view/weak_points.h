/* The routers and links whose loss would split the network. */
#pragma once

#include "analyzer/view/graph.h"

typedef struct {
    const Router *router;
    const Router *far_end; /* for a link, the end on the smaller side; NULL for a router */
    uint32_t cut_off;      /* the routers that would be parted from the largest piece */
} WeakPoint;

/* Only links that work both ways hold a network together. The worst come first. */
GArray *weak_points_of(const View *view);
