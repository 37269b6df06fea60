/* Each rule where it fires, and a near miss where it must not. analyzer/tests/air.h explains the
 * scripts. A script that starts with '=' is one packet from A, in hex. */
#include "analyzer/protocols/protocols.h"
#include "analyzer/protocols/rspf/tests/verdict.h"
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"
#include "specs/tests/catalogue.h"

typedef struct {
    const char *title; /* the rule, and then the faults of specs/dialects.md that the case plays */
    const char *setup;
    const char *fires;
    const char *verdict;
    const char *near_miss;
} Case;

#define HELLO "=16 03 0000 2c800001 0001 "
#define ENVELOPE "=16 01 01 01 0000 04 01 0001 "
#define NODE " 2c800001 0007 00 01 "
#define BULLETIN NODE "20 00 05 02 20 2c800002 a0 2c800003"
#define FIRST_PART "=16 01 01 02 0000 04 01 0002" NODE "20 00 05 02 20 2c800002"
#define SECOND_PART "=16 01 02 02 0000 00 01 0002 a0 2c800003"

#define NOS "A nos; B nos; C nos; D nos;"
/* One hello interval of 60 s. */
#define ROUND "+52; A hello; B hello; C hello; D hello;"
#define WITHOUT_B "+54; A hello; C hello; D hello;"
/* A - B - C - D, each knowing its neighbours' bulletins. */
#define LISTS(n)                                                                                   \
    "A: A#" #n " 32/5:B; B: B#" #n " 32/5:A,C; C: C#" #n " 32/5:B,D; D: D#" #n " 32/5:C;"
#define RELAYS(n)                                                                                  \
    "B: A#" #n " 31/5:B | C#" #n " 31/5:B,D; C: B#" #n " 31/5:A,C | D#" #n " 31/5:C | A#" #n       \
    " 30/5:B; B: D#" #n " 30/5:C;"
#define LINE ROUND LISTS(1) RELAYS(1) ROUND ROUND
#define FRESH LINE "A: A#2 32/5:B,E;"
#define TWO_HOPS FRESH "B: A#2 31/5:B,E;"
#define LOSE_AND_REGAIN(n) "A: A#" #n ".1 32/255:B; A: A#" #n ".2 32/5:B; A: A#" #n "0 32/5:B;"
#define POLL_FROM_B(n) "B>A: A#" #n ";" ROUND ROUND
#define UPDATE_AND_POLL(n) "A: A#" #n " 32/5:B,E;" POLL_FROM_B(1)
#define TRIANGLE(cost) NOS ROUND "B: B#1 32/1:A,C; A: A#1 32/1:B 32/" #cost ":C; B: B#2 32/1:A,C;"
#define FAILED_TEST ROUND ROUND ROUND "A ping B;" ROUND "A: A#1.1 32/255:B"
#define REPEAT "B: A#2 31/5:B,E;"
#define MOSTLY_MISSED "~A: A#1 32/5:B; ~A: A#1 32/5:B; ~A: A#1 32/5:B; +52; A hello;"
#define ALL_HEARD "A: A#1 32/5:B; A: A#1 32/5:B; A: A#1 32/5:B; +52; A hello;"
#define PORT_1(n)                                                                                  \
    "+50; B hello; B: B#" #n " 32/5:A; A port 1; A hello; A: A#" #n " 32/5:B; A port 0;"
#define TWO_PORTS(between)                                                                         \
    PORT_1(2)                                                                                      \
    "A hello;" PORT_1(3) "A hello;" PORT_1(4) "A hello;" between PORT_1(5) "A hello;" PORT_1(      \
        6) "A hello;" PORT_1(7) "A hello;"
#define SIX(script) script script script script script script

/* clang-format off */
/* A and B relay each other's updates, and every other one of A's fares as `second` says. */
#define UPDATE(n, relay) "A: A#" #n " 32/5:B; B: B#" #n " 32/5:A; A: B#" #n " 31/5:A;" relay \
    "+70; A hello; B hello; +70; A hello; B hello;"
