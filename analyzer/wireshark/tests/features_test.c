/* What the plugin adds to Wireshark, beyond the values that the analyzer has too. */
#include "analyzer/capture/tests/carriers.h"
#include "analyzer/wireshark/tests/tshark.h"
#include "dissector/rspf/check.h"

#define PAIR "traces/jnos/pair/capture.pcap"
#define LOSSY "traces/jnos/fragments-lossy/capture.pcap"

/* One bulletin: 44.128.0.1 number 7 lists 44.128.0.2 and 44.128.0.3 at cost 5. */
#define NODE "2c800001 0007 00 01"
#define LINK "20 00 05 02"
#define ADJACENCIES "20 2c800002 a0 2c800003"

static Bytes envelope(uint8_t number, uint8_t total, uint8_t sync, uint16_t id, const char *body)
{
    return in_rspf_datagram(
        wire_fragment(&wire_sender, (RspfFragment){number, total, sync, 1, id, hex(body)}));
}

static void check_output(const char *capture, const char *options, const char *expected)
{
    g_autofree char *seen = tshark(capture, "%s", options);
    CHECK_TEXT(seen, expected);
}

TEST(the_installer_notices_a_plugin_that_does_not_load)
{
    g_autoptr(Run) result =
        run_at_home("mkdir other && echo junk > junk.so && HOME=$PWD/other ./install junk.so");
    CHECK_NUMBER(result->status, 2);
    CHECK_CONTAINS(result->err, "tshark did not load");
}

TEST(the_info_column_tells_the_story)
{
    check_output(PAIR, "-Y 'frame.number in {1,6,12}' -T fields -e _ws.col.Info",
                 "Hello from 44.128.0.1, counter 1: \"N0AAA RSPF test router\"\n"
                 "Update: 44.128.0.1 #32769.1 good news 44.128.0.2/32\n"
                 "Update: 44.128.0.2 #0 full (1), 44.128.0.1 #0 full (1)\n");
}

TEST(each_item_highlights_its_own_octets)
{
    const Bytes frame = envelope(1, 1, 4, 1, NODE LINK ADJACENCIES);
    g_autofree char *details = tshark(home_capture(LINK_RAW_IP, &frame, NULL, 1),
                                      "-T pdml | sed 's/ showname=\"[^\"]*\"//'");
    CHECK_CONTAINS(details, "\"rspf.envelope\" size=\"22\" pos=\"30\"");
    CHECK_CONTAINS(details, "\"rspf.bulletin\" size=\"22\" pos=\"30\"");
    CHECK_CONTAINS(details, "\"rspf.link\" size=\"14\" pos=\"38\"");
    CHECK_CONTAINS(details, "\"rspf.link.cost\" size=\"1\" pos=\"40\"");
    CHECK_CONTAINS(details, "\"rspf.adjacency\" size=\"5\" pos=\"47\" show=\"44.128.0.3/32\"");
}

TEST(a_relay_links_to_the_first_sighting_and_a_poll_to_its_answer)
{
    check_output(
        PAIR, "-Y frame.number==12 -T fields -e rspf.bulletin.relayed -e rspf.bulletin.first_seen",
        "0,1\t7\n");
    check_output(
        "traces/jnos/probes/capture.pcap",
        "-2 -Y 'frame.number in {19..21}' -T fields -e rspf.poll.answer_in -e rspf.poll.answer_to",
        "20\t\n\t19\n\t\n");
    /* After its restart, B's number 0 is new again. */
    check_output(
        "traces/jnos/failure/capture.pcap",
        "-Y frame.number==305 -T fields -e rspf.bulletin.sequence -e rspf.bulletin.first_seen",
        "0\t\n");
}

