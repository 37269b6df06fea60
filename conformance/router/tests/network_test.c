#include "conformance/router/tests/bench.h"

#define RING_ROUTES "2>2:5 3>2:10 4>2:15 5>6:10 6>6:5"

enum {
    RING = 6
};

static Bench *ring(const char *settings)
{
    Bench *bench = bench_new();
    for (unsigned i = 1; i <= RING; i++) {
        bench_link(bench, i, i % RING + 1, true);
        bench_start(bench, i, settings);
    }
    bench_run(bench, 1);
    return bench;
}

/* Every router holds each origin's own list under its latest number. */
static void check_agreement(Bench *bench)
{
    for (unsigned origin = 1; origin <= RING; origin++) {
        const Bulletin *own =
            lsdb_find(ref_router_database(bench->stations[origin].router), host(origin))->bulletin;
        for (unsigned i = 1; i <= RING; i++) {
            const LsdbEntry *held =
                lsdb_find(ref_router_database(bench->stations[i].router), host(origin));
            test_context("router %u holds %s", i, bench_held(bench, i, origin));
            CHECK(held && bulletin_same_number(held->bulletin, own) &&
                  held->bulletin->links_hash == own->links_hash);
        }
    }
}

TEST(a_ring_converges_at_once_and_then_sends_only_what_is_due)
{
    g_autoptr(Bench) bench = ring("");
    CHECK_TEXT(bench_routes(bench, 1), RING_ROUTES);
    check_agreement(bench);
    const unsigned frames = bench->frames;
    bench_run(bench, 1798);
    CHECK_NUMBER(bench->frames - frames, RING); /* a hello each */
}

TEST(a_ring_routes_round_a_cut_and_back)
{
    g_autoptr(Bench) bench = ring("version: 21");
    bench_link(bench, 2, 3, false);
    bench_run(bench, 1900 + 3 * 30 + 60);
    CHECK_TEXT(bench_routes(bench, 1), "2>2:5 3>6:20 4>6:15 5>6:10 6>6:5");
    check_agreement(bench);
    bench_link(bench, 2, 3, true);
    bench_run(bench, 900);
    CHECK_TEXT(bench_routes(bench, 1), RING_ROUTES);
    check_agreement(bench);
}

TEST(a_late_neighbour_does_not_inherit_a_lost_link)
{
    g_autoptr(Bench) bench = ring("timers: {update: 100000}");
    bench_link(bench, 2, 3, false);
    bench_run(bench, 2100);
    bench_link(bench, 7, 1, true);
    bench_start(bench, 7, "");
    bench_run(bench, 900);
    CHECK_TEXT(bench_routes(bench, 7), "1>1:5 2>1:10 3>1:25 4>1:20 5>1:15 6>1:10");
}

TEST(a_restarted_router_is_heeded_at_once)
{
    g_autoptr(Bench) bench = ring("");
    bench_run(bench, 10 * 1800);
    bench_start(bench, 3, "groups: [{prefix: 44.129.0.0/24, cost: 1}]");
    bench_run(bench, 1);
    CHECK_CONTAINS(bench_routes(bench, 1), "44.129.0.0/24>2:11");
    bench_run(bench, 1800);
    CHECK_TEXT(bench_routes(bench, 3), "1>2:10 2>2:5 4>4:5 5>4:10 6>2:15");
    check_agreement(bench);
}

TEST(a_horizon_of_two_reaches_two_hops)
{
    g_autoptr(Bench) bench = ring("");
    bench_start(bench, 1, "groups: [{prefix: 44.129.0.0/24}]\nhorizons: {group: 2}");
    bench_run(bench, 3600);
    CHECK_CONTAINS(bench_routes(bench, 3), "44.129.0.0/24>2:15");
    CHECK(!strstr(bench_routes(bench, 4), "44.129"));
}

TEST(a_ring_recovers_from_heavy_loss)
{
    for (uint64_t seed = 1; seed <= 20; seed++) {
        g_autoptr(Bench) bench = ring("quality: {threshold: 80, cost_factor: 2}");
        bench->random.state = seed;
        bench->loss_percent = 50;
        bench_run(bench, 20000);
        bench->loss_percent = 0;
        bench_run(bench, 4000);
        test_context("seed %u", (unsigned)seed);
        CHECK_TEXT(bench_routes(bench, 1), RING_ROUTES);
        check_agreement(bench);
    }
}
