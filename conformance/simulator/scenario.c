#include "conformance/simulator/scenario.h"

static guint random_below(Simulation *simulation, guint limit)
{
    return (guint)g_rand_int_range(simulation->random, 0, (gint32)limit);
}

static void link_at_random(Simulation *simulation)
{
    const guint a = random_below(simulation, simulation->options.routers);
    simulation_set_link(simulation, a, random_below(simulation, simulation->options.routers), true);
}

void scenario_connect(Simulation *simulation)
{
    const guint count = simulation->options.routers;
    for (guint i = 1; i < count; i++) {
        /* Among the later half only, or the first routers would become hubs. */
        simulation_set_link(simulation, i, i / 2 + random_below(simulation, i - i / 2), true);
    }
    for (guint i = 0; i < count / 2; i++) {
        link_at_random(simulation);
    }
}

void scenario_disturb(Simulation *simulation)
{
    const guint index = random_below(simulation, simulation->options.routers);
    const GArray *neighbours = simulation->routers[index].neighbours;
    const guint choice = random_below(simulation, 4);
    if (choice == 0 && neighbours->len > 0) {
        const guint other =
            g_array_index(neighbours, guint, random_below(simulation, neighbours->len));
        simulation_set_link(simulation, index, other, false);
    } else if (choice <= 1) {
        link_at_random(simulation);
    } else {
        simulation_restart(simulation, index,
                           (1 + random_below(simulation, choice == 2 ? 60 : 3600)) * SECOND);
    }
}
