#include "analyzer/audit/cause_text.h"

#include "analyzer/base/time_text.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/stations/router.h"

enum {
    MOST_NAMES = 6
};

static NameText short_name(const CauseDraft *draft, uint32_t address)
{
    return network_short_name_of(draft->network, address);
}

G_GNUC_PRINTF(2, 3) static void say(const CauseDraft *draft, const char *format, ...)
{
    g_autofree char *text = FORMATTED(format);
    g_string_append(draft->cause->message, text);
}

/* "A", "A and B", or "A, B and C". */
static void say_names(const CauseDraft *draft, const GArray *addresses)
{
    const guint named = MIN(addresses->len, (guint)MOST_NAMES);
    for (guint i = 0; i < named; i++) {
        say(draft, "%s%s",
            i == 0                    ? ""
            : i + 1 == addresses->len ? " and "
                                      : ", ",
            short_name(draft, g_array_index(addresses, uint32_t, i)).text);
    }
    if (named < addresses->len) {
        say(draft, " and %u more", addresses->len - named);
    }
}

static void say_periods(const CauseDraft *draft)
{
    const GArray *periods = draft->cause->periods;
    if (periods->len > 1) {
        say(draft, periods->len == 2 ? " twice," : " %u times,", periods->len);
        say(draft, " most recently");
    }
    if (!draft->network->timed) {
        say(draft, periods_go_on(periods) ? " since before frame %u" : " around frame %u",
            periods_latest(periods)->frame);
        return;
    }
    const Period *latest = periods_latest(periods);
    say(draft, latest->ended == STILL_HOLDS ? " since %.8s" : " from %.8s",
        time_of_day_text(latest->began).text);
    if (latest->ended != STILL_HOLDS) {
        say(draft, " to %.8s", time_of_day_text(latest->ended).text);
    }
}

static const char *tense(const CauseDraft *draft, const char *present, const char *past)
{
    return periods_go_on(draft->cause->periods) ? present : past;
}

/* The routers at fault in the cause's findings of this rule, sorted. */
static GArray *routers_with(const CauseDraft *draft, const char *rule)
{
    GArray *addresses = g_array_new(false, false, sizeof(uint32_t));
    FOR_EACH (const Finding, finding, draft->cause->findings) {
        if (finding_is(finding, rule)) {
            g_array_append_val(addresses, finding->router);
        }
    }
    array_sort_unique(addresses, compare_addresses);
    return addresses;
}

/* When the last router gave up a link to what had failed; 0 if none has. */
static Time last_withdrawal(const CauseDraft *draft)
{
    Time last = 0;
    FOR_EACH (const Finding, finding, draft->cause->findings) {
        if (finding_is(finding, "link-lost")) {
            last = MAX(last, periods_latest(finding->periods)->began);
        }
    }
    return last;
}

static guint count_destinations(const CauseDraft *draft)
{
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(Prefix));
    FOR_EACH (const Finding, finding, draft->cause->findings) {
        g_array_append_vals(all, finding->destinations->data, finding->destinations->len);
    }
    array_sort_unique(all, compare_prefixes);
    return all->len;
}

static void say_traffic_lost(const CauseDraft *draft, const char *sending)
{
    g_autoptr(GArray) senders = routers_with(draft, "black-hole");
    const Time lasted = last_withdrawal(draft) - periods_latest(draft->cause->periods)->began;
    const guint destinations = count_destinations(draft);
    if (senders->len == 0) {
        return;
    }
    say(draft, " ");
    if (lasted > 0) {
        say(draft, "For %s, ", duration_text(lasted).text);
    }
    say_names(draft, senders);
    say(draft, " went on %s", sending);
    if (destinations > 0) {
        say(draft, " for %u destination%s", destinations, plural(destinations));
    }
    say(draft, ".");
}

void describe_by_rule_summary(const CauseDraft *draft)
{
    const Finding *seed = draft->seed;
    g_autoptr(GArray) alike = routers_with(draft, seed->rule->name);
    say(draft, "%s. This was found at ", seed->rule->summary);
    say_names(draft, alike);
    if (alike->len > 1) {
        say(draft, ", and first at %s", short_name(draft, seed->router).text);
    }
    say(draft, ": %s.", seed->message);
}

void describe_in_seed_words(const CauseDraft *draft)
{
    say(draft, "%s %s.", network_name_of(draft->network, draft->seed->router).text,
        draft->seed->message);
}

