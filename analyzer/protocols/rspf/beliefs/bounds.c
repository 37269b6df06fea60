#include "analyzer/protocols/rspf/beliefs/bounds.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/protocols/rspf/beliefs/beliefs.h"
#include "analyzer/protocols/rspf/beliefs/offline_flooding.h"
#include "analyzer/protocols/rspf/beliefs/proof.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/ports.h"

/* Here a number is its lead over the newest that was heard, so that it does not wrap. */
enum {
    NO_OLDEST = -0x100000,
    NO_NEWEST = 0x100000,
    LONGEST_RUN_OF_LOSSES = 8,
    LONGEST_SKIP = 3 /* a longer gap in the numbers is an outage */
};

/* A run of losses that is less likely than this is not allowed for. */
static const double accepted_risk = 0.03;

/* What limits the number that one router holds. */
typedef struct {
    bool followed;     /* we have heard each update that it has sent lately */
    int32_t relay_lag; /* how many numbers may be issued while it waits to relay one */
    int32_t sent;      /* the last that we heard from it */
    int32_t broadcast; /* the last that we heard it send to all */

    int32_t certain;  /* it has shown this one, or was given it over a connection */
    int32_t offered;  /* this one is on its way to it, or has arrived */
    int32_t overdue;  /* this one has had time to arrive */
    int32_t possible; /* nothing newer can have got to it */
    int32_t paced;    /* nothing newer fits the pace at which it, or those that hear it, relay */
} Limits;

typedef struct {
    const View *view;
    const Origin *origin;
    const Router *owner;
    uint16_t newest_heard;
    Time period;
    int32_t loss_allowance;
    Limits *limits; /* by place */
} Bounds;

/* A gap in the numbers that were relayed to us shows a loss out of earshot. */
static double share_of_numbers_skipped(const Network *network)
{
    unsigned steps = 0;
    unsigned skips = 0;
    FOR_EACH (const Origin, origin, rspf_network(network)->origins) {
        for (guint i = 1; i < origin->versions->len; i++) {
            const Version *version = &g_array_index(origin->versions, Version, i);
            const int32_t lead =
                dialect_sequence_lead(dialect_of(origin->node->router), version->best->sequence,
                                      version[-1].best->sequence);
            steps += lead > 0;
            skips += lead > 1 && lead - 1 <= LONGEST_SKIP && !version->from_origin;
        }
    }
    return steps > 0 ? (double)skips / steps : 0;
}

/* The monitor is one receiver among the others, so its own losses stand for theirs too. */
int32_t bounds_loss_allowance(const Network *network)
{
    double loss = share_of_numbers_skipped(network);
    FOR_EACH (const Router, router, network->routers) {
        FOR_EACH (const Port, port, router->ports) {
            double of_port;
            loss = port_loss(port, &of_port) ? MAX(loss, of_port) : loss;
        }
    }
    int32_t losses = 0;
    for (double chance = loss; chance > accepted_risk && losses < LONGEST_RUN_OF_LOSSES; losses++) {
        chance *= loss;
    }
    return losses;
}

static int32_t lead_of(const Bounds *bounds, const Bulletin *bulletin)
{
    return dialect_sequence_lead(dialect_of(bounds->owner), bulletin->sequence,
                                 bounds->newest_heard);
}

/* The timer of a router that we never hear may be faster than the usual one. */
static Time numbering_period(const Bounds *bounds)
{
    const Time usual = router_update_period(bounds->view->network, bounds->owner);
    const GArray *versions = bounds->origin->versions;
    if (bounds->owner->update_interval.period > 0 || versions->len < 2) {
        return usual;
    }
    const Version *first = &g_array_index(versions, Version, 0);
    const Version *last = &g_array_index(versions, Version, versions->len - 1);
    /* The first may have been delayed more than the last. */
    const Time span = last->first_time - first->first_time + 2 * usual;
    const int32_t numbers = lead_of(bounds, last->best) - lead_of(bounds, first->best);
    return numbers > 0 ? CLAMP(span / numbers, 1, usual) : usual;
}

