/* Text logs: the traces of real JNOS routers against the same frames in a pcap, and hex dumps as
 * the real programs print them. */
#include "analyzer/cli/tests/same_result.h"

#define FIELD "traces/field/traces/"
#define TRACE_OF(station) "$TRACES/field/traces/" station ".trace-ax0.txt"
#define KISS "$TRACES/forms/kiss.pcap"

/* Without a hex dump, a hello's text is not shown, or not all of it. */
#define PACKETS " | sed -E 's/^ *[0-9]+ [^ ]+ [^ ]+ //; s/ .sent.//; s/ \".*//' | sort"

TEST(a_trace_at_each_level_has_the_packets_and_routes_of_its_stations_pcap)
{
    for (int station = 'A'; station <= 'C'; station++) {
        g_autofree char *trace = g_strdup_printf(FIELD "%c.trace-ax0.txt", station);
        g_autofree char *pcap = g_strdup_printf(FIELD "view-%c.pcap", station);
        check_same_routes(trace, pcap);
        g_autoptr(Run) compared = run_in_scratch("rspfscope decode $TRACES/../%s" PACKETS
                                                 " > text; rspfscope decode $TRACES/../%s" PACKETS
                                                 " > binary; comm -23 text binary; wc -l < text",
                                                 trace, pcap);
        CHECK(g_ascii_strtoll(compared->out, NULL, 10) >= 35);
        CHECK_TEXT(compared->err, "");
    }
}

TEST(traces_of_other_ports_give_their_routes)
{
    g_auto(GStrv) traces = files_matching("traces/jnos/{pair-*,diamond-multiport}/A.trace-*.txt");
    for (char **trace = traces; *trace; trace++) {
        g_autofree char *folder = g_path_get_dirname(*trace);
        g_autoptr(Run) result =
            run("rspfscope routes --router %s --compare %s/A.route.txt %s",
                strstr(folder, "diamond") ? "N0AAA" : "44.128.0.1", folder, *trace);
        CHECK_CONTAINS(result->out, " 0 differ");
        CHECK_TEXT(result->err, "");
    }
}

TEST(a_trace_says_what_its_station_sent_on_which_port_and_vouches_for_no_checksum)
{
    json_auto_t *sent = run_json("rspfscope decode --json " FIELD "A.trace-ax0.txt | head -1");
    CHECK_TEXT(text_at(sent, "direction"), "sent");
    CHECK_TEXT(text_at(sent, "channel"), "ax0");
    CHECK_TEXT(text_at(json_object_get(sent, "rspf"), "checksum_form"), "unverified");
    CHECK(json_is_true(json_object_get(sent, "rebuilt")));
    json_auto_t *heard = run_json("rspfscope decode --json " FIELD "B.trace-ax0.txt | sed -n 2p");
    CHECK_TEXT(text_at(heard, "direction"), "received");
    CHECK(!json_object_get(heard, "rebuilt"));
}

TEST(a_sum_that_jnos_prints_tells_a_plain_checksum_from_a_bad_one)
{
    g_autoptr(Run) plain = run("rspfscope audit -v traces/jnos/probes/A.trace-ax0.txt");
    CHECK(strstr(plain->out, "plain-checksum") && !strstr(plain->out, "bad-checksum"));
    g_autoptr(Run) bad = run("sed -E 's/ERROR .[0-9]+/ERROR (7/' traces/jnos/probes/A.trace-ax0.txt"
                             " | rspfscope audit -v -");
    CHECK_CONTAINS(bad->out, "bad-checksum");
}

TEST(what_a_trace_shows_only_in_part_is_counted_and_blames_nobody)
{
    g_auto(GStrv) traces = files_matching("traces/jnos/{connected,fragments}/A.trace-ax0.txt");
    for (char **trace = traces; *trace; trace++) {
        g_autoptr(Run) audit = run("rspfscope audit --fail-on warning %s", *trace);
        CHECK_NUMBER(audit->status, 0);
        CHECK_CONTAINS(audit->err, "the text shows only a part of");
        CHECK(!strstr(audit->err, "understood"));
    }
}

