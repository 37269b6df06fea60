/* What really went wrong in a simulation, against which each warning and error is held. */
#pragma once

#include "analyzer/audit/finding.h"
#include "conformance/simulator/simulation.h"

enum {
    TRUE_FAULTS_ROUTERS = 16
};

/* All zero at first. Routers go by their indices. */
typedef struct {
    uint32_t listed[TRUE_FAULTS_ROUTERS]; /* a bit for each neighbour in the router's own list */
    Time changed[TRUE_FAULTS_ROUTERS][TRUE_FAULTS_ROUTERS]; /* when that bit last did */
    unsigned losses[TRUE_FAULTS_ROUTERS][TRUE_FAULTS_ROUTERS];
} TrueFaults;

/* Call before each frame is analyzed. */
void true_faults_follow(TrueFaults *faults, const Simulation *simulation);

/* True if what the finding says is so, at the moment when it is made. */
bool true_faults_bear_out(const TrueFaults *faults, const Simulation *simulation,
                          const Finding *finding);