static int32_t numbers_issued_in(const Bounds *bounds, Time time)
{
    return (int32_t)CLAMP(time / bounds->period, 0, NO_NEWEST);
}

static Time relay_wait(const Bounds *bounds, const Router *router)
{
    return dialect_of(router)->relays_at_once || router == bounds->owner
               ? 0
               : router_update_period(router->network, router);
}

/* Timers keep their phase, so each number takes as long to get to a router as those before it.
 * What the router holds now, it will have sent by its next update. */
static int32_t newest_by_pace(const Bounds *bounds, const Router *router, bool followed)
{
    const Time wait = relay_wait(bounds, router);
    const Time now = router->network->now;
    const Time latest = router->update_interval.latest;
    const bool is_on_time = followed && router->update_interval.started && latest + wait >= now;
    const Time until = (is_on_time ? latest : now) + wait + jitter_of(bounds->period);
    int32_t newest = NO_OLDEST;
    FOR_EACH (const Port, port, router->ports) {
        const CopyLog *log = sent_log(bounds->origin, port);
        for (const SentCopy *copy = copy_log_previous(log, NULL); copy;
             copy = copy_log_previous(log, copy)) {
            newest = MAX(newest, lead_of(bounds, copy->bulletin) +
                                     numbers_issued_in(bounds, until - copy->time));
        }
    }
    return newest == NO_OLDEST || !router->network->timed ? NO_NEWEST : newest;
}

static Limits observed_limits(const Bounds *bounds, const Router *router)
{
    const Network *network = router->network;
    /* Stricter than for proof: an update that is merely due may already have raised a number. */
    const Time due = network->now + jitter_of(router_update_period(network, router));
    const SentCopy *shown = last_shown(router, bounds->origin);
    const SentCopy *broadcast = shown ? last_broadcast(router, bounds->origin) : NULL;
    g_auto(Belief) belief = belief_of(router, bounds->origin);
    Limits limits = {
        .followed = updates_heard_until(router, due),
        .relay_lag = numbers_issued_in(bounds, relay_wait(bounds, router) + bounds->period -
                                                   2 * jitter_of(bounds->period)),
        .sent = shown ? lead_of(bounds, shown->bulletin) : NO_OLDEST,
        .broadcast = broadcast ? lead_of(bounds, broadcast->bulletin) : NO_OLDEST,
        .possible = belief.held.bulletin ? lead_of(bounds, belief.held.bulletin) : NO_OLDEST};
    const bool is_owner = router == bounds->owner;
    limits.paced =
        is_owner && limits.followed ? 0 : newest_by_pace(bounds, router, limits.followed);
    const int32_t certain = is_owner ? 0 : belief.delivered ? limits.possible : limits.sent;
    /* A number ahead of the origin's own is from before a restart, and may have been dropped. */
    limits.certain = limits.offered = limits.overdue = certain <= 0 ? certain : NO_OLDEST;
    return limits;
}

/* Carries a limit from one router to its neighbour. Returns true if the neighbour's has changed. */
typedef bool Relaxation(const Bounds *bounds, const Link *link, const Limits *near, Limits *far);

/* A router soon passes on what it holds, so it is not far ahead of one that hears it. Where losses
 * come in runs, the copies that set the pace may all have been late. */
static bool relax_paced(const Bounds *bounds, const Link *link, const Limits *near, Limits *far)
{
    const int32_t newest =
        near->paced + far->relay_lag + (near->followed && bounds->loss_allowance > 1);
    if (far->followed || newest >= far->paced || !link_carries_bulletins(link->reverse)) {
        return false;
    }
    far->paced = newest;
    return true;
}

/* Any link may be working, whatever its state. */
static bool relax_possible(const Bounds *bounds, const Link *link, const Limits *near, Limits *far)
{
    (void)bounds;
    (void)link;
    const int32_t newest = MIN(near->followed ? near->sent : near->possible, far->paced);
    if (newest <= far->possible) {
        return false;
    }
    far->possible = newest;
    return true;
}