void describe_slow_hellos(const CauseDraft *draft)
{
    const Router *slow = router_find(draft->network, draft->seed->router);
    const Router *doubter = router_find(draft->network, draft->seed->other);
    if (!slow || !doubter || slow->hello_period <= doubter->hello_period ||
        !periods_go_on(draft->cause->periods)) {
        describe_in_seed_words(draft);
        return;
    }
    say(draft,
        "%s sends a hello only every %s, while %s sends one every %s. Its neighbours do not "
        "wait that long, so they keep doubting it.",
        short_name(draft, slow->address).text, duration_text(slow->hello_period).text,
        short_name(draft, doubter->address).text, duration_text(doubter->hello_period).text);
}

void describe_address_conflict(const CauseDraft *draft)
{
    const Node *node = node_find(draft->network, draft->seed->router);
    if (draft->seed->other != 0 || !node || !node->namesake) {
        describe_by_rule_summary(draft);
        return;
    }
    for (const Node *user = node; user; user = user->namesake) {
        say(draft, "%s%s",
            user == node     ? ""
            : user->namesake ? ", "
                             : " and ",
            callsign_text(user->callsign).text);
    }
    say(draft, " use the same address, %s. Traffic for it goes to whichever is nearer.",
        address_text(node->address).text);
}

void describe_order_conflict(const CauseDraft *draft)
{
    g_autoptr(GArray) stuck = routers_with(draft, draft->seed->rule->name);
    g_autoptr(GArray) origins = g_array_new(false, false, sizeof(uint32_t));
    FOR_EACH_VALUE (const uint32_t, address, draft->cause->routers) {
        if (!array_search(stuck, address, compare_addresses)) {
            g_array_append_val(origins, *address);
        }
    }
    say(draft, "The two sides order sequence numbers differently. ");
    say_names(draft, stuck);
    say(draft, " kept an old bulletin and refused the later ones of ");
    say_names(draft, origins->len > 0 ? origins : stuck);
    say(draft, ", so what those announce does not get through.");
}

void describe_lossy_channel(const CauseDraft *draft)
{
    say(draft, "Many packets are lost: %s.", draft->seed->message);
    if (draft->cause->findings->len > 1) {
        say(draft, " Links and databases come and go as a result.");
    }
}

void describe_lossy_links(const CauseDraft *draft)
{
    say(draft, "Many packets seem to be lost between ");
    say_names(draft, draft->cause->routers);
    say(draft, ". They hear each other at times, but their tests of each other go unanswered.");
}

static bool came_back_by_restart(const CauseDraft *draft)
{
    const Router *router = router_find(draft->network, cause_first_router(draft->cause));
    return !periods_go_on(draft->cause->periods) && router && router->restarts.count > 0 &&
           ABS(router->restarts.time - router->heard_since) <=
               router_hello_period(draft->network, router);
}

void describe_silent_router(const CauseDraft *draft)
{
    const bool sure =
        draft->seed->rule == draft->cause->rule && draft->seed->severity > SEVERITY_NOTE;
    say(draft, "%s %s off the air", short_name(draft, cause_first_router(draft->cause)).text,
        tense(draft, "has been", "was"));
    say_periods(draft);
    say(draft, "%s.",
        came_back_by_restart(draft) ? ", then restarted"
        : sure                      ? ""
               : ", or else cut off from every station that the monitor hears");
    say_traffic_lost(draft, "sending it traffic");
}

void describe_link_down(const CauseDraft *draft)
{
    say(draft, "The link between ");
    say_names(draft, draft->cause->routers);
    say(draft, " %s down", tense(draft, "has been", "was"));
    say_periods(draft);
    say(draft, ".");
    say_traffic_lost(draft, "using it");
}

void describe_partition(const CauseDraft *draft)
{
    describe_link_down(draft);
    say(draft, " There %s no other path, so the network %s split in two.",
        tense(draft, "is", "was"), tense(draft, "is", "was"));
}

void describe_one_way_link(const CauseDraft *draft)
{
    const NameText hearer = short_name(draft, draft->seed->router);
    const NameText deaf = short_name(draft, draft->seed->other);
    say(draft, "%s %s deaf to %s", deaf.text, tense(draft, "has been", "was"), hearer.text);
    say_periods(draft);
    say(draft, ", though %s %s it. What %s %s that way %s lost.", hearer.text,
        tense(draft, "hears", "heard"), hearer.text, tense(draft, "sends", "sent"),
        tense(draft, "is", "was"));
}

void describe_short_horizon(const CauseDraft *draft)
{
    say(draft, "The bulletins of ");
    say_names(draft, draft->cause->routers);
    say(draft, " do not travel far enough, so some routers lack routes. ");
    describe_in_seed_words(draft);
}