#define UPDATE_RELAYED(n) UPDATE(n, "B: A#" #n " 31/5:B;")
#define UPDATE_LOST(n) UPDATE(n, "+2;")
#define EIGHT_UPDATES(tens, second) UPDATE_RELAYED(tens##1) second(tens##2) UPDATE_RELAYED(tens##3) \
    second(tens##4) UPDATE_RELAYED(tens##5) second(tens##6) UPDATE_RELAYED(tens##7) second(tens##8)
#define TWO_DOZEN_UPDATES(second) EIGHT_UPDATES(1, second) EIGHT_UPDATES(2, second) EIGHT_UPDATES(3, second)

static const Case cases[] = {
    {"bad-checksum", "", "=16 03 0001 2c800001 0001 01", "warning A 1", HELLO "01"},
    {"plain-checksum", "", "A plain; A hello", "note A 1", "A hello"},
    {"unknown-version", "", "A version 30; A hello", "warning A 1", "A version 29; A hello"},
    {"unknown-type", "", "=16 02 0000 2c800001 0001 01", "warning A 1", HELLO "01"},
    {"short-packet D12", "", HELLO, "warning A 1", HELLO "01"},
    {"ttl-not-1", "", "A ttl 2; A hello; A hello", "warning A 2", "A hello; A ping B"},
    {"ip-fragmented", "", "A ip-mtu 8; A hello", "note A 1", "A mtu 8; A: A#1 32/5:B"},
    {"reserved-bits", "", HELLO "03", "warning A 1", HELLO "00"},
    {"fragment-numbering C8", "", "=16 01 03 02 0000 00 01 0002 a0 2c800003", "warning A 1",
     SECOND_PART},
    {"fragment-missing", "", SECOND_PART, "note A 1", FIRST_PART},
    {"envelopes-interleaved", FIRST_PART, ENVELOPE BULLETIN ";" SECOND_PART, "warning A 1",
     SECOND_PART ";" ENVELOPE BULLETIN},
    {"cut-inside-adjacency D7", "", FIRST_PART "a0; =16 01 02 02 0000 00 01 0002 2c800003",
     "warning A 1", FIRST_PART ";" SECOND_PART},
    {"wrong-sync-byte", FIRST_PART, "=16 01 02 02 0000 04 01 0002 a0 2c800003",
     "warning A 1", SECOND_PART},
    {"count-mismatch", "", ENVELOPE BULLETIN "00", "error A 1", ENVELOPE BULLETIN},
    {"cost-out-of-range", "", "A: A#1 32/128:B", "warning A 1", "A: A#1.1 32/127:B 32/255:C"},
    {"prefix-too-long", "", "A: A#1 32/5:44.1.1.1/33", "error A 1", "A: A#1 32/5:0.0.0.0/0"},
    {"horizon-zero D5", "", "A: B#1 0/5:A", "warning A 1", "A: B#1 1/5:A"},
    {"last-flag-missing", "", "A nos; A version 22; A: A#1 32/5:B", "warning A 1",
     "A: A#1 32/5:B"},
    {"last-flag-missing", "", "A nos; A: A#1 32/5:B", "note A 1", "A nos; A: B#1"},
    {"last-flag-misplaced", "", ENVELOPE NODE "20 00 05 02 a0 2c800002 a0 2c800003",
     "warning A 1", ENVELOPE BULLETIN},

    {"horizon-not-lowered", FRESH, "B: A#2 32/5:B,E", "warning B 1", "B: A#2 31/5:B,E"},
    {"horizon-not-lowered", TWO_HOPS, "C: A#2 31/5:B,E;" ROUND, "warning C 1",
     "~D: A#2 32/5:B,E; C: A#2 31/5:B,E;" ROUND},
    {"horizon-grew", FRESH, "B: A#2 40/5:B,E; C: A#2 39/5:B,E", "error B 1",
     "D: Z#1 20/5:D; B: Z#1 30/5:D"},
    {"relay-changed-number", FRESH, "B: A#3 31/5:B,E;" ROUND, "error B 1",
     "~A: A#3 32/5:B,E; B: A#3 31/5:B,E;" ROUND},
    {"relay-changed-number", LINE "A: A#500 32/5:B;", "B: A#550 31/5:B", "error B 1",
     "B: A#501 31/5:B"},
    {"relay-changed-number", LINE "A: A#500 32/5:B;", "B: A#400 31/5:B", "warning B 1",
     "B>A: A#499 31/5:B"},
    {"relay-added-adjacency", "A hello; B hello; C hello; A: A#1 32/5:B; B: A#1 31/5:B;",
     "C: A#1 30/5:B,F; B: B#1 32/5:A,C; C: C#1 32/5:B;" ROUND, "error C 1", "C: A#1 30/5:B"},
    {"relay-added-adjacency", FRESH, "B: A#2 31/5:B,E,F; C: A#2 30/5:B,E,F", "error B 1",
     "A: A#3 32/5:B,E,F; B>C: A#2 31/5:B,E,F"},
    {"relay-dropped-adjacency D9", LINE, "A: A#2 32/5:B 2/5:E; B: A#2 31/5:B", "error B 1",
     "A: A#2 32/5:B 1/5:E; B: A#2 31/5:B"},
    {"relay-dropped-adjacency", FRESH, "~B: A#2 31/5:B; C: A#2 30/5:B;" ROUND, "note C 1",
     "~B: A#2 31/5:B,E; C: A#2 30/5:B,E"},
    {"relay-changed-cost", FRESH, "B: A#2 31/5:B,E; C: A#2 30/9:B,E;" ROUND, "error C 1",
     "B: A#2 31/9:B,E; C: A#2 30/9:B,E;" ROUND},
    {"news-replaced-list J2 C4", NOS FRESH "A: A#2.1 32/5:F;", "B: A#2.1 31/5:F", "note B 1",
     "B: A#2.1 31/5:B,E,F"},
    {"number-reused D3", FRESH, "A: A#2 32/5:B", "error A 1", "A reboot; A hello; A: A#2 32/5:B"},
    {"sequence-went-back C7", LINE "A: A#500 32/5:B;", "A: A#400 32/5:B", "error A 1",
     "A reboot; A hello; A: A#1 32/5:B"},
    {"sequence-went-back", "A: A#65534 32/5:B;", "A: A#65533 32/5:B", "error A 1",
     "A: A#65535 32/5:B; A: A#0 32/5:B"},
    {"sequence-went-back", LINE "A: A#500 32/5:B;", "+60; A>B: A#499 32/5:B", "error A 1",
     "A>B: A#499 32/5:B"},
    {"router-restarted", LINE, "A reboot; A hello", "note A 1", "A counter 30000; A hello"},
    {"stale-after-restart C7", LINE "A: A#9 32/5:B; B: A#9 31/5:B; A reboot; A hello; +2000;",
     "A: A#2 32/5:B", "error A 1", "A: A#10 32/5:B"},
    {"news-out-of-step D3", FRESH, "A: A#3.1 32/5:F;" ROUND, "warning A 1",
     "~A: A#3 32/5:B; A: A#3.1 32/5:F;" ROUND},
    {"poll-unanswered D13", FRESH, POLL_FROM_B(1) POLL_FROM_B(1) ROUND, "warning A 1, note A 1",
     "B>A: A#1; A>B: A#2 32/5:B,E; B>A: A#1; ~A>B: A#2 32/5:B,E;" ROUND},
    {"poll-relayed D13", LINE, "A: Z#5; B: Z#5", "warning B 1", "A: D#0; B: D#0"},
    {"repeated-flooding", TWO_HOPS, "B: A#2 31/5:B,E; B: A#2 31/5:B,E; B: A#2 31/5:B,E",
     "warning B 1", SIX("C: A#1; B: A#2 31/5:B,E;")},
    {"repeated-flooding", TWO_HOPS "+1000;" REPEAT, REPEAT REPEAT, "warning B 1",
     "+1000;" REPEAT REPEAT},
    {"bulletin-not-relayed", FRESH, ROUND "A: A#3 32/5:B;" ROUND ROUND, "warning B 1",
     "~B: A#2 31/5:B,E; A: A#3 32/5:B; ~B: A#3 31/5:B;" ROUND ROUND},
    /* One that relays other bulletins is given the benefit of a second lost frame. */
    {"bulletin-not-relayed", FRESH ROUND "A: A#3 32/5:B; C: C#2 32/5:B,D; B: C#2 31/5:B,D;" ROUND,
     "A: A#4 32/5:B;" ROUND ROUND, "warning B 1",
     "A: A#4 32/5:B; B: A#4 31/5:B; C: A#4 30/5:B;" ROUND ROUND},
    {"rare-updates D4", "A: A#1 32/5:B;", "+7200; A: A#2 32/5:B", "note A 1",
     "+7200; A: A#5 32/5:B"},

    {"router-silent", LINE, SIX(WITHOUT_B) "A ping B; C ping B;" WITHOUT_B, "warning B 1",
     "+9000; A hello; A ping B; C hello;"},
    {"port-silent", LINE "B port 1; B hello;", SIX(ROUND), "warning B 1",
     SIX(ROUND "B port 0; B hello; B port 1;")},
    {"silent-neighbour-advertised C1", LINE LISTS(2), SIX(WITHOUT_B) "A: A#3 32/5:B",
     "warning A 1", SIX(WITHOUT_B) "A: B#4 31/5:A,C; A: A#3 32/5:B"},
    {"advertised-before-ping D8", ROUND ROUND "A ping B;", "A: A#1 32/5:B; B pong A;" ROUND,
     "warning A 1", "~B pong A; A: A#1 32/5:B;" ROUND},
    {"hellos-without-bulletins C5", "A hello; B hello; B: B#1 32/5:A;",
     SIX("+56; A hello; B hello;"), "warning A 1", SIX("+54; ~A: A#1 32/5:B; A hello; B hello;")},
    {"link-down", LINE ROUND ROUND "A ping B; B ping A;", ROUND, "error A 1", "B pong A;" ROUND},
    {"timer-mismatch", "A hello; B hello; A: A#1 32/5:B; B: B#1 32/5:A; A ping B; A ping B;"
     "+48; A hello; +58; A hello; +58; A hello;", "B hello", "warning B 1", "~B hello; B hello"},
    {"sequence-order-conflict", "A nos; A: A#32769 32/5:B; B: B#1 32/5:A | A#32769 31/5:B;"
     "A: A#0 32/5:B;" ROUND, "B>A: A#32769 31/5:B", "error B 1", "A: A#1 32/5:B"},
    {"forwarding-loop", ROUND "A pass B 44.1.2.3; B pass C 44.1.2.3;",
     "C pass B 44.1.2.3", "error B 1",
     "C pass D 44.1.2.3; C pass D 44.1.2.3; C pass D 44.1.2.3"},
    {"lossy-channel", "", TWO_DOZEN_UPDATES(UPDATE_LOST), "warning B 1", TWO_DOZEN_UPDATES(UPDATE_RELAYED)},
    {"link-lost", FRESH, "A: A#2.1 32/255:B", "warning A 1", "A: A#2.1 32/255:E"},
    {"link-lost", LINE "A: A#1.1 32/5:D;", "A: A#2 32/5:B", "warning A 1", "A>D: A#1 32/5:B"},
    {"link-flapping", LINE LOSE_AND_REGAIN(1) LOSE_AND_REGAIN(10), LOSE_AND_REGAIN(100),
     "warning A 1", "+9000;" LOSE_AND_REGAIN(100)},
    {"cost-unstable J6", LINE "A: A#2 32/7:B;", "A: A#3 32/5:B", "note A 1", "A: A#3 32/7:B"},
    {"high-loss", "A hello;", SIX(MOSTLY_MISSED), "note A 1", SIX(ALL_HEARD)},
    {"long-updates-lost", "A hello;", SIX(MOSTLY_MISSED), "note A 1",
     SIX(ALL_HEARD "~A hello; ~A hello; +56;")},
    {"long-updates-lost C9", FRESH, "A mtu 16;" UPDATE_AND_POLL(3) UPDATE_AND_POLL(4)
     UPDATE_AND_POLL(5), "warning A 1", UPDATE_AND_POLL(3) UPDATE_AND_POLL(4) UPDATE_AND_POLL(5)},

    {"version-conflict J1 C2", "", "A nos; B nos; A: A#1 32/5:B; B hello; C hello", "error C 1",
     "A version 23; A hello; B hello; C nos; C port 1; C hello"},
    {"checksum-conflict", "A plain; A version 21; A hello;", "B nos; B: B#1 32/5:A", "error A 1",
     "B version 21; B: B#1 32/5:A"},
    {"last-flag-to-nos J4 C3", "A version 21; B nos; B: B#1 32/5:A;", "A: A#1 32/5:B", "error A 1",
     "A>C: A#1 32/5:B"},
    {"address-conflict", "A hello; A call N0XYZ;", "A hello", "warning A 1",
     "A port 1; A hello"},
    {"address-conflict", "A hello; B router A;", "B hello", "warning B 1", "B port 1; B hello"},
    {"one-way-link C9", LINE "A: A#2 32/5:B,D;" ROUND ROUND ROUND,
     "A: A#3 32/5:B,D; D: D#2 32/5:C", "warning A 1", "A: A#3 32/5:B,D; ~D: D#2 32/5:A,C"},
    {"databases-out-of-step", LINE LISTS(2) RELAYS(2) SIX(ROUND) SIX(ROUND),
     "A>D: A#3 32/5:B;" ROUND, "warning B 1", "A: A#3 32/5:B;" RELAYS(3) ROUND},
    /* B missed C's bad news, and C's way round leads back through B. */
    {"routing-loop", ROUND "B: B#1 32/1:A,C; A: A#1 32/1:B 32/9:E; C: C#1 32/1:B,E;"
     "B: A#1 31/1:B 31/9:E | C#1 31/1:B,E;", "C>D: C#2 32/1:B;" ROUND ROUND, "error B 1",
     "C: C#2 32/1:B; B: C#2 31/1:B;" ROUND ROUND},
    {"black-hole", LINE, "D>A: D#2 32/5:C,E; D>C: D#2 32/5:C,E;" ROUND ROUND, "error B 1",
     "D: D#2 32/5:C,E; C: D#2 31/5:C,E; B: D#2 30/5:C,E;" ROUND ROUND},
    /* Traffic does not get to B over a link that works one way, so B is no black hole for it. */
    {"black-hole", LINE "D>A: D#2 32/5:C,E; D>C: D#2 32/5:C,E;", "B: B#2 32/5:A,C;" ROUND ROUND,
     "error B 1", "B: B#2 32/5:C;" ROUND ROUND},
    /* The text has a router stop using a link while it holds the bad news back. */
    {"black-hole", LINE, "A nos;" FAILED_TEST, "error A 1", FAILED_TEST},
    {"partition", LINE, "B: B#1.1 32/255:C; C: C#1.1 32/255:B", "error B 1",
     "A: A#1.1 32/5:D; D: D#1.1 32/5:A; B: B#1.1 32/255:C; C: C#1.1 32/255:B"},
    {"horizon-too-short", LINE, "A: A#2 2/5:B,44.1.0.0/16; B: A#2 1/5:B,44.1.0.0/16;" ROUND ROUND,
     "warning A 1", "A: A#2 2/5:B 1/5:44.1.0.0/16; B: A#2 1/5:B;" ROUND ROUND},
    {"route-not-shortest", "", TRIANGLE(3), "warning A 1", TRIANGLE(2)},
    {"default-route-ignored J7", "B: B#1 32/5:A,0.0.0.0/0;", "A nos; B nos; A: A#1 32/5:B;"
     "B: B#2 32/5:A,0.0.0.0/0", "warning A 1", "A: A#1 32/5:B"},
    {"high-airtime C10", "", SIX(SIX("A hello; A hello;")), "note A 1",
     SIX(SIX("A hello; +8;"))},

    {"unexpected-next-hop", LINE, "B forward A D", "warning B 1", "B forward C D; B ping D"},

    /* The known faults that show otherwise than in the cases above. */
    {"news-out-of-step J3", "A nos; A hello;", "A: A#32769.1 32/5:B", "note A 1",
     "A: A#1 32/5:B; A: A#1.1 32/5:C"},
    {"poll-unanswered J5", NOS FRESH, "B>A: A#1 | B#2 32/5:A,C; +100;" ROUND, "note A 1",
     "B>A: B#2 32/5:A,C | A#1; A>B: A#2 32/5:B,E; +100;" ROUND},
    {"cost-out-of-range J7", "A nos;", "A: A#1 32/0:44.1.0.0/16 32/5:B", "warning A 1",
     "A: A#1 32/1:44.1.0.0/16 32/5:B"},
    {"relay-dropped-adjacency D1", FRESH, "B: A#2 31/5:B", "error B 1", REPEAT},
    {"count-mismatch D2", "", "=16 01 01 01 0000 04 02 0001" BULLETIN "05 02 20 2c800004 a0 2c80",
     "error A 1", ENVELOPE BULLETIN},
    {"relay-added-adjacency D2", FRESH, "B: A#2 31/5:A,C", "error B 1", REPEAT},
    {"horizon-grew D5", "B: Z#1 0/5:D;", "C: Z#1 255/5:D", "error C 1", "C: Z#1 0/5:D"},
    {"wrong-sync-byte D6", "", "=16 01 01 02 0000 00 01 0002" NODE "20 00 05 02 20 2c800002;"
     SECOND_PART, "warning A 1", FIRST_PART ";" SECOND_PART},
    {"ip-fragmented D7", "A ip-mtu 32;", "A mtu 40; A: A#1 32/5:B,C,D,E", "note A 1",
     "A mtu 20; A: A#1 32/5:B,C,D,E"},
    /* In 8 bits, the way through B costs 125 + 125 + 10 - 256. */
    {"unexpected-next-hop D10", ROUND "A: A#1 32/20:C 32/125:B; B: B#1 32/125:A,D;"
     "C: C#1 32/20:A,E; D: D#1 32/10:B,E; B: D#1 31/10:B,E;" ROUND ROUND, "A forward B E",
     "warning A 1", "A forward C E"},
    {"unexpected-next-hop D11", LINE "A: A#2 32/5:B,D; D: D#2 32/5:A,C;" ROUND ROUND,
     "A forward B D", "warning A 1", "A forward D D"},
    {"black-hole C1", LINE LISTS(2), SIX(WITHOUT_B) "A ping B;" WITHOUT_B, "error A 1, error C 1",
     SIX(ROUND) "A ping B; B pong A;" ROUND},
    {"count-mismatch C3", "", "=15 01 01 01 0000 04 01 0001" NODE "20 00 05 03 20 2c800002",
     "error A 1", "=15 01 01 01 0000 04 01 0001" NODE "20 00 05 01 20 2c800002"},
    {"hellos-without-bulletins C6",
     "A hello; B hello; B: B#1 32/5:A; A port 1; A counter 500; A port 0;", TWO_PORTS(""),
     "warning A 1", TWO_PORTS("A: A#4 32/5:B;")},
    /* The fragment counters lie in the checksum's place, and then in that of the node count. */
    {"bad-checksum C8", "", "=16 01 00 00 0101 04 01 0001" BULLETIN, "warning A 1",
     ENVELOPE BULLETIN},
    {"count-mismatch C8", "", "=16 01 01 01 0000 04 02 0001" BULLETIN, "error A 1",
     ENVELOPE BULLETIN},
};
/* clang-format on */

static void play(Air *air, const char *script)
{
    g_auto(GStrv) steps = g_strsplit(script, ";", -1);
    for (char **step = steps; *step; step++) {
        if (*g_strstrip(*step) == '=') {
            air_send_raw(air, 'A', hex(*step + 1));
        } else {
            air_play(air, "%s", *step);
        }
    }
}

static bool has_word(const char *text, const char *word)
{
    g_auto(GStrv) words = g_strsplit_set(text ? text : "", ", ", -1);
    return g_strv_contains((const char *const *)words, word);
}

/* The first of this rule that plays the fault; with NULL, the first of all. */
static const Case *case_for(const Rule *rule, const char *fault)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (has_word(cases[i].title, rule->name) && (!fault || has_word(cases[i].title, fault))) {
            return &cases[i];
        }
    }
    return NULL;
}

