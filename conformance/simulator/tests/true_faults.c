#include "conformance/simulator/tests/true_faults.h"

#include "analyzer/protocols/rspf/rules/catalogue.h"
#include "dissector/tests/test.h"

static guint index_of(const Simulation *simulation, uint32_t address)
{
    guint index = 0;
    while (index < simulation->options.routers &&
           simulation->routers[index].config->address != address) {
        index++;
    }
    REQUIRE(index < simulation->options.routers);
    return index;
}

/* NULL if the router is off, or has none of that origin. */
static const Bulletin *held_by(const Simulation *simulation, guint index, uint32_t origin)
{
    const RefRouter *router = simulation->routers[index].router;
    const LsdbEntry *entry = router ? lsdb_find(ref_router_database(router), origin) : NULL;
    return entry ? entry->bulletin : NULL;
}

static uint32_t listed_by(const Simulation *simulation, guint index)
{
    const Bulletin *own = held_by(simulation, index, simulation->routers[index].config->address);
    uint32_t listed = 0;
    for (uint32_t i = 0; own && i < own->count; i++) {
        const RspfEntry *entry = &own->entries[i];
        if (entry->bits == IPV4_HOST_BITS && entry->cost != RSPF_COST_LOST) {
            listed |= 1U << index_of(simulation, entry->address);
        }
    }
    return listed;
}

void true_faults_follow(TrueFaults *faults, const Simulation *simulation)
{
    for (guint i = 0; i < simulation->options.routers; i++) {
        const uint32_t listed = listed_by(simulation, i);
        const uint32_t changed = faults->listed[i] ^ listed;
        for (guint other = 0; changed >> other != 0; other++) {
            if (changed >> other & 1) {
                faults->changed[i][other] = simulation->now;
                faults->losses[i][other] += faults->listed[i] >> other & 1;
            }
        }
        faults->listed[i] = listed;
    }
}

/* A bit for each router that this one has a way to, over links that work and that are listed. */
static uint32_t reached_from(const TrueFaults *faults, const Simulation *simulation, guint start)
{
    const guint count = simulation->options.routers;
    uint32_t reached = 1U << start;
    for (guint step = 0; step < count * count; step++) {
        const guint at = step % count;
        FOR_EACH_VALUE (const guint, next, simulation->routers[at].neighbours) {
            const bool works =
                simulation->routers[*next].router && (faults->listed[at] >> *next & 1);
            reached |= (reached >> at & works) << *next;
        }
    }
    return reached;
}

/* The router holds the copy that the message names, and the neighbour there a newer one. */
static bool is_behind(const Simulation *simulation, guint index, const char *message)
{
    g_auto(GStrv) parts = g_regex_split_simple(
        "holds bulletin #(\\d+)\\S* of (\\S+) .* neighbour (\\S+)", message, 0, 0);
    uint32_t origin = 0;
    uint32_t neighbour = 0;
    REQUIRE(g_strv_length(parts) > 3 && address_from_text(parts[2], &origin) &&
            address_from_text(parts[3], &neighbour));
    const Bulletin *held = held_by(simulation, index, origin);
    const Bulletin *newer = held_by(simulation, index_of(simulation, neighbour), origin);
    return held && newer && held->sequence == g_ascii_strtoull(parts[1], NULL, 10) &&
           newer->sequence > held->sequence;
}

/* For longer than a hello interval, so that the link is not simply new. */
static bool is_one_way(const TrueFaults *faults, const Simulation *simulation, guint from, guint to)
{
    return (faults->listed[from] >> to & 1) && !(faults->listed[to] >> from & 1) &&
           simulation->now - MAX(faults->changed[from][to], faults->changed[to][from]) >
               simulation->routers[to].config->timers.hello;
}

static bool is_outnumbered(const Simulation *simulation, guint index)
{
    const uint32_t address = simulation->routers[index].config->address;
    FOR_EACH_VALUE (const guint, neighbour, simulation->routers[index].neighbours) {
        const Bulletin *held = held_by(simulation, *neighbour, address);
        if (held && held->sequence > held_by(simulation, index, address)->sequence) {
            return true;
        }
    }
    return false;
}

/* The routers follow the text, so no rule is true of them but those that tell of cuts, restarts and
 * lost frames. */
bool true_faults_bear_out(const TrueFaults *faults, const Simulation *simulation,
                          const Finding *finding)
{
    const guint router = index_of(simulation, finding->router);
    const guint other = finding->other ? index_of(simulation, finding->other) : router;
    if (finding->rule == &rule_partition) {
        return !(reached_from(faults, simulation, router) >> other & 1);
    }
    if (finding->rule == &rule_black_hole ||
        finding->rule == rspf_rule(RULE_SILENT_NEIGHBOUR_ADVERTISED)) {
        return (faults->listed[router] >> other & 1) &&
               !(simulation->routers[other].router &&
                 simulation_has_link(simulation, router, other));
    }
    switch (rspf_rule_named(finding->rule->name)) {
    case RULE_LINK_DOWN:
        return !simulation_has_link(simulation, router, other);
    case RULE_LINK_LOST:
        return faults->losses[router][other] >= 1;
    case RULE_LINK_FLAPPING:
        return faults->losses[router][other] >= 3;
    case RULE_ROUTER_SILENT:
        return reached_from(faults, simulation, router) == 1U << router;
    case RULE_DATABASES_OUT_OF_STEP:
        return is_behind(simulation, router, finding->message);
    case RULE_ONE_WAY_LINK:
        return is_one_way(faults, simulation, router, other);
    case RULE_STALE_AFTER_RESTART:
        return is_outnumbered(simulation, router);
    case RULE_LONG_UPDATES_LOST:
        return simulation->options.receiver_loss > 0 &&
               simulation_has_link(simulation, router, other);
    default:
        return false;
    }
}