TEST(traces_at_different_levels_and_a_pcap_share_their_frames)
{
    static const char *const sets[] = {FIELD "?.trace-ax0.txt", FIELD "[Ac]*.{txt,pcap}"};
    json_auto_t *whole = run_json("rspfscope --json " FIELD "capture.pcap");
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        g_auto(GStrv) files = files_matching(sets[i]);
        g_autofree char *list = g_strjoinv(" ", files);
        json_auto_t *merged = run_json("rspfscope --json %s", list);
        CHECK(number_at(json_object_get(whole, "capture"), "rspf") > 0);
        CHECK_NUMBER(number_at(json_object_get(merged, "capture"), "rspf"),
                     number_at(json_object_get(whole, "capture"), "rspf"));
    }
}

static Run *decode_trace(const char *lines)
{
    return run("printf '%%s\\n' %s | rspfscope decode -", lines);
}

#define HEADING "'Mon Dec 21 17:30:34 2026 - ax0 recv:' "
#define PING                                                                                       \
    "'IP: len 32 44.128.0.1->44.128.0.2 ihl 20 ttl 9 prot ICMP' 'ICMP: type Echo Request id 1 "    \
    "seq 0' "

TEST(a_ping_that_is_tried_again_is_no_copy_but_a_digipeated_one_is)
{
    g_autoptr(Run) result =
        decode_trace(HEADING "'AX25: N0A->N0B v N0R N0S-2 UI pid=IP' " PING HEADING
                             "'AX25: N0A->N0B v N0R N0S-2 UI pid=IP' " PING HEADING
                             "'AX25: N0A->N0B v N0R* N0S-2 UI pid=IP' " PING);
    CHECK_CONTAINS(result->out, "N0A>N0B,N0R*,N0S-2 <UI>");
    CHECK(strstr(result->out, "[copy of frame 2]") && !strstr(result->out, "of frame 1"));
}

TEST(the_other_layers_of_a_trace_are_rebuilt)
{
    static const char *const cases[][2] = {
        {"'AX25: N0A->N0B v N0R RR(F) NR=3'", "N0A>N0B,N0R <RR"},
        {"'AX25: N0A->N0B v N0R UA(F)'", "N0A>N0B,N0R <UA"},
        {"'AX25: N0A->ID UI pid=Text' '0000  00 a2 a6 a8 40 40 40 e0 9c 60'", "\"00 a2 a6"},
        {"'AX25: N0A->N0B I NR=1 NS=2 pid=NET/ROM' 'NET/ROM: N0C->N0D ttl 7' " PING, "N0C>N0D"},
        {"'IP: len 52 192.0.2.1->192.0.2.2 ihl 20 ttl 9 prot IP' " PING, "44.128.0.1>44.128.0.2"},
        {"'IP: len 70 192.0.2.1->192.0.2.2 ihl 20 ttl 9 prot AX25' 'AX25: N0A->N0B UI "
         "pid=IP' " PING,
         "axip:192.0.2.1-192.0.2.2 N0A>N0B"},
        {"'IP: len 44 44.1.1.1->44.1.1.2 ihl 20 ttl 9 prot TCP' 'TCP: 1024->23 Seq x1f SYN Wnd 9'",
         "1024"},
        {"'IP: len 30 44.1.1.1->44.1.1.2 ihl 20 ttl 9 prot UDP' 'UDP:UDP: len 10 1024->53 Data 2'",
         "1024"},
        {"'IP: len 56 44.1.1.1->44.1.1.2 ihl 20 ttl 9 prot ICMP' 'ICMP: type Unreachable code "
         "Host' "
         "'Returned '" PING,
         "ICMP"},
        {"'IP: len 20 44.1.1.1->44.1.1.2 ihl 20 ttl 9 CHECKSUM ERROR (5) prot 9'",
         "header checksum"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autofree char *lines = g_strconcat(HEADING, cases[i][0], NULL);
        g_autoptr(Run) result = decode_trace(lines);
        CHECK_CONTAINS(result->out, cases[i][1]);
        CHECK_TEXT(result->err, "");
    }
}

TEST(a_log_as_it_is_mailed_gives_the_same_frames)
{
    static const char *const logs[] = {TRACE_OF("A"), TRACE_OF("B"), TRACE_OF("C"),
                                       "$TRACES/inputs/text-logs/tcpdump.txt",
                                       "$TRACES/inputs/text-logs/hexdump.txt"};
    static const char *const commands[] = {"sed 's/^/> > /; s/$/\\r/' $C | iconv -t UTF-16",
                                           "iconv -t UTF-16BE $C",
                                           "tr '\\n' '\\r' < $C",
                                           "sed G $C",
                                           "tr -s ' \\t' ' ' < $C",
                                           "sed 's/  /\\xc2\\xa0 /g; s/^/\\x1b[32m/' $C",
                                           "xz < $C"};
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        for (size_t j = 0; j < COUNT_OF(commands); j++) {
            CHECK_TEXT(check_same_frames(commands[j], logs[i]), "");
        }
        CHECK_CONTAINS(
            check_same_frames("echo Hi,; echo; echo I sent:; cat $C; echo 73 de N0AAA", logs[i]),
            "3 lines were not understood, the first at line 1");
    }
    CHECK_TEXT(check_same_frames("fold -s -w 70 $C", TRACE_OF("A")), "");
}

