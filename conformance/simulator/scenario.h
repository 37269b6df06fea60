/* Random topologies and failures for the simulator. */
#pragma once

#include "conformance/simulator/simulation.h"

/* A random tree, with one further link for every two routers. */
void scenario_connect(Simulation *simulation);

/* Cuts a link, makes one, or restarts a router after a pause of up to an hour. */
void scenario_disturb(Simulation *simulation);
