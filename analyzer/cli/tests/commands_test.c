/* The commands, their options, and what they say about bad input. */
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

#define DIAMOND "traces/jnos/diamond/capture.pcap"
#define FAILURE "traces/jnos/failure/capture.pcap"

static size_t lines_in(const char *text)
{
    size_t lines = 0;
    for (; *text; text++) {
        lines += *text == '\n';
    }
    return lines;
}

static void check_same_output(const char *command, const char *reference)
{
    g_autoptr(Run) expected = run("%s", reference);
    g_autoptr(Run) seen = run("%s", command);
    CHECK_NUMBER(seen->status, 0);
    CHECK(lines_in(expected->out) > 2);
    CHECK_TEXT(seen->out, expected->out);
}

TEST(the_summary_counts_frames_and_shows_routers_and_routes)
{
    g_autoptr(Run) result = run("rspfscope " DIAMOND);
    CHECK_NUMBER(result->status, 0);
    CHECK_TEXT(result->err, "");
    CHECK_CONTAINS(result->out, "168 frames read, 143 RSPF; skipped: 10 ARP, 15 ICMP");
    CHECK_CONTAINS(result->out, "N0EEE-1   nos v21  heard    20 s    30 s");
    CHECK_CONTAINS(result->out, "Routes of 44.128.2.1 N0AAA-1 (nos)");
    CHECK_CONTAINS(result->out, "or via 44.128.2.3");
    CHECK(!strchr(result->out, '\033'));
}

TEST(the_summary_in_json_accounts_for_every_frame)
{
    g_auto(GStrv) captures = files_matching("traces/{forms/*.{pcap,pcapng,gz,kiss},jnos/*/*.pcap}");
    for (char **capture = captures; *capture; capture++) {
        json_auto_t *summary = run_json("rspfscope --json %s", *capture);
        const json_t *counts = json_object_get(summary, "capture");
        json_int_t total = number_at(counts, "rspf");
        const char *reason;
        json_t *count;
        json_object_foreach (json_object_get(counts, "skipped"), reason, count) {
            CHECK(!g_str_equal(reason, "malformed") && !g_str_equal(reason, "truncated"));
            total += json_integer_value(count);
        }
        CHECK_NUMBER(total, number_at(counts, "frames"));
        CHECK_NUMBER(number_at(summary, "schema"), 1);
    }
}

#define SLOW_INPUT                                                                                 \
    "(cat " FAILURE "; for i in 1 2; do for j in 1 2 3 4 5 6 7 8; do tail -c +25 " FAILURE         \
    "; done; sleep 1.1; done) | rspfscope stats -"

TEST(a_long_reading_shows_progress_only_on_a_terminal)
{
    g_autoptr(Run) terminal = run("TERM=xterm script -qec '" SLOW_INPUT "' /dev/null < /dev/null");
    CHECK_CONTAINS(terminal->out, "\r\033[KReading frame ");
    g_autoptr(Run) piped = run(SLOW_INPUT);
    CHECK(!strstr(piped->err, "Reading frame"));
}

TEST(an_empty_result_explains_itself)
{
    g_autoptr(Air) air = air_with("A arp B; B arp-reply A; A ping B");
    g_autoptr(Run) summary = run("rspfscope %s", air_save(air));
    CHECK_CONTAINS(summary->out, "3 frames read, 0 RSPF; skipped: 2 ARP, 1 ICMP");
    CHECK_CONTAINS(summary->out, "None: no sound RSPF packet");
    g_autoptr(Run) routes = run("rspfscope routes %s", air_save(air));
    CHECK_NUMBER(routes->status, 0);
    CHECK_CONTAINS(routes->err, "no routers: 3 frames read, 0 RSPF");
}

TEST(decode_prints_a_monitor_line_for_each_frame)
{
    g_autoptr(Run) result = run("rspfscope decode traces/jnos/connected/capture.pcap");
    CHECK_NUMBER(lines_in(result->out), 148);
    CHECK_CONTAINS(result->out, "     5 03:26:36.182 port0 N0AAA-1>N0BBB-1 <SABM P>\n");
    CHECK_CONTAINS(result->out, "N0AAA-1>N0BBB-1 <I S1 R0> 44.128.8.1>44.128.8.2 RSPFv21 envelope "
                                "1: 44.128.8.1 #32769.1 good news 44.128.8.2/32\n");
    CHECK_CONTAINS(result->out, "[retransmission of frame 42]");
    g_autoptr(Run) verbose = run("rspfscope decode -v --at frame:6 traces/jnos/pair/capture.pcap");
    CHECK_CONTAINS(verbose->out, "link: horizon=32 erp=0 cost=5 adjacency_count=1\n");
    CHECK_CONTAINS(verbose->out, "checksum_form=pseudo-header");
}

