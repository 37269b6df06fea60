#include "analyzer/protocols/rspf/routing/spf.h"

#include "dissector/tests/test.h"

enum {
    NODES = 12,
    UNREACHABLE = 1000000
};

typedef struct {
    BulletinPool *pool;
    GArray *database;
} Map;

static Map map_new(void)
{
    return (Map){bulletin_pool_new(), lsdb_new()};
}

static void map_clear(Map *map)
{
    g_array_unref(map->database);
    bulletin_pool_free(map->pool);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Map, map_clear)

static uint32_t host(uint32_t number)
{
    return 0x2C380000 + number; /* 44.56.0.N */
}

static LsdbEntry *add_entry(Map *map, uint32_t from, RspfEntry entry)
{
    g_autoptr(Bulletin) added =
        bulletin_from_entries(map->pool, &(RspfBulletin){.router = host(from)}, &entry, 1);
    const LsdbEntry *old = lsdb_find(map->database, host(from));
    g_autoptr(Bulletin) merged =
        old ? bulletin_merge(old->bulletin, added, added) : bulletin_ref(added);
    lsdb_put(map->database, &(LsdbEntry){.bulletin = merged, .evidence = EVIDENCE_PROVEN});
    return lsdb_find(map->database, host(from));
}

static LsdbEntry *add_link(Map *map, uint32_t from, uint32_t to, uint8_t cost)
{
    return add_entry(map, from, (RspfEntry){host(to), IPV4_HOST_BITS, cost, 32, 0});
}

static RouteTable *routes_with(const Map *map, uint32_t home, const Dialect *dialect,
                               SpfOptions options)
{
    const uint32_t address = host(home);
    g_autoptr(GArray) own = g_array_new(false, false, sizeof address);
    g_array_append_val(own, address);
    return spf_run(
        &(SpfInput){dialect, options, map->database, lsdb_find(map->database, address), own});
}

static RouteTable *routes_of(const Map *map, uint32_t home, const Dialect *dialect)
{
    return routes_with(map, home, dialect, (SpfOptions){0});
}

static const Route *check_route(const RouteTable *table, uint32_t destination, uint32_t adjacent,
                                uint32_t parent, uint32_t cost)
{
    const Route *route = route_table_lookup(table, host(destination));
    REQUIRE(route);
    CHECK_NUMBER(route->next_hop, host(adjacent));
    CHECK_NUMBER(route->parent, host(parent));
    CHECK_NUMBER(route->cost, cost);
    return route;
}

TEST(the_paths_table_of_section_v_1)
{
    g_auto(Map) map = map_new();
    const uint32_t chain[] = {44, 128, 131, 200};
    for (size_t i = 1; i < COUNT_OF(chain); i++) {
        add_link(&map, chain[i - 1], chain[i], 5);
        add_link(&map, chain[i], chain[i - 1], 5);
    }
    g_autoptr(RouteTable) table = routes_of(&map, 44, &dialect_spec);
    CHECK_NUMBER(table->routes->len, 3);
    check_route(table, 128, 128, 44, 5);
    check_route(table, 131, 128, 128, 10);
    check_route(table, 200, 128, 131, 15);
}

TEST(a_longer_prefix_beats_a_lower_cost_and_host_bits_are_masked)
{
    g_auto(Map) map = map_new();
    add_link(&map, 200, 201, 1);
    add_link(&map, 200, 202, 50);
    add_entry(&map, 201, (RspfEntry){host(12), 25, 1, 32, 0});
    add_entry(&map, 202, (RspfEntry){host(12), 28, 50, 32, 0});
    add_entry(&map, 200, (RspfEntry){host(130), 30, 7, 32, 0});
    g_autoptr(RouteTable) table = routes_of(&map, 200, &dialect_spec);
    CHECK_TEXT(prefix_text(check_route(table, 3, 202, 202, 100)->prefix).text, "44.56.0.0/28");
    check_route(table, 100, 201, 201, 2);
    const Route *own = route_table_lookup(table, host(129));
    CHECK(own && own->kind == ROUTE_OWN_GROUP && own->hop_count == 0);
    CHECK(!route_table_lookup(table, host(250)));
}

TEST(a_route_is_only_as_sure_as_its_weakest_bulletin)
{
    g_auto(Map) map = map_new();
    add_link(&map, 1, 2, 1);
    add_link(&map, 2, 3, 1)->evidence = EVIDENCE_ASSUMED;
    add_link(&map, 3, 4, 1);
    g_autoptr(RouteTable) table = routes_of(&map, 1, &dialect_spec);
    CHECK_NUMBER(check_route(table, 2, 2, 1, 1)->evidence, EVIDENCE_PROVEN);
    CHECK_NUMBER(check_route(table, 4, 2, 3, 3)->evidence, EVIDENCE_ASSUMED);
}

TEST(nos_reaches_a_neighbour_directly_but_what_lies_beyond_by_the_cheapest_path)
{
    g_auto(Map) map = map_new();
    add_link(&map, 1, 2, 1);
    add_link(&map, 1, 3, 10);
    add_link(&map, 2, 3, 1);
    add_link(&map, 3, 4, 1);
    add_entry(&map, 3, (RspfEntry){0, 0, 1, 32, 0});
    g_autoptr(RouteTable) nos = routes_of(&map, 1, &dialect_nos);
    CHECK_NUMBER(check_route(nos, 3, 3, 1, 10)->shortest_cost, 2);
    check_route(nos, 4, 2, 3, 3);
    CHECK(!route_table_lookup(nos, host(99)));
    g_autoptr(RouteTable) spec = routes_of(&map, 1, &dialect_spec);
    check_route(spec, 3, 2, 2, 2);
    check_route(spec, 99, 2, 3, 3);
}