TEST(fragments_link_to_one_another_and_show_what_they_can_alone)
{
    const Bytes frames[] = {
        envelope(1, 2, 4, 1, NODE LINK "20 2c800002"),
        envelope(2, 2, 0, 1, "a0 2c800003"),
        envelope(2, 2, 9, 2, "a0 2c800009" NODE LINK ADJACENCIES),
    };
    const char *capture = home_capture(LINK_RAW_IP, frames, NULL, COUNT_OF(frames));
    const char *fields = "-T fields -e rspf.reassembled.in -e rspf.fragment -e "
                         "rspf.preview.adjacency.address -e rspf.adjacency.address -e rspf.rule";
    g_autofree char *joined = tshark(capture, "-2 %s", fields);
    CHECK_TEXT(joined, "2\t\t44.128.0.2\t\t\n\t1,2\t\t44.128.0.2,44.128.0.3\t\n\t\t\t44.128.0.2,44."
                       "128.0.3\tfragment-missing\n");
    g_autofree char *apart = tshark(capture, "-2 -o rspf.reassemble:FALSE %s", fields);
    CHECK_TEXT(apart, "\t\t\t44.128.0.2\t\n\t\t\t\t\n\t\t\t44.128.0.2,44.128.0.3\t\n");
}

TEST(every_check_has_an_expert_item_under_the_analyzers_name)
{
    const RspfHello hello = {WIRE_SOURCE, 1, 1, {0}};
    const Bytes sound = wire_hello(&wire_sender, hello);
    Ipv4 far_reaching = wire_datagram(IP_PROTOCOL_RSPF, sound);
    Ipv4 head = wire_datagram(IP_PROTOCOL_RSPF, bytes_first(sound, 8));
    Ipv4 tail = wire_datagram(IP_PROTOCOL_RSPF, bytes_after(sound, 8));
    far_reaching.ttl = 64;
    head.more_fragments = true;
    tail.fragment_offset = 8;
    const Bytes frames[] = {
        in_rspf_datagram(wire_with(sound, RSPF_HELLO_AT_COUNTER, 9)),
        in_rspf_datagram(
            wire_hello(&(RspfSender){.version = 22, .checksum_form = RSPF_CHECKSUM_PLAIN}, hello)),
        in_rspf_datagram(wire_with(sound, RSPF_AT_VERSION, 30)),
        in_rspf_datagram(wire_with(sound, RSPF_AT_TYPE, 2)),
        in_rspf_datagram(wire_cut(sound, 7)),
        wire_ipv4(far_reaching),
        wire_ipv4(head),
        wire_ipv4(tail),
        in_rspf_datagram(wire_hello(&wire_sender, (RspfHello){WIRE_SOURCE, 2, 0x81, {0}})),
        envelope(3, 2, 4, 1, NODE),
        envelope(2, 2, 0, 2, "a0 2c800003"),
        envelope(1, 2, 4, 3, NODE LINK "20 2c80"),
        envelope(1, 1, 9, 4, NODE LINK ADJACENCIES),
        envelope(2, 2, 0, 3, "0002 a0 2c800003"),
        envelope(1, 1, 4, 5, NODE LINK "20 2c800002"),
        envelope(1, 1, 4, 6, NODE "00 00 c8 02 a8 2c800002 20 2c800003"),
    };
    const char *capture = home_capture(LINK_RAW_IP, frames, NULL, COUNT_OF(frames));
    CHECK_NUMBER(check_agreement(capture), COUNT_OF(frames) - 1);
    g_autofree char *details = tshark(capture, "-T pdml");
    for (RspfCheck check = 0; check < RSPF_CHECK_COUNT; check++) {
        const char *name = rspf_check_info(check)->name;
        g_autofree char *item =
            g_strdup_printf("name=\"rspf.expert.%s\" showname=\"%s: ", name, name);
        test_context("%s", name);
        CHECK(strstr(details, item));
    }
    check_output(capture, "-Y rspf.expert.ttl-not-1 -T fields -e frame.number", "6\n");
    check_output(capture,
                 "-c 1 -o rspf.check_checksum:FALSE -T fields -e rspf.checksum.status -e rspf.rule",
                 "2\t\n");
}

static size_t count_lines(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    return *text ? g_strv_length(lines) - 1 : 0;
}

static void check_all_flagged(const char *capture, size_t count)
{
    g_autofree char *flagged =
        tshark(capture, "-2 -Y 'rspf && _ws.expert && !_ws.malformed.expert && !_ws.short'");
    CHECK_NUMBER(count_lines(flagged), count);
    g_autofree char *details = tshark(capture, "-V");
    CHECK(!strstr(details, "Dissector bug"));
}