TEST(decode_in_json_gives_one_object_for_each_line)
{
    json_auto_t *packet =
        run_json("rspfscope decode --json traces/jnos/pair/capture.pcap | sed -n 6p");
    const json_t *envelope = json_object_get(json_object_get(packet, "rspf"), "envelope");
    const json_t *bulletin = json_array_get(json_object_get(envelope, "bulletins"), 0);
    CHECK_NUMBER(number_at(packet, "frame"), 6);
    CHECK_TEXT(text_at(json_object_get(packet, "ax25"), "source"), "N0AAA-1");
    CHECK_NUMBER(number_at(bulletin, "sequence"), 0x8001);
    CHECK_TEXT(text_at(bulletin, "kind"), "good news");
}

TEST(a_router_is_chosen_by_address_or_by_callsign_in_either_case)
{
    const char *reference = "rspfscope lsdb --router 44.128.2.2 " DIAMOND;
    check_same_output("rspfscope --router=N0BBB-1 lsdb " DIAMOND, reference);
    check_same_output("rspfscope lsdb " DIAMOND " --router n0bbb", reference);
    json_auto_t *two = run_json("rspfscope routes --json --router n0aaa --router n0eee " DIAMOND);
    CHECK_NUMBER(json_array_size(json_object_get(two, "routers")), 2);
    g_autoptr(Run) lines =
        run("rspfscope decode --router N0EEE --at frame:24 " DIAMOND
            " 2>/dev/null; rspfscope decode --router N0EEE --at frame:25 " DIAMOND);
    CHECK_NUMBER(lines_in(lines->out), 1);
}

TEST(a_moment_is_a_frame_an_offset_or_a_time)
{
    const char *reference = "rspfscope lsdb --at frame:234 " FAILURE;
    json_auto_t *packet = run_json("rspfscope decode --json " FAILURE " | sed -n 234p");
    const char *time = text_at(packet, "time");
    g_autofree char *by_time = g_strdup_printf("rspfscope lsdb --at %s " FAILURE, time);
    g_autofree char *by_clock = g_strdup_printf("rspfscope lsdb --at %.15s " FAILURE, time + 11);
    check_same_output(by_time, reference);
    check_same_output(by_clock, reference);
    check_same_output("rspfscope lsdb --at +120 " FAILURE,
                      "rspfscope lsdb --at frame:132 " FAILURE);
    g_autoptr(Run) late = run("rspfscope lsdb --at frame:9999 " FAILURE);
    CHECK_CONTAINS(late->err, "the capture ends before that moment, at frame 412");
    g_autoptr(Run) early = run("rspfscope lsdb --at 03:24 traces/jnos/pair/capture.pcap");
    CHECK_CONTAINS(early->err, "the capture ends without passing that time of day");
}

TEST(a_named_dialect_overrides_the_recognised_one)
{
    const char *capture = "traces/jnos/diamond-multiport/capture.pcap";
    json_auto_t *routes =
        run_json("rspfscope routes --json --dialect 44.128.3.1=spec --dialect rspfd %s", capture);
    const json_t *first = json_array_get(json_object_get(routes, "routers"), 0);
    CHECK_TEXT(text_at(first, "dialect"), "spec");
    CHECK_TEXT(text_at(first, "dialect_source"), "named");
    CHECK_NUMBER(
        number_at(find_by(json_object_get(first, "routes"), "prefix", "44.128.3.3/32"), "cost"), 9);
    CHECK_TEXT(text_at(json_array_get(json_object_get(routes, "routers"), 1), "dialect"), "rspfd");
    g_autoptr(Run) idle = run("rspfscope routes --dialect 10.0.0.1=nos %s", capture);
    CHECK_CONTAINS(idle->err, "10.0.0.1, which is not a router");
}