static void check_case(const Case *test, const char *ending, const char *expected)
{
    g_autoptr(Air) air = air_new((AnalysisOptions){.audit = true});
    play(air, test->setup);
    play(air, ending);
    analysis_finish(air_analysis(air));
    g_autofree char *rule = g_strndup(test->title, strcspn(test->title, " "));
    g_autofree char *verdict = verdict_of(air_analysis(air), rule);
    test_context("%s after \"%.80s\"", test->title, ending);
    CHECK_TEXT(verdict, expected);
}

TEST(each_rule_fires)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_case(&cases[i], cases[i].fires, cases[i].verdict);
    }
}

TEST(each_rule_lets_a_near_miss_pass)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_case(&cases[i], cases[i].near_miss, "");
    }
}

/* A and B relay each other's updates, except that B loses every so many. */
static char *loss_verdict(unsigned every)
{
    g_autoptr(Air) air = air_new((AnalysisOptions){.audit = true});
    for (unsigned n = 1; n <= 40; n++) {
        air_play(air, "A: A#%u 32/5:B; B: B#%u 32/5:A; A: B#%u 31/5:A", n, n, n);
        air_play(air, n % every == 0 ? "+2" : "B: A#%u 31/5:B", n);
        air_play(air, "+70; A hello; B hello; +70; A hello; B hello");
    }
    analysis_finish(air_analysis(air));
    return verdict_of(air_analysis(air), "lossy-channel");
}