TEST(a_hex_dump_that_has_lost_rows_blames_nobody)
{
    g_autoptr(Run) trace =
        run("sed '/^0020 /d' " FIELD "B.trace-ax0.txt | rspfscope routes - | grep -c /32");
    CHECK_TEXT(trace->out, "6\n");
    g_autoptr(Run) frames = run("sed 7,8d traces/inputs/text-logs/tshark.txt | rspfscope decode -");
    CHECK_CONTAINS(frames->out, "[truncated");
    CHECK_CONTAINS(frames->err, "only a part of 1 frame");
    g_autoptr(Run) file = run("sed 99d traces/inputs/text-logs/hexdump.txt | rspfscope decode -");
    CHECK_CONTAINS(file->err, "the hex dump lacks rows after 1568 octets");
    CHECK(!strstr(frames->out, "checksum") && !strstr(file->out, "checksum"));
}

TEST(the_dumps_of_tcpdump_and_tshark_give_the_captures_frames)
{
    static const char *const cases[][2] = {
        {"tcpdump -r - < $C", "kiss"},
        {"tcpdump -xx -r - < $C", "kiss"},
        {"tcpdump -nX -r - < $C", "raw-ip"},
        {"tcpdump -nevXX -tttt -r - < $C", "ethernet"},
        {"tcpdump -nx -r - < $C", "bpq"},
        {"tcpdump -nxx -r - < $C", "linux-any-sll"},
        {"tcpdump -nxx -r - < $C", "linux-any-sll2"},
        {"tshark -x -r $C", "ip-fragments"},
        {"tshark -Px -r $C", "axudp"},
        {"tshark -Vx -r $C", "connected-mod-8"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autofree char *capture = g_strdup_printf("$TRACES/forms/%s.pcap", cases[i][1]);
        CHECK_TEXT(check_same_frames(cases[i][0], capture), "");
    }
}

TEST(a_dump_keeps_its_times)
{
    static const char *const commands[] = {"tcpdump -tt -r - <", "tcpdump -tttt -r - <",
                                           "tcpdump -r - <", "tshark -Px -t ad -r",
                                           "tshark -Vx -r"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        /* The copy runs past midnight. */
        g_autoptr(Run) result = run_in_scratch(
            "editcap -F pcap -t 6300.25 " KISS
            " c; TZ=UTC %s c > in 2> noise; rspfscope decode c > right;"
            "rspfscope decode in | diff right -; rspfscope in | grep -o '([0-9].*)$' | head -1;"
            "rspfscope c | grep -o '([0-9].*)$' | head -1",
            commands[i]);
        g_auto(GStrv) spans = g_strsplit(result->out, "\n", 0);
        REQUIRE(g_strv_length(spans) == 3);
        CHECK_TEXT(spans[0], spans[1]);
    }
}

TEST(the_intervals_that_tcpdump_can_print_are_not_taken_for_times)
{
    static const char *const commands[] = {
        "tcpdump -ttt -r - < $C", "tcpdump -ttt -r - < $C | sed 1d", "tshark -Px -t d -r $C"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        json_auto_t *last = run_json(
            "C=traces/forms/kiss.pcap; (%s) 2> /dev/null | rspfscope decode --json - | tail -1",
            commands[i]);
        CHECK(json_is_null(json_object_get(last, "time")));
    }
}

TEST(a_dump_of_a_whole_file_gives_its_frames)
{
    static const char *const commands[] = {
        "hexdump $C",     "hexdump -C $C",      "od $C",          "od -b $C",
        "od -x $C",       "od -Ax -tx1z $C",    "od -Ad -tx4 $C", "od -v -An -tx1 $C",
        "xxd $C",         "xxd -g1 -u -c32 $C", "xxd -p $C",      "od -tx8 $C",
        "gzip < $C | xxd"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        CHECK_TEXT(check_same_frames(commands[i], "$TRACES/jnos/pair-tap/capture.pcap"), "");
        CHECK_TEXT(check_same_frames(commands[i], "$TRACES/forms/stream.kiss"), "");
    }
    CHECK_CONTAINS(check_same_frames("head -c 200 /dev/zero | tr '\\0' '\\300' | cat $C - | "
                                     "od -x; echo 73",
                                     "$TRACES/forms/stream.kiss"),
                   "1 line was not");
}

TEST(annotate_turns_a_trace_into_a_pcapng_that_says_the_same)
{
    g_autoptr(Run) result = run_in_scratch(
        "rspfscope annotate -o out " TRACE_OF("C") "; rspfscope decode --json " TRACE_OF(
            "C") " > right;"
                 "rspfscope decode --json out | diff right -; tshark -r out -c 1 -T fields -e "
                 "frame.interface_name "
                 "-e frame.packet_flags_direction -e ip.src -e frame.time_epoch");
    CHECK_TEXT(result->out, "ax0\t0x00000002\t44.128.30.234\t1797874235.000000000\n");
}

TEST(lines_that_are_lost_or_cut_off_make_up_no_fault_and_no_route)
{
    g_autoptr(Run) spliced = run("sed 157,165d " FIELD "A.trace-ax0.txt | rspfscope audit -v -");
    CHECK(!strstr(spliced->out, "count-mismatch"));
    CHECK_CONTAINS(spliced->err, "only a part of 1 frame");
    g_autoptr(Run) cut = run("head -41 " FIELD "A.trace-ax0.txt | head -c -2 | rspfscope decode -");
    CHECK_CONTAINS(cut->out, "[truncated");
    CHECK(!strstr(cut->out, "/3 ") && !strstr(cut->out, "/3\n"));
    CHECK_TEXT(check_same_frames("head -c -1 $C", TRACE_OF("A")), "");
    g_autoptr(Run) hex =
        run("grep -m1 -B99 '^0020' " FIELD "B.trace-ax0.txt | head -c -50 | rspfscope decode -");
    CHECK(strstr(hex->out, "RSPF") && !strstr(hex->out, "malformed"));
}

TEST(traces_that_are_joined_in_one_file_are_read_as_their_files)
{
    static const char *const sets[] = {"field/traces/?.trace-ax0.txt",
                                       "jnos/diamond-multiport/A.trace-ax?.txt"};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        g_autoptr(Run) result = run_in_scratch(
            "frames() { rspfscope decode \"$@\" 2> noise | sed -E 's/[.][0-9]{3} / /'; }; "
            "cat $TRACES/%s > in; frames $TRACES/%s > right; frames in | diff right -;"
            "gzip in; tar c in.gz | frames - | diff right -; grep -c RSPF right >&2",
            sets[i], sets[i]);
        CHECK_TEXT(result->out, "");
        CHECK(g_ascii_strtoll(result->err, NULL, 10) > 20);
    }
}

