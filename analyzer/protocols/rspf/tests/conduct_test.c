/* Behaviours that a router shows, against those of its dialect. */
#include "analyzer/protocols/rspf/observations/state.h"
#include "analyzer/stations/router.h"
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

#define NOS_PAIR "A nos; B nos; A: A#1 32/5:B,C; B: B#1 32/5:A;"
#define AT_ONCE "A: A#2 32/5:B,C; B: A#2 31/5:B,C; A: A#3 32/5:B,C; B: A#3 31/5:B,C;"

static Dialect dialect_after(const char *script)
{
    g_autoptr(Air) air = air_with(script);
    return *dialect_of(router_find(air_analysis(air)->network, air_address('B')));
}

TEST(one_behaviour_is_learned_and_the_others_stay_the_dialects)
{
    CHECK(!dialect_after(NOS_PAIR "A: A#2 32/5:B,C; B: A#2 31/5:B,C").relays_at_once);
    const Dialect dialect = dialect_after(NOS_PAIR AT_ONCE);
    CHECK(dialect.relays_at_once);
    CHECK_TEXT(dialect.name, "nos");
    CHECK(dialect.drops_unreachable && dialect.sequence_order == SEQUENCE_LOLLIPOP);
}

TEST(a_router_that_relays_only_with_its_updates_is_learned_too)
{
    const Dialect dialect = dialect_after(
        "A: A#1 32/5:B; B: B#1 32/5:A | A#1 31/5:B; A: A#2 32/5:B; +60; B: B#2 32/5:A | A#2 31/5:B;"
        "A: A#3 32/5:B; +60; B: B#3 32/5:A | A#3 31/5:B");
    CHECK(!dialect.relays_at_once);
    CHECK_TEXT(dialect.name, "spec");
}

TEST(later_conduct_overturns_what_was_learned_however_long_that_lasted)
{
    g_autoptr(Air) air = air_with(NOS_PAIR);
    const Router *router = router_find(air_analysis(air)->network, air_address('B'));
    for (int number = 2; number < 30; number++) {
        air_play(air, "A: A#%d 32/5:B,C; B: A#%d 31/5:B,C", number, number);
    }
    CHECK(dialect_of(router)->relays_at_once);
    for (int number = 30; number < 38; number++) {
        air_play(air, "A: A#%d 32/5:B,C; +60; B: B#%d 32/5:A | A#%d 31/5:B,C", number, number,
                 number);
    }
    CHECK(!dialect_of(router)->relays_at_once);
}

TEST(a_number_that_is_kept_in_the_face_of_two_others_shows_the_order)
{
    const char *once = NOS_PAIR "A: A#2 32/5:B; B>A: A#32769 31/5:B; B>A: A#32769 31/5:B;";
    CHECK_NUMBER(dialect_after(once).sequence_order, SEQUENCE_LOLLIPOP);
    g_autofree char *twice = g_strconcat(once, "A: A#3 32/5:B; B>A: A#32769 31/5:B", NULL);
    CHECK_NUMBER(dialect_after(twice).sequence_order, SEQUENCE_WRAPPING);
}

TEST(a_router_that_is_merely_behind_shows_no_order)
{
    const Dialect dialect = dialect_after(NOS_PAIR "A: A#2 32/5:B; B>A: A#1 31/5:B,C;"
                                                   "A: A#3 32/5:B; B>A: A#1 31/5:B,C");
    CHECK_NUMBER(dialect.sequence_order, SEQUENCE_LOLLIPOP);
}

TEST(news_that_is_relayed_with_the_whole_list_shows_merging)
{
    CHECK(dialect_after("A: A#1 32/5:B; A: A#1.1 32/5:C; B: A#1.1 31/5:B,C;"
                        "A: A#1.2 32/5:D; B: A#1.2 31/5:B,C,D")
              .relays_merged_news);
}

TEST(two_behaviours_that_are_not_those_of_nos_make_the_text_the_prior)
{
    const Dialect dialect = dialect_after(
        NOS_PAIR AT_ONCE "A: A#3.1 32/5:D; B: A#3.1 31/5:D; A: A#4 32/5:B,D; B: A#4 31/5:B,D;"
                         "A: A#4.1 32/5:E; B: A#4.1 31/5:E");
    CHECK_TEXT(dialect.name, "spec");
    CHECK(!dialect.drops_unreachable);
}

TEST(lsdb_says_what_was_learned_and_a_named_dialect_is_final)
{
    g_autoptr(Air) air = air_with(NOS_PAIR AT_ONCE);
    g_autoptr(Run) learned = run("rspfscope lsdb %s", air_save(air));
    CHECK(strstr(learned->out, "Unlike its dialect: relays at once.") != NULL);
    g_autoptr(Run) named = run("rspfscope lsdb --dialect nos %s", air_save(air));
    CHECK(strstr(named->out, "Database of") && !strstr(named->out, "Unlike"));
}

TEST(no_real_nos_router_is_taken_for_anything_else)
{
    g_auto(GStrv) captures = files_matching("traces/{field,jnos,jnos-sampled}/*/*.pcap");
    for (char **capture = captures; *capture; capture++) {
        g_autoptr(Run) lsdb = run("rspfscope lsdb %s", *capture);
        test_context("%s", *capture);
        CHECK(strstr(lsdb->out, "Database of") != NULL);
        CHECK(!strstr(lsdb->out, "Unlike") && !strstr(lsdb->out, "(spec)"));
    }
}

TEST(the_routers_of_the_mixed_network_are_told_apart_and_the_stuck_ones_named)
{
    g_autoptr(Run) audit = run("rspfscope audit traces/field/mixed/capture.pcapng");
    CHECK(strstr(audit->out, "databases-out-of-step: 44.128.1.2") != NULL);
    json_auto_t *routes = run_json("rspfscope routes --json traces/field/mixed/capture.pcapng");
    const json_t *routers = json_object_get(routes, "routers");
    CHECK_TEXT(text_at(find_by(routers, "address", "44.128.1.1"), "dialect"), "nos");
    CHECK_TEXT(text_at(find_by(routers, "address", "44.128.1.2"), "dialect"), "spec");
    CHECK_TEXT(text_at(find_by(routers, "address", "44.128.2.4"), "dialect"), "spec");
}

TEST(conduct_goes_with_an_address_to_its_router)
{
    CHECK(dialect_after("B nos; B source Z; B: A#1 31/5:B; B: A#2 31/5:B; B hello").relays_at_once);
}

TEST(longer_news_from_further_off_shows_no_merging)
{
    CHECK(!dialect_after("A: A#1.1 32/5:C; B: A#1.1 30/5:B,C; A: A#1.2 32/5:C; B: A#1.2 30/5:B,C")
               .relays_merged_news);
}