TEST(a_packet_cut_at_any_length_gets_an_expert_item)
{
    const Bytes packets[] = {
        bytes_after(envelope(1, 1, 4, 1, NODE LINK ADJACENCIES), IPV4_HEADER_SIZE),
        wire_hello(&wire_sender, (RspfHello){WIRE_SOURCE, 1, 1, hex("4869")})};
    Bytes frames[128];
    size_t snap_lengths[COUNT_OF(frames)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        for (size_t length = 1; length < packets[i].length; length++, count += 2) {
            frames[count] = in_rspf_datagram(packets[i]);
            snap_lengths[count] = IPV4_HEADER_SIZE + length;
            frames[count + 1] = in_rspf_datagram(wire_cut(packets[i], length));
            snap_lengths[count + 1] = SIZE_MAX;
        }
    }
    const char *capture = home_capture(LINK_RAW_IP, frames, snap_lengths, count);
    check_all_flagged(capture, count);
    CHECK_NUMBER(check_agreement(capture), count);
}

TEST(a_count_that_lies_gets_an_expert_item)
{
    const Bytes body = hex(NODE LINK ADJACENCIES);
    Bytes frames[3 * UINT8_MAX];
    size_t count = 0;
    for (unsigned lie = 1; lie <= UINT8_MAX; lie++) {
        const RspfFragment fragments[] = {
            {1, 1, 4, (uint8_t)(1 + lie), 1, body},
            {1, 1, 4, 1, 1, wire_with(body, RSPF_NODE_AT_LINK_COUNT, (uint8_t)(1 + lie))},
            {1, 1, 4, 1, 1,
             wire_with(body, RSPF_NODE_SIZE + RSPF_LINK_AT_ADJACENCY_COUNT, (uint8_t)(2 + lie))},
        };
        for (size_t i = 0; i < COUNT_OF(fragments); i++) {
            frames[count++] = in_rspf_datagram(wire_fragment(&wire_sender, fragments[i]));
        }
    }
    const char *capture = home_capture(LINK_RAW_IP, frames, NULL, count);
    check_all_flagged(capture, count);
    CHECK_NUMBER(check_agreement(capture), count);
}

TEST(random_fragments_and_segments_cause_no_dissector_bug)
{
    Random random = {7};
    Bytes frames[2000];
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        const RspfFragment fragment = {(uint8_t)random_between(&random, 0, 3),
                                       (uint8_t)random_between(&random, 1, 3),
                                       (uint8_t)random_between(&random, 0, 12),
                                       1,
                                       (uint16_t)random_between(&random, 1, 3),
                                       wire_mutated(&random, hex(NODE LINK ADJACENCIES))};
        Ipv4 datagram = wire_datagram(IP_PROTOCOL_RSPF, wire_fragment(&wire_sender, fragment));
        datagram.id = (uint16_t)i;
        Ax25Frame frame = wire_frame(i % 2 ? AX25_UI : AX25_I,
                                     i % 3 ? AX25_PID_IP : AX25_PID_SEGMENT, wire_ipv4(datagram));
        frame.send_number = (uint8_t)random_between(&random, 0, 7);
        if (frame.pid == AX25_PID_SEGMENT) {
            frame.info =
                wire_mutated(&random, wire_segment(wire_after_octet(AX25_PID_IP, frame.info),
                                                   random_between(&random, 0, 1), 2));
        }
        frames[i] = wire_ax25(frame);
    }
    g_autofree char *details =
        tshark(home_capture(LINK_AX25, frames, NULL, COUNT_OF(frames)), "-2 -V -z rspf,tree");
    CHECK(strstr(details, "Reassembled length") && !strstr(details, "Dissector bug") &&
          !strstr(details, "Malformed Packet: RSPF"));
}

TEST(the_statistics_count_by_router_and_kind)
{
    g_autofree char *table = tshark(PAIR, "-q -z rspf,tree | sed 's/  */ /g' | cut -d' ' -f1-5");
    CHECK_CONTAINS(table, "Messages by kind 31");
    CHECK_CONTAINS(table, " Hello 14 ");
    CHECK_CONTAINS(table, " 44.128.0.2 N0BBB-1 16 ");
}