TEST(a_trace_whose_clock_was_set_back_is_still_one_recording)
{
    g_autoptr(Run) result = run_in_scratch(
        "sed -E '300,$s/ 17:/ 16:/' " TRACE_OF("B") " > in; rspfscope audit --fail-on warning in");
    CHECK_NUMBER(result->status, 0);
    CHECK_CONTAINS(result->err, "jumped back by 1 h");
    CHECK(!strstr(result->out, "ax0#2"));
}

TEST(a_mails_own_words_decide_neither_the_format_nor_the_times)
{
    CHECK_CONTAINS(check_same_frames("echo ax0 sent:; tcpdump -r - < $C", KISS), "1 line was not");
    json_auto_t *last = run_json(
        "(echo 10:30:00 is when it broke; tshark -x -r traces/forms/kiss.pcap 2> /dev/null) | "
        "rspfscope decode --json - | tail -1");
    CHECK(json_is_null(json_object_get(last, "time")));
}

TEST(a_saved_mail_is_decoded_and_bars_may_quote_a_log)
{
    CHECK_TEXT(check_same_frames("sed 's/^/| /' $C", TRACE_OF("A")), "");
    CHECK_CONTAINS(check_same_frames("echo Content-Transfer-Encoding: Quoted-Printable; "
                                     "sed -E 's/=/=3D/g; s/ $/=20/; s/^(IP.{40})/\\1=\\r\\n/' $C",
                                     TRACE_OF("A")),
                   "1 line was not");
}