TEST(paths_end_at_the_cost_limit)
{
    g_auto(Map) map = map_new();
    add_link(&map, 1, 2, 127);
    add_link(&map, 2, 3, 127);
    add_link(&map, 3, 4, 1);
    add_link(&map, 4, 5, 1);
    g_autoptr(RouteTable) spec = routes_of(&map, 1, &dialect_spec);
    g_autoptr(RouteTable) nos = routes_of(&map, 1, &dialect_nos);
    g_autoptr(RouteTable) rspfd = routes_of(&map, 1, &dialect_rspfd);
    g_autoptr(RouteTable) limited =
        routes_with(&map, 1, &dialect_spec, (SpfOptions){.maximum_cost = 127});
    CHECK_NUMBER(spec->routes->len, 4);
    CHECK_NUMBER(nos->routes->len, 3);
    CHECK_NUMBER(rspfd->routes->len, 2);
    CHECK_NUMBER(limited->routes->len, 1);
}

TEST(an_erp_factor_is_used_on_request_and_only_if_nothing_else_matches)
{
    g_auto(Map) map = map_new();
    add_link(&map, 1, 2, 3);
    add_entry(&map, 2, (RspfEntry){host(1), IPV4_HOST_BITS, 3, 32, 24});
    g_autoptr(RouteTable) unasked = routes_of(&map, 1, &dialect_spec);
    CHECK(!route_table_lookup(unasked, host(77)));
    g_autoptr(RouteTable) asked =
        routes_with(&map, 1, &dialect_spec, (SpfOptions){.use_erp = true});
    CHECK_NUMBER(check_route(asked, 77, 2, 2, 3)->kind, ROUTE_LAST_RESORT);
    add_entry(&map, 2, (RspfEntry){host(0), 8, 40, 32, 0});
    g_autoptr(RouteTable) covered =
        routes_with(&map, 1, &dialect_spec, (SpfOptions){.use_erp = true});
    CHECK_NUMBER(check_route(covered, 77, 2, 2, 43)->kind, ROUTE_LEARNED);
}

typedef struct {
    uint32_t cost[NODES][NODES];
} Matrix;

/* Floyd and Warshall's search, with no path allowed through `home`. */
static Matrix all_pairs(Matrix paths, uint32_t home)
{
    for (uint32_t via = 0; via < NODES; via++) {
        paths.cost[via][via] = 0;
        for (uint32_t from = 0; from < NODES && via != home; from++) {
            for (uint32_t to = 0; to < NODES; to++) {
                paths.cost[from][to] =
                    MIN(paths.cost[from][to], paths.cost[from][via] + paths.cost[via][to]);
            }
        }
    }
    return paths;
}

static void check_against_all_pairs(const Map *map, const Matrix *links, uint32_t home)
{
    const Matrix paths = all_pairs(*links, home);
    g_autoptr(RouteTable) table = routes_of(map, home, &dialect_spec);
    for (uint32_t to = 0; to < NODES; to++) {
        const Route *route = route_table_lookup(table, host(to));
        if (!CHECK((route != NULL) == (to != home && paths.cost[home][to] < UNREACHABLE)) ||
            !route) {
            continue;
        }
        const uint32_t parent = route->parent - host(0);
        CHECK_NUMBER(route->cost, paths.cost[home][to]);
        CHECK_NUMBER(route->cost, paths.cost[home][parent] + links->cost[parent][to]);
        uint32_t found = 0;
        for (uint32_t hop = 0; hop < NODES; hop++) {
            if (hop != home && links->cost[home][hop] + paths.cost[hop][to] == route->cost) {
                REQUIRE(found < route->hop_count);
                CHECK_NUMBER(route_next_hop(table, route, found++), host(hop));
            }
        }
        CHECK_NUMBER(route->hop_count, found);
        CHECK_NUMBER(route->next_hop, route_next_hop(table, route, 0));
    }
}

TEST(spf_agrees_with_a_naive_all_pairs_search)
{
    for (unsigned seed = 1; seed <= 300; seed++) {
        Random random = {seed};
        g_auto(Map) map = map_new();
        Matrix links;
        const uint32_t density = random_between(&random, 5, 60);
        const uint32_t dearest = random_between(&random, 1, 6); /* low, for many ties */
        test_context("seed %u", seed);
        for (uint32_t from = 0; from < NODES; from++) {
            for (uint32_t to = 0; to < NODES; to++) {
                links.cost[from][to] = UNREACHABLE;
                if (from != to && random_between(&random, 1, 100) <= density) {
                    links.cost[from][to] = random_between(&random, seed % 4 == 0 ? 0 : 1, dearest);
                    add_link(&map, from, to, (uint8_t)links.cost[from][to]);
                }
            }
        }
        for (uint32_t home = 0; home < NODES; home++) {
            check_against_all_pairs(&map, &links, home);
        }
    }
}

TEST(a_router_may_have_more_equal_hops_than_fit_a_word)
{
    g_auto(Map) map = map_new();
    for (uint32_t i = 2; i < 152; i++) {
        add_link(&map, 1, i, 1);
        add_link(&map, i, 200, 1);
    }
    g_autoptr(RouteTable) table = routes_of(&map, 1, &dialect_spec);
    CHECK_NUMBER(check_route(table, 200, 2, 2, 2)->hop_count, 150);
}