TEST(a_channel_is_lossy_if_clearly_more_than_a_tenth_of_updates_are_not_relayed)
{
    g_autofree char *half = loss_verdict(2);
    g_autofree char *a_fifth = loss_verdict(5);
    CHECK_TEXT(half, "warning B 1");
    CHECK_TEXT(a_fifth, "");
}

TEST(every_rule_has_a_case_and_cites_a_requirement_that_can_be_seen_passively)
{
    g_autoptr(GPtrArray) rules = rules_all(all_protocols);
    FOR_EACH (const Rule, rule, rules) {
        test_context("%s", rule->name);
        CHECK(case_for(rule, NULL));
        CHECK(catalogue_is_seen(rule->requirement, "passive"));
    }
    CHECK(!catalogue_has("IV.3-no-such-requirement"));
}

/* True if the program finds the rule in a capture of the case with this ending. */
static bool is_found(const Rule *rule, const Case *test, const char *ending)
{
    g_autoptr(Air) air = air_with("");
    play(air, test->setup);
    play(air, ending);
    g_autoptr(Run) audit = run("rspfscope audit --json %s", air_save(air));
    json_auto_t *document = json_loads(audit->out, 0, NULL);
    REQUIRE(document);
    return find_by(json_object_get(document, "findings"), "rule", rule->name) != NULL;
}