TEST(axudp_is_found_by_its_ports_or_by_its_fcs)
{
    const char *other_port = "traces/forms/axudp-other-port.pcap";
    const char *first = "-c 1 -T fields -e _ws.col.Protocol";
    g_autofree char *by_port =
        tshark("traces/forms/axudp.pcap", "--disable-heuristic axudp_udp %s", first);
    g_autofree char *unfound = tshark(other_port, "--disable-heuristic axudp_udp %s", first);
    g_autofree char *told =
        tshark(other_port, "--disable-heuristic axudp_udp -o axudp.udp.port:1-65535 %s", first);
    CHECK_TEXT(by_port, "RSPF\n");
    CHECK_TEXT(unfound, "UDP\n");
    CHECK_TEXT(told, "RSPF\n");
}

TEST(the_profile_has_its_columns_and_colours)
{
    g_autofree char *line = tshark(PAIR, "-C RSPF -c 1");
    CHECK_CONTAINS(line, "N0AAA-1");
    check_output(
        PAIR, "-C RSPF --color -Y 'frame.number in {1,6,7}' -T fields -e frame.coloring_rule.name",
        "RSPF hello\nRSPF good news\nRSPF update\n");
}

TEST(every_filter_in_the_profile_and_the_manual_compiles)
{
    g_autoptr(Run) filters =
        run("{ grep -v '^#' dissector/wireshark/profile/dfilter_buttons | cut -d, -f3 | tr -d '\"' "
            "| sed 's/\\\\x22/\"/g';"
            "  grep -v '^#' dissector/wireshark/profile/colorfilters | cut -d@ -f3;"
            "  sed -n 's/^| [^`]* | `\\(.*\\)` |$/\\1/p' docs/wireshark-filters.md | sed "
            "'s/\\\\|/|/g'; } | sed 's/.*/(&)/'");
    CHECK(count_lines(filters->out) > 25);
    g_auto(GStrv) each = g_strsplit(g_strchomp(filters->out), "\n", -1);
    g_autofree char *all = g_strjoinv(" || ", each);
    g_autofree char *matches = tshark(LOSSY, "-Y '%s'", all);
    CHECK(count_lines(matches) > 0);
}

TEST(the_callsign_column_is_filled_for_pings_and_arp)
{
    g_autofree char *lines = tshark(PAIR, "-C RSPF -Y 'arp || icmp' -T fields -e _ws.col.Callsign");
    g_autoptr(Run) expected =
        run("rspfscope decode " PAIR " | grep -E 'ARP|ICMP' | awk '{print $4}' | cut -d '>' -f 1");
    CHECK(count_lines(lines) > 2);
    CHECK_TEXT(lines, expected->out);
}

static char *frames_of_button(const char *capture, const char *label)
{
    g_autoptr(Run) filter =
        run("grep '\"%s\"' dissector/wireshark/profile/dfilter_buttons | cut -d, -f3 "
            "| tr -d '\"' | sed 's/\\\\x22/\"/g'",
            label);
    return tshark(capture,
                  "-C RSPF --color -Y '%s' -T fields -e frame.number -e frame.coloring_rule.name",
                  g_strchomp(filter->out));
}

TEST(after_annotate_the_buttons_and_colours_show_the_causes)
{
    const char *capture = home_file("annotated.pcapng", (Bytes){(const uint8_t *)"", 0});
    run_free(run("rspfscope annotate traces/jnos/failure/capture.pcap -o - > %s", capture));
    g_autofree char *causes = frames_of_button(capture, "Causes");
    CHECK_TEXT(causes, "128\tError, from rspfscope annotate\n");
    g_autofree char *faults = frames_of_button(capture, "Faults");
    CHECK_CONTAINS(faults, "234\tWarning, from rspfscope annotate\n");
    g_autofree char *all = tshark(capture, "-Y frame.comment -T fields -e frame.number");
    g_autofree char *explained = tshark(
        capture, "-Y 'frame.comment contains \"[cause router-silent]\"' -T fields -e frame.number");
    CHECK_TEXT(explained, all);
    CHECK_NUMBER(count_lines(faults), count_lines(all));
}
