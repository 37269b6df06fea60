/* What the routers' own tests of a link show, before they give it up. */
#pragma once

#include "analyzer/stations/model.h"

/* Both ends are on the air, and each has tested the other in vain. */
bool link_fails_tests(const Adjacency *adjacency);

/* The hop to this address of a neighbour fails those tests, or one of its ports has fallen silent.
 */
bool link_is_dead(const Router *router, const Router *neighbour, uint32_t address);
