/* Reference routers on one radio channel, under a virtual clock. The seed determines the run. */
#pragma once

#include "analyzer/capture/frame.h"
#include "conformance/router/logic/router.h"

typedef struct {
    uint32_t seed;
    guint routers;
    uint8_t version;
    uint16_t mtu;
    guint receiver_loss; /* in percent, at each router separately */
    guint monitor_loss;
    bool monitor_is_local; /* it hears only the first router and that one's neighbours */
    void (*on_frame)(void *context, const Frame *frame); /* each that the monitor hears */
    void *context;
} SimulationOptions;

typedef struct Simulation Simulation;

typedef struct {
    Simulation *simulation;
    guint index;
    RefConfig *config;
    RefRouter *router;  /* NULL while it is off */
    GArray *neighbours; /* the indices of those that it hears, and that hear it */
    Time due;           /* its next deadline, or when it is switched on; TIME_LIMIT for never */
} SimulatedRouter;

struct Simulation {
    SimulationOptions options;
    GRand *random;
    BulletinPool *pool;
    SimulatedRouter *routers;
    GQueue waiting; /* transmissions, in the order in which they get the channel */
    Time now;
    Time next_due; /* no later than any router's */
    uint32_t frames_heard;
};

/* The routers have no links yet, and are switched on within the first minute. */
Simulation *simulation_new(SimulationOptions options);
void simulation_free(Simulation *simulation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Simulation, simulation_free)

/* Runs for this long, and then until the channel is quiet. */
void simulation_run(Simulation *simulation, Time duration);

void simulation_set_link(Simulation *simulation, guint a, guint b, bool up);
bool simulation_has_link(const Simulation *simulation, guint a, guint b);

/* The router forgets everything, and is switched on again after the pause. */
void simulation_restart(Simulation *simulation, guint index, Time pause);
