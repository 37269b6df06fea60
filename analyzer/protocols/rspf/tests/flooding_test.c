#include "analyzer/protocols/rspf/routing/flooding.h"

#include "dissector/tests/test.h"

static Bulletin *bulletin_of(BulletinPool *pool, uint16_t sequence, uint8_t subsequence,
                             uint8_t horizon)
{
    const RspfEntry entry = {2, IPV4_HOST_BITS, 5, horizon, 0};
    return bulletin_from_entries(
        pool, &(RspfBulletin){.router = 1, .sequence = sequence, .subsequence = subsequence},
        &entry, 1);
}

TEST(each_dialect_judges_a_bulletin_by_its_own_rules)
{
    /* Against a held bulletin 10.2 with horizon 8. */
    static const struct {
        uint16_t sequence;
        uint8_t subsequence;
        uint8_t horizon;
        bool whole;
        FloodVerdict spec;
        FloodVerdict nos;
    } cases[] = {
        {11, 0, 8, true, FLOOD_REPLACE, FLOOD_REPLACE},
        {11, 0, 8, false, FLOOD_MERGE_PART, FLOOD_MERGE_PART},
        {10, 3, 8, true, FLOOD_MERGE, FLOOD_MERGE},
        {11, 1, 8, true, FLOOD_MERGE, FLOOD_REPLACE},
        {10, 2, 8, true, FLOOD_KNOWN, FLOOD_KNOWN},
        {10, 2, 9, true, FLOOD_MERGE, FLOOD_KNOWN},
        {10, 0, 9, true, FLOOD_KNOWN, FLOOD_KNOWN},
        {9, 0, 8, true, FLOOD_STALE, FLOOD_STALE},
        {30000, 0, 8, true, FLOOD_REPLACE, FLOOD_STALE},
        {65500, 0, 8, true, FLOOD_STALE, FLOOD_STALE},
    };
    BulletinPool *pool = bulletin_pool_new();
    LsdbEntry held = {.bulletin = bulletin_of(pool, 10, 2, 8), .horizon = 8};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Bulletin) incoming =
            bulletin_of(pool, cases[i].sequence, cases[i].subsequence, cases[i].horizon);
        test_context("case %zu", i);
        CHECK_NUMBER(flooding_judge(&dialect_spec, &held, incoming, cases[i].whole), cases[i].spec);
        CHECK_NUMBER(flooding_judge(&dialect_nos, &held, incoming, cases[i].whole), cases[i].nos);
    }
    lsdb_entry_clear(&held);
    bulletin_pool_free(pool);
}

TEST(a_full_list_heard_late_goes_beneath_the_news_already_held)
{
    BulletinPool *pool = bulletin_pool_new();
    const RspfEntry listed[] = {{2, 32, 5, 8, 0}, {3, 32, 5, 8, 0}};
    const RspfEntry lost = {2, 32, RSPF_COST_LOST, 8, 0};
    Bulletin *arrivals[] = {
        bulletin_from_entries(pool, &(RspfBulletin){.sequence = 4, .subsequence = 1}, &lost, 1),
        bulletin_from_entries(pool, &(RspfBulletin){.sequence = 4}, listed, 2)};
    LsdbEntry held = {0};
    for (size_t i = 0; i < COUNT_OF(arrivals); i++) {
        flooding_apply(&held, flooding_judge(&dialect_spec, &held, arrivals[i], true), arrivals[i],
                       true);
        CHECK_NUMBER(held.partial, i == 0);
        bulletin_unref(arrivals[i]);
    }
    CHECK_NUMBER(held.bulletin->subsequence, 1);
    CHECK(held.bulletin->count == 1 && bulletin_lists_host(held.bulletin, 3));
    lsdb_entry_clear(&held);
    bulletin_pool_free(pool);
}

TEST(equal_bulletins_are_one_object_whatever_their_order_on_the_wire)
{
    BulletinPool *pool = bulletin_pool_new();
    const RspfEntry entries[] = {{2, 32, 5, 2, 0}, {3, 32, 7, 1, 0}, {2, 32, 5, 2, 0}};
    Bulletin *first = bulletin_from_entries(pool, &(RspfBulletin){0}, entries, 2);
    Bulletin *second = bulletin_from_entries(pool, &(RspfBulletin){0}, entries + 1, 2);
    CHECK(first == second);
    CHECK_NUMBER(bulletin_relayed(first)->count, 1);
    CHECK_NUMBER(bulletin_relayed(first)->horizon, 1);
    CHECK_NUMBER(bulletin_relayed(bulletin_relayed(first))->count, 0);
    bulletin_unref(first);
    bulletin_unref(second);
    CHECK_NUMBER(bulletin_pool_size(pool), 0);
    bulletin_pool_free(pool);
}

TEST(a_search_finds_the_same_from_any_place)
{
    BulletinPool *pool = bulletin_pool_new();
    GArray *database = lsdb_new();
    for (uint32_t origin = 10; origin > 0; origin -= 2) {
        g_autoptr(Bulletin) bulletin =
            bulletin_from_entries(pool, &(RspfBulletin){.router = origin}, NULL, 0);
        lsdb_put(database, &(LsdbEntry){.bulletin = bulletin});
    }
    for (guint i = 0; i < 12 * 8; i++) {
        const uint32_t origin = i / 8;
        guint place = i % 8;
        const LsdbEntry *found = lsdb_find_near(database, origin, &place);
        CHECK_NUMBER(found ? found->bulletin->origin : 0, origin % 2 == 0 ? origin : 0);
        CHECK_NUMBER(place, origin > 0 ? (origin - 1) / 2 : 0);
    }
    g_array_unref(database);
    bulletin_pool_free(pool);
}