TEST(input_is_known_by_content_wherever_it_comes_from)
{
    const char *reference = "rspfscope lsdb " DIAMOND;
    check_same_output("rspfscope lsdb - < " DIAMOND, reference);
    check_same_output("gzip -c " DIAMOND " | rspfscope lsdb -", reference);
    check_same_output("rspfscope routes " DIAMOND " " DIAMOND, "rspfscope routes " DIAMOND);
    check_same_output("cat traces/forms/stream.kiss | rspfscope routes -",
                      "rspfscope routes traces/forms/kiss.pcap");
}

TEST(a_file_that_is_cut_off_gives_what_came_before_and_a_warning)
{
    g_autoptr(Run) result = run("head -c 3000 " DIAMOND " | rspfscope -");
    CHECK_NUMBER(result->status, 0);
    CHECK_CONTAINS(result->out, "40 frames read");
    CHECK_CONTAINS(result->err, "warning: standard input: the file is cut off in the middle of a "
                                "frame; the 40 frames before");
}

TEST(bad_usage_and_unreadable_input_get_one_line_and_exit_2)
{
    static const char *const cases[][2] = {
        {"rspfscope", "no capture given"},
        {"rspfscope no-such-file", "no-such-file: No such file or directory"},
        {"rspfscope /dev/null", "the file is empty"},
        {"rspfscope LICENSE", "LICENSE: not a capture"},
        {"rspfscope " DIAMOND " LICENSE", "LICENSE: not a capture"},
        {"(head -c 20 " DIAMOND "; printf 'i\\0\\0\\0') | rspfscope -", "link type 105 (802.11)"},
        {"rspfscope rotues " DIAMOND, "did you mean 'routes'"},
        {"rspfscope --frobnicate " DIAMOND, "--frobnicate"},
        {"rspfscope --at noon " DIAMOND, "'noon' is not a moment"},
        {"rspfscope --at +5 traces/forms/stream.kiss", "no timestamps"},
        {"rspfscope --dialect bpq " DIAMOND, "unknown dialect 'bpq'"},
        {"rspfscope --router 44.128.2 " DIAMOND, "neither an IP address nor a callsign"},
        {"rspfscope routes --router N0BBX " DIAMOND, "the nearest are N0BBB-1"},
        {"rspfscope - - < " DIAMOND, "only once"},
        {"rspfscope " DIAMOND " > /dev/full", "cannot write the output"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result = run("%s", cases[i][0]);
        CHECK_NUMBER(result->status, 2);
        CHECK_CONTAINS(result->err, cases[i][1]);
        CHECK_NUMBER(lines_in(result->err), 1);
        CHECK_TEXT(result->out, "");
    }
}

TEST(text_from_the_air_stays_text)
{
    g_autoptr(Air) air = air_with("A hello \033[2J\xff\xc2\x9b\xe2\x80\x8f caf\xc3\xa9");
    const char *const commands[] = {"summary", "decode", "decode -v"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        g_autoptr(Run) result = run("rspfscope %s %s", commands[i], air_save(air));
        CHECK_CONTAINS(result->out, "\\x1b[2J");
        CHECK_CONTAINS(result->out, "\\xc2\\x9b\\xe2\\x80\\x8f caf\xc3\xa9");
        CHECK(g_utf8_validate(result->out, -1, NULL) && !strchr(result->out, '\033'));
    }
    json_auto_t *packet = run_json("rspfscope decode --json %s", air_save(air));
    const json_t *hello = json_object_get(json_object_get(packet, "rspf"), "hello");
    CHECK_TEXT(text_at(hello, "text"), "\033[2J\xef\xbf\xbd\xc2\x9b\xe2\x80\x8f caf\xc3\xa9");
    CHECK_CONTAINS(text_at(hello, "text_hex"), "1b5b324aff");
}

TEST(colour_is_for_terminals_that_have_not_opted_out)
{
    g_autoptr(Run) coloured =
        run("NO_COLOR= TERM=xterm script -qec 'rspfscope " DIAMOND "' /dev/null");
    CHECK_CONTAINS(coloured->out, "\033[32mproven");
    g_autoptr(Run) plain =
        run("NO_COLOR=1 TERM=xterm script -qec 'rspfscope " DIAMOND "' /dev/null");
    CHECK_CONTAINS(plain->out, "proven");
    CHECK(!strchr(plain->out, '\033'));
}