/* The time allowed for the relays already covers one loss, since they are seldom all slow. */
static int32_t losses_beyond_the_first(const Bounds *bounds)
{
    return MAX(bounds->loss_allowance - 1, 0);
}

/* A router that we follow shows by its own relays what it has had from out of earshot. */
static bool relax_oldest(const Bounds *bounds, const Link *link, const Limits *near, Limits *far)
{
    int32_t offered = near->broadcast;
    int32_t overdue = near->broadcast;
    if (!near->followed) {
        offered = MAX(offered, near->offered);
        overdue = MAX(overdue, near->overdue - near->relay_lag - losses_beyond_the_first(bounds));
    }
    if ((far->followed && !near->followed) || offered > 0 || !link_carries_bulletins(link) ||
        (offered <= far->offered && overdue <= far->overdue)) {
        return false;
    }
    far->offered = MAX(far->offered, offered);
    far->overdue = MAX(far->overdue, overdue);
    return true;
}

static void relax(const Bounds *bounds, Relaxation *relaxation)
{
    const GArray *routers = bounds->view->routers;
    g_autofree bool *queued = AUTO_NEW(bool, routers->len);
    g_autoptr(GPtrArray) queue = g_ptr_array_sized_new(2 * routers->len);
    FOR_EACH_VALUE (ViewRouter, router, routers) {
        queued[router->place] = true;
        g_ptr_array_add(queue, router);
    }
    for (guint next = 0; next < queue->len; next++) {
        const ViewRouter *router = queue->pdata[next];
        queued[router->place] = false;
        FOR_EACH_VALUE (const Link, link, router->links) {
            if (link->to &&
                relaxation(bounds, link, &bounds->limits[router->place],
                           &bounds->limits[link->to->place]) &&
                !queued[link->to->place]) {
                queued[link->to->place] = true;
                g_ptr_array_add(queue, link->to);
            }
        }
    }
}

static SequenceRange range_of(const Bounds *bounds, const Limits *limits)
{
    /* A monitor that hears everyone well sees no loss, though the receivers may have some. */
    const int32_t losses = MAX(bounds->loss_allowance, limits->followed ? 1 : 0);
    const int32_t likely =
        MIN(limits->overdue - losses_beyond_the_first(bounds), limits->offered - losses);
    const Dialect *dialect = dialect_of(bounds->owner);
    SequenceRange range = {.oldest = bounds->newest_heard, .newest = bounds->newest_heard};
    range.has_oldest = dialect_sequence_step(dialect, &range.oldest, MAX(limits->certain, likely));
    range.has_newest = dialect_sequence_step(dialect, &range.newest, limits->possible);
    return range;
}

void bounds_of_origin(const View *view, const Origin *origin, int32_t loss_allowance,
                      SequenceRange *ranges)
{
    const ViewRouter *owner = view_router_find(view, origin->address);
    const Belief *own = own_belief(owner->router);
    if (!own || node_is_shared(view->network, origin->node)) {
        memset(ranges, 0, view->routers->len * sizeof *ranges);
        return;
    }
    g_autofree Limits *limits = AUTO_NEW(Limits, view->routers->len);
    Bounds bounds = {view,
                     origin,
                     owner->router,
                     own->held.bulletin->sequence,
                     .loss_allowance = loss_allowance,
                     .limits = limits};
    bounds.period = numbering_period(&bounds);
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        limits[router->place] = observed_limits(&bounds, router->router);
    }
    relax(&bounds, relax_paced);
    limits[owner->place].possible = MAX(0, limits[owner->place].paced);
    relax(&bounds, relax_possible);
    relax(&bounds, relax_oldest);
    for (guint place = 0; place < view->routers->len; place++) {
        ranges[place] = range_of(&bounds, &limits[place]);
    }
}

SequenceRange sequence_range_including(SequenceRange range, const Dialect *dialect,
                                       uint16_t sequence)
{
    range.oldest = dialect_is_newer(dialect, range.oldest, sequence) ? sequence : range.oldest;
    range.newest = dialect_is_newer(dialect, sequence, range.newest) ? sequence : range.newest;
    return range;
}