static void check_caught(const Rule *rule, const char *fault)
{
    const Case *test = case_for(rule, fault);
    test_context("%s by %s", fault, rule->name);
    REQUIRE(test);
    CHECK(is_found(rule, test, test->fires));
    CHECK(!is_found(rule, test, test->near_miss));
}

TEST(every_known_fault_is_caught_by_each_rule_that_claims_it)
{
    g_autofree char *dialects = NULL;
    REQUIRE(g_file_get_contents("specs/dialects.md", &dialects, NULL, NULL));
    g_auto(GStrv) parts =
        g_regex_split_simple("^\\| ([CDJ][0-9]+) \\|", dialects, G_REGEX_MULTILINE, 0);
    const guint count = g_strv_length(parts) / 2;
    CHECK(count >= 31);
    g_autoptr(GPtrArray) rules = rules_all(all_protocols);
    for (guint i = 0; i < count; i++) {
        const char *fault = parts[2 * i + 1];
        bool claimed = false;
        FOR_EACH (const Rule, rule, rules) {
            if (has_word(rule->known, fault)) {
                check_caught(rule, fault);
                claimed = true;
            }
        }
        /* A router that was built without RSPF sends nothing to judge. */
        test_context("%s", fault);
        CHECK(claimed != g_str_equal(fault, "J8"));
    }
}
