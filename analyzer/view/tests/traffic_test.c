/* What real traffic shows of a path, and what relayed updates show of a link's loss. */
#include <math.h>

#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

#define MANUAL_ROUTE "traces/field/manual-route/capture.pcap"
#define PARTITION "traces/jnos-sampled/partition/capture.pcap"

#define CHAIN                                                                                      \
    "A hello; B hello; C hello; A: A#1 32/1:B; C: C#1 32/1:B;"                                     \
    "B: B#1 32/1:A,C | A#1 31/1:B | C#1 31/1:B;"

static void append_delivery(GString *text, const json_t *leg, const char *key)
{
    const json_t *delivery = json_object_get(leg, key);
    REQUIRE(delivery);
    if (!json_is_null(delivery)) {
        g_string_append_printf(text, "%s%s %lld", text->len > 0 ? ", " : "",
                               text_at(delivery, "outcome"), number_at(delivery, "frame"));
    }
}

/* The way out, as "outcome frame" for what last worked, last failed and was last sent. */
static void check_traffic(const char *arguments, const char *capture, const char *expected)
{
    json_auto_t *document = run_json("rspfscope path --json %s %s", arguments, capture);
    g_autoptr(GString) text = g_string_new(NULL);
    append_delivery(text, json_object_get(document, "out"), "last_worked");
    append_delivery(text, json_object_get(document, "out"), "last_failed");
    append_delivery(text, json_object_get(document, "out"), "last_sent");
    CHECK_TEXT(text->str, expected);
}

static void check_script(const char *script, const char *expected)
{
    g_autoptr(Air) air = air_with(CHAIN);
    air_play(air, "%s", script);
    check_traffic("44.128.0.1 44.128.0.3", air_save(air), expected);
}

/* The recording's set-up has A ping E after frame 132, and C's manual route after frame 162. D's
 * first test of E, which had only just started, went unanswered. */
TEST(a_real_ping_works_and_then_loops_for_each_router_on_its_way)
{
    check_traffic("--at frame:170 n0apw n0elt", MANUAL_ROUTE, "answered 141");
    check_traffic("--at frame:170 n0dls n0elt", MANUAL_ROUTE, "answered 141, unanswered 23");
    check_traffic("n0apw n0elt", MANUAL_ROUTE, "answered 141, looped 1052");
    check_traffic("n0dls n0elt", MANUAL_ROUTE, "answered 141, unanswered 23");
    check_traffic("--without n0bqv n0apw n0elt", MANUAL_ROUTE, "");
    g_autoptr(Run) text = run("rspfscope path n0apw n0elt " MANUAL_ROUTE);
    CHECK_CONTAINS(text->out, "Last seen to fail at 2026-12-21 17:17:53, in frame 1052");
    CHECK_CONTAINS(text->out, "Last seen to work at 2026-12-21 17:14:16, in frame 141");
}

TEST(a_ping_has_failed_only_once_its_answer_is_overdue)
{
    check_script("", "");
    check_script("A forward B 44.128.0.3; +10; B hello", "sent 7");
    check_script("A forward B 44.128.0.3; +40; B hello", "unanswered 7");
    check_script("A forward B 44.128.0.3; C pong A; +40; B hello", "answered 8");
}

TEST(a_fast_series_of_pings_is_overdue_too)
{
    g_autoptr(GString) script = g_string_new(NULL);
    for (int i = 0; i < 20; i++) {
        g_string_append(script, "A forward B 44.128.0.3;");
    }
    check_script(script->str, "unanswered 7, sent 23");
}

TEST(no_answer_is_expected_of_other_traffic_or_from_out_of_earshot)
{
    check_script("A pass B 44.128.0.3; B pass C 44.128.0.3; +40; B hello", "sent 8");
    check_script("A forward F 44.128.0.3; +40; B hello", "sent 7");
}

TEST(a_router_may_answer_that_it_has_no_way)
{
    check_script("A pass B 44.128.0.3; B refuse A 44.128.0.3", "unreachable 8");
}

/* B's first ping to C is frame 170, and C's to B frame 177. */
TEST(a_link_is_doubtful_after_one_end_pings_in_vain_and_dead_after_both)
{
    g_autoptr(Run) early = run("rspfscope path --at frame:175 n0aaa n0ddd " PARTITION);
    CHECK_CONTAINS(early->out, "has had no answer to its ping of frame 170");
    g_autoptr(Run) doubtful = run("rspfscope graph --at frame:175 " PARTITION);
    CHECK_CONTAINS(doubtful->out, "class=\"mutual doubtful\"");
    for (int frame = 190; frame <= 260; frame += 5) {
        json_auto_t *path =
            run_json("rspfscope path --json --at frame:%d n0aaa n0ddd " PARTITION, frame);
        CHECK_TEXT(text_at(json_object_get(path, "out"), "end"), "dead-link");
        CHECK_TEXT(text_at(json_object_get(path, "back"), "health"), "broken");
    }
    g_autoptr(Run) dead = run("rspfscope graph --at frame:260 " PARTITION);
    CHECK_CONTAINS(dead->out, "class=\"dead\"");
}

/* The percentages are of all frames, from the log of the channel on which the routers ran. */
TEST(the_estimated_loss_of_each_link_is_near_the_true_one)
{
    static const struct {
        const char *sender, *receiver;
        double percent;
    } truth[] = {{".5.216", ".12.232", 0},   {".5.216", ".14.120", 8},   {".5.216", ".38.209", 16},
                 {".12.232", ".5.216", 35},  {".14.120", ".5.216", 45},  {".14.120", ".21.149", 33},
                 {".38.209", ".5.216", 25},  {".38.209", ".52.27", 8},   {".38.209", ".26.19", 8},
                 {".38.209", ".21.149", 22}, {".52.27", ".38.209", 27},  {".52.27", ".21.149", 6},
                 {".52.27", ".25.122", 28},  {".26.19", ".38.209", 49},  {".26.19", ".25.122", 24},
                 {".21.149", ".14.120", 8},  {".21.149", ".38.209", 32}, {".21.149", ".52.27", 16},
                 {".25.122", ".52.27", 35},  {".25.122", ".26.19", 12}};
    json_auto_t *stats = run_json("rspfscope stats --json traces/field/collisions/capture.pcap");
    const double median = 23;
    double error = 0;
    double sums[2] = {0}; /* of the estimates for the better half, and the worse */
    size_t found = 0;
    size_t i;
    json_t *link;
    json_array_foreach (json_object_get(stats, "links"), i, link) {
        for (size_t j = 0; j < COUNT_OF(truth); j++) {
            if (g_str_has_suffix(text_at(link, "sender"), truth[j].sender) &&
                g_str_has_suffix(text_at(link, "receiver"), truth[j].receiver)) {
                error +=
                    fabs(100 * json_number_value(json_object_get(link, "loss")) - truth[j].percent);
                sums[truth[j].percent > median] += json_number_value(json_object_get(link, "loss"));
                found++;
            }
        }
    }
    CHECK_NUMBER(found, COUNT_OF(truth));
    printf("\n    mean error %.1f points\n", error / (double)found);
    CHECK(error / (double)found < 15);
    CHECK(sums[1] > 2 * sums[0]);
}

TEST(a_channel_without_loss_shows_none)
{
    json_auto_t *stats = run_json("rspfscope stats --json traces/jnos/chain/capture.pcap");
    CHECK_NUMBER(json_array_size(json_object_get(stats, "links")), 6);
    size_t i;
    json_t *link;
    json_array_foreach (json_object_get(stats, "links"), i, link) {
        CHECK_NUMBER(number_at(link, "lost"), 0);
    }
}
