/* Polls and restarts, as a listener with a history reads them. */
#include "dissector/rspf/history.h"
#include "dissector/tests/wire.h"

/* Bulletins of 44.128.0.1. */
#define LISTING(number) "2c800001" number "01 20000501 202c800002"
#define EMPTY(number) "2c800001" number "00"

static RspfHistory history;
static const RspfSource origin = {0, WIRE_SOURCE, 22};
static const RspfSource peer = {0, WIRE_PEER, 22};

static void start(void)
{
    memset(&history, 0, sizeof history);
}

typedef enum {
    ADD,
    ADD_WITH_LAST_FLAG,
    PREVIEW
} Use;

/* The kind of the envelope's final bulletin. */
static const char *read_as(Use use, const RspfSource *source, const char *body)
{
    RspfPiece piece;
    RspfEnvelope envelope = rspf_envelope_of(&(RspfFragment){1, 1, 4, 1, 1, hex(body)}, &piece);
    if (use == PREVIEW) {
        rspf_history_preview(&history, source, &envelope);
    } else {
        rspf_history_add_envelope(&history, source, &envelope, use == ADD_WITH_LAST_FLAG);
    }
    RspfBulletin bulletin;
    const char *kind = "";
    for (RspfBulletinWalk walk = rspf_bulletins(&envelope); rspf_next_bulletin(&walk, &bulletin);) {
        kind = rspf_bulletin_kind_name(rspf_bulletin_kind(&bulletin));
    }
    return kind;
}

static const char *hear(const RspfSource *source, const char *body)
{
    return read_as(ADD, source, body);
}

static bool shows_restart(uint64_t link, uint32_t address, uint16_t counter)
{
    return rspf_history_add_hello(&history, &(RspfSource){link, address, 22},
                                  &(RspfHello){.router = WIRE_SOURCE, .counter = counter});
}

TEST(without_links_an_older_or_equal_number_is_a_poll_and_a_newer_one_an_empty_list)
{
    start();
    CHECK_TEXT(hear(&origin, LISTING("000a 00")), "full");
    CHECK_TEXT(hear(&peer, EMPTY("0009 00")), "poll");
    CHECK_TEXT(hear(&peer, EMPTY("000a 00")), "poll");
    CHECK_TEXT(hear(&origin, EMPTY("000b 00")), "full");
    CHECK_TEXT(hear(&peer, EMPTY("000b 00")), "full");
    CHECK_TEXT(hear(&peer, EMPTY("000a 00") EMPTY("000c 00")), "full");
    CHECK_TEXT(hear(&peer, EMPTY("000d 00") EMPTY("000a 00")), "poll");
}

TEST(only_an_unknown_origin_itself_can_send_its_empty_list)
{
    const RspfSource other_port = {1, 0x2C810001, 22};
    start();
    CHECK_TEXT(hear(&peer, EMPTY("0001 00")), "poll");
    CHECK_TEXT(hear(&other_port, EMPTY("0002 00")), "poll");
    (void)shows_restart(other_port.link, other_port.address, 1);
    CHECK_TEXT(hear(&other_port, EMPTY("0002 00")), "full");
}

TEST(nos_sends_no_links_only_in_a_poll)
{
    const RspfSource version_21 = {0, WIRE_SOURCE, 21};
    start();
    (void)hear(&version_21, LISTING("000a 00"));
    CHECK_TEXT(hear(&version_21, EMPTY("000b 00")), "poll");
    (void)read_as(ADD_WITH_LAST_FLAG, &version_21, LISTING("000b 00"));
    CHECK_TEXT(hear(&version_21, EMPTY("000c 00")), "full");
}

/* traces/jnos/probes, frame 21. */
TEST(numbers_are_ordered_as_their_origin_orders_them)
{
    start();
    (void)hear(&(RspfSource){0, WIRE_SOURCE, 21}, LISTING("0000 00"));
    CHECK_TEXT(hear(&peer, EMPTY("8001 00")), "poll");
}

TEST(stale_cut_and_previewed_bulletins_leave_the_latest_number_alone)
{
    start();
    (void)hear(&origin, LISTING("000a 00"));
    (void)hear(&peer, LISTING("0005 00"));
    (void)hear(&origin, "2c800001 0020 00 01");
    CHECK_TEXT(read_as(PREVIEW, &origin, EMPTY("0030 00")), "full");
    CHECK_TEXT(hear(&peer, EMPTY("0009 00")), "poll");
    CHECK_TEXT(hear(&peer, EMPTY("000b 00")), "full");
}

TEST(a_restart_counts_once_for_all_ports_and_starts_the_numbers_again)
{
    start();
    CHECK(!shows_restart(0, WIRE_SOURCE, 500) && !shows_restart(1, WIRE_SOURCE, 20));
    (void)hear(&origin, LISTING("000a 00"));
    CHECK_TEXT(hear(&origin, EMPTY("0001 00")), "poll");
    CHECK(shows_restart(0, WIRE_SOURCE, 1));
    CHECK_TEXT(hear(&origin, EMPTY("0001 00")), "full");
    CHECK(!shows_restart(1, WIRE_SOURCE, 1));
    (void)hear(&peer, LISTING("000a 00"));
    CHECK_TEXT(hear(&origin, EMPTY("0002 00")), "full");
}

TEST(the_mixed_counters_of_unknown_ports_show_a_restart_only_at_1)
{
    start();
    CHECK(!shows_restart(RSPF_LINK_UNKNOWN, WIRE_SOURCE, 7));
    CHECK(!shows_restart(RSPF_LINK_UNKNOWN, WIRE_SOURCE, 6));
    CHECK(shows_restart(RSPF_LINK_UNKNOWN, WIRE_SOURCE, 1));
}

TEST(a_counter_that_wraps_or_stays_high_shows_no_restart)
{
    CHECK(rspf_counter_shows_restart(500, 3, 3));
    CHECK(!rspf_counter_shows_restart(65530, 3, 9));
    CHECK(!rspf_counter_shows_restart(30000, 2000, 1));
    CHECK(!rspf_counter_shows_restart(3, 4, 1));
}

TEST(a_full_history_still_follows_a_new_origin)
{
    start();
    for (uint32_t i = 1; i <= 4 * RSPF_HISTORY_SLOTS; i++) {
        (void)rspf_history_add_hello(&history, &(RspfSource){0, i, 22}, &(RspfHello){.router = i});
    }
    (void)hear(&peer, LISTING("000a 00"));
    CHECK_TEXT(hear(&peer, EMPTY("000b 00")), "full");
}
