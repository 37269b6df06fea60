#include "conformance/router/tests/lan.h"

#define RING_ROUTES "2>2:5 3>2:10 4>2:15 5>6:10 6>6:5"

enum {
    RING = 6
};

static Lan *ring(const char *settings)
{
    Lan *lan = lan_new();
    for (unsigned i = 1; i <= RING; i++) {
        lan_link(lan, i, i % RING + 1, true);
        lan_start(lan, i, settings);
    }
    lan_run(lan, 1);
    return lan;
}

/* Every router holds each origin's own list under its latest number. */
static void check_agreement(Lan *lan)
{
    for (unsigned origin = 1; origin <= RING; origin++) {
        const Bulletin *own =
            lsdb_find(ref_router_database(lan->stations[origin].router), host(origin))->bulletin;
        for (unsigned i = 1; i <= RING; i++) {
            const LsdbEntry *held =
                lsdb_find(ref_router_database(lan->stations[i].router), host(origin));
            test_context("router %u holds %s", i, lan_held(lan, i, origin));
            CHECK(held && bulletin_same_number(held->bulletin, own) &&
                  held->bulletin->links_hash == own->links_hash);
        }
    }
}

TEST(a_ring_converges_at_once_and_then_sends_only_what_is_due)
{
    g_autoptr(Lan) lan = ring("");
    CHECK_TEXT(lan_routes(lan, 1), RING_ROUTES);
    check_agreement(lan);
    const unsigned frames = lan->frames;
    lan_run(lan, 1798);
    CHECK_NUMBER(lan->frames - frames, RING); /* a hello each */
}

TEST(a_ring_routes_round_a_cut_and_back)
{
    g_autoptr(Lan) lan = ring("version: 21");
    lan_link(lan, 2, 3, false);
    lan_run(lan, 1900 + 3 * 30 + 60);
    CHECK_TEXT(lan_routes(lan, 1), "2>2:5 3>6:20 4>6:15 5>6:10 6>6:5");
    check_agreement(lan);
    lan_link(lan, 2, 3, true);
    lan_run(lan, 900);
    CHECK_TEXT(lan_routes(lan, 1), RING_ROUTES);
    check_agreement(lan);
}

TEST(a_late_neighbour_does_not_inherit_a_lost_link)
{
    g_autoptr(Lan) lan = ring("timers: {update: 100000}");
    lan_link(lan, 2, 3, false);
    lan_run(lan, 2100);
    lan_link(lan, 7, 1, true);
    lan_start(lan, 7, "");
    lan_run(lan, 900);
    CHECK_TEXT(lan_routes(lan, 7), "1>1:5 2>1:10 3>1:25 4>1:20 5>1:15 6>1:10");
}

TEST(a_restarted_router_is_heeded_at_once)
{
    g_autoptr(Lan) lan = ring("");
    lan_run(lan, 10 * 1800);
    lan_start(lan, 3, "groups: [{prefix: 44.129.0.0/24, cost: 1}]");
    lan_run(lan, 1);
    CHECK_CONTAINS(lan_routes(lan, 1), "44.129.0.0/24>2:11");
    lan_run(lan, 1800);
    CHECK_TEXT(lan_routes(lan, 3), "1>2:10 2>2:5 4>4:5 5>4:10 6>2:15");
    check_agreement(lan);
}

TEST(a_horizon_of_two_reaches_two_hops)
{
    g_autoptr(Lan) lan = ring("");
    lan_start(lan, 1, "groups: [{prefix: 44.129.0.0/24}]\nhorizons: {group: 2}");
    lan_run(lan, 3600);
    CHECK_CONTAINS(lan_routes(lan, 3), "44.129.0.0/24>2:15");
    CHECK(!strstr(lan_routes(lan, 4), "44.129"));
}

static void check_recovery_from_heavy_loss(const char *settings)
{
    for (uint64_t seed = 1; seed <= 20; seed++) {
        g_autoptr(Lan) lan = ring(settings);
        lan->random.state = seed;
        lan->loss_percent = 50;
        lan_run(lan, 20000);
        lan->loss_percent = 0;
        lan_run(lan, 4000);
        test_context("seed %u", (unsigned)seed);
        CHECK_TEXT(lan_routes(lan, 1), RING_ROUTES);
        check_agreement(lan);
    }
}

TEST(a_ring_recovers_from_heavy_loss)
{
    check_recovery_from_heavy_loss("quality: {threshold: 80, cost_factor: 2}");
}

TEST(so_does_a_ring_in_the_dialect_of_nos)
{
    check_recovery_from_heavy_loss("dialect: nos\nquality: {threshold: 80, cost_factor: 2}");
}
