/* Captures as operators have them: joined, packed, damaged on the way, or in many files. */
#include "analyzer/cli/tests/same_result.h"

#define INPUTS "traces/inputs/"
#define PAIR "$TRACES/jnos/pair/capture.pcap"
#define PAIR_NG "editcap -F pcapng $C -"

static json_int_t frames_in(const json_t *summary)
{
    return number_at(json_object_get(summary, "capture"), "frames");
}

TEST(each_form_of_the_textbook_network_gives_its_routes_and_blames_nobody)
{
    static const struct {
        const char *files;
        int frames;
        const char *warning;
    } cases[] = {
        {"cat-pcap/*", 96, NULL},
        {"zero-filled-tail/*", 48, "as a power cut leaves them; the 48 frames"},
        {"windows-mangled/crlf.pcap", 48, "copied in text mode"},
        {"windows-mangled/crlf.kiss", 49, "copied in text mode"},
        {"{kiss-timestamps,compressed,tncattach,ham-transports,ip-transports}/*", 48, NULL},
        {"text-logs/{direwolf,tcpdump,tshark}.txt", 48, NULL},
        {"{text-logs/hexdump.txt,lowercase-callsigns/*}", 49, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autofree char *pattern = g_strconcat(INPUTS, cases[i].files, NULL);
        g_auto(GStrv) files = files_matching(pattern);
        for (char **file = files; *file; file++) {
            json_auto_t *summary = run_json("rspfscope --json %s", *file);
            CHECK_NUMBER(frames_in(summary), cases[i].frames);
            g_autoptr(Run) routes = run("rspfscope routes %s | grep -c /32", *file);
            CHECK_TEXT(routes->out, "12\n");
            g_autoptr(Run) audit = run("rspfscope audit --fail-on warning %s", *file);
            CHECK_NUMBER(audit->status, 0);
            CHECK(cases[i].warning ? strstr(audit->err, cases[i].warning) != NULL : !*audit->err);
        }
    }
}

TEST(a_kiss_log_with_timestamps_is_timed)
{
    g_autoptr(Run) summary = run("rspfscope " INPUTS "kiss-timestamps/in.kss");
    CHECK_CONTAINS(summary->out, "2023-11-14 22:13:20 to 2023-11-14 22:58:23 UTC");
}

TEST(a_callsign_in_lower_case_is_shown_so_and_found_by_any_case)
{
    g_autoptr(Run) routes =
        run("rspfscope routes --router N0AAA-1 " INPUTS "lowercase-callsigns/routers.kiss");
    CHECK_CONTAINS(routes->out, "Routes of 44.128.0.1 n0aaa-1");
}

TEST(a_capture_that_holds_kiss_is_not_taken_for_a_kiss_log)
{
    g_autoptr(Run) right = run("rspfscope audit " INPUTS "taken-for-kiss-log/good.pcap");
    CHECK_CONTAINS(right->out, "router-silent");
    g_auto(GStrv) files = files_matching(INPUTS "taken-for-kiss-log/{banner.pcap,in.tar.gz}");
    for (char **file = files; *file; file++) {
        g_autoptr(Run) ours = run("rspfscope audit %s", *file);
        CHECK_TEXT(ours->out, right->out);
    }
    static const char *const formats[] = {"netmon1",      "netmon2",   "snoop", "ngwsniffer_1_1",
                                          "commview-ncf", "lanalyzer", "visual"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        g_autoptr(Run) refused = run_in_scratch(
            "editcap -F %s $TRACES/inputs/taken-for-kiss-log/good.pcap in && rspfscope in",
            formats[i]);
        CHECK_NUMBER(refused->status, 2);
        CHECK_CONTAINS(refused->err, "convert it with `editcap");
    }
}

TEST(what_cannot_be_read_is_named_with_the_way_out)
{
    static const char *const cases[][2] = {
        {"taken-for-kiss-log/netmon.cap", "Microsoft Network Monitor"},
        {"windows-mangled/powershell.pcap", "PowerShell"},
        {"text-logs/listen.txt", "`listen` (axlisten), which leaves out"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) refused = run("rspfscope " INPUTS "%s", cases[i][0]);
        CHECK_NUMBER(refused->status, 2);
        CHECK_CONTAINS(refused->err, cases[i][1]);
    }
}

TEST(a_pcapng_without_packets_is_an_empty_capture)
{
    json_auto_t *summary = run_json("rspfscope --json " INPUTS "pcapng-no-packets/in.pcapng");
    CHECK_NUMBER(frames_in(summary), 0);
}

TEST(the_table_of_route_n_can_be_compared)
{
    g_autoptr(Run) result = run("cd " INPUTS "route-n; rspfscope routes --router 44.128.0.1 "
                                "--compare route-n.txt in.pcap");
    CHECK_CONTAINS(result->out, "3 agree, 0 differ");
}

TEST(every_compression_and_archive_gives_the_same_frames)
{
    static const char *const commands[] = {
        "bzip2 < $C",
        "xz < $C",
        "zstd < $C",
        "lz4 < $C",
        "lz4 -l < $C",
        "gzip < $C | xz | zstd",
        "head -c 999 $C | xz; tail -c +1000 $C | xz",
        "cp $C a; tar c a",
        "cp $C a; tar c --format=v7 a | bzip2",
        "cp $C a; zip -q - a",
        "gzip < $C > a; tar c a | zstd > b; zip -q c.zip b; cat c.zip",
        "editcap -r $C a 1-9; editcap $C b 1-9; tar c b; tar c a",
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        CHECK_TEXT(check_same_frames(commands[i], PAIR), "");
    }
}

TEST(what_follows_packed_data_is_not_dropped_without_a_word)
{
    static const char *const packers[] = {"gzip", "bzip2", "lz4", "xz", "zstd"};
    for (size_t i = 0; i < COUNT_OF(packers); i++) {
        g_autoptr(Run) result =
            run_in_scratch("(%s < " PAIR "; cat " PAIR ") > in; rspfscope in", packers[i]);
        CHECK_CONTAINS(result->err, "something else");
    }
    CHECK_TEXT(check_same_frames("bzip2 < $C; head -c 999 /dev/zero", PAIR), "");
    CHECK_CONTAINS(check_same_frames("cp $C a; zip -q b.zip a; cat b.zip b.zip", PAIR),
                   "another zip");
}

TEST(a_folder_or_archive_says_what_it_leaves_out)
{
    static const char *const readers[] = {"rspfscope d", "tar cz d | rspfscope -"};
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        g_autoptr(Run) result = run_in_scratch(
            "mkdir -p d/e; cp " PAIR " d/e; echo 73 > d/note; mkfifo d/pipe; ln -s .. d/up; %s",
            readers[i]);
        CHECK_NUMBER(result->status, 0);
        CHECK_CONTAINS(result->out, "N0AAA-1");
        CHECK_CONTAINS(result->err, "d/note: not a capture");
        CHECK_CONTAINS(result->err, "d/pipe: it is a link");
        CHECK_CONTAINS(result->err, "d/up: it is a link");
    }
}

TEST(nothing_to_read_and_too_much_are_refused)
{
    static const char *const cases[][2] = {
        {"mkdir in", "in: the folder is empty"},
        {"mkdir in; echo a > in/a; echo b > in/b", "none of the files is a capture"},
        {"cp " PAIR " in; for i in $(seq 9); do zstd -q --rm in; mv in.zst in; done",
         "more than 8 times"},
        {"cp " PAIR " in; for i in $(seq 9); do tar cf t in; mv t in; done", "more than 8 times"},
        {"truncate -s 9G zeros; echo >> zeros; tar cSf in zeros", "by more than 300 times"},
        {"truncate -s 1M $(seq 99); tar c $(seq 99) | zstd > in", "by more than 300 times"},
        {"cp " PAIR " a; zip -qP secret a.zip a; mv a.zip in", "Passphrase"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) refused = run_in_scratch("%s; rspfscope in", cases[i][0]);
        CHECK_NUMBER(refused->status, 2);
        CHECK_CONTAINS(refused->err, cases[i][1]);
    }
}

TEST(a_cut_archive_gives_what_comes_before_the_cut)
{
    CHECK_CONTAINS(check_same_frames("cp $C a; seq 9999 > b; tar c a b | head -c 30000", PAIR),
                   "the tar data is cut off");
}

TEST(a_folder_may_have_more_files_than_can_be_open)
{
    g_autoptr(Run) result = run_in_scratch(
        "C=$TRACES/jnos/failure/capture.pcap; mkdir d; editcap -c 2 $C d/part; tar cf d.tar d;"
        "ls d | wc -l; rspfscope audit $C > right; ulimit -n 100;"
        "for in in d d.tar 'd/*'; do rspfscope audit $in | diff right -; done");
    CHECK(g_ascii_strtoll(result->out, NULL, 10) > 150);
    CHECK(strchr(result->out, '\n') == strrchr(result->out, '\n'));
    CHECK_TEXT(result->err, "");
}

TEST(an_output_does_not_overwrite_a_file_of_a_folder_that_is_read)
{
    g_autoptr(Run) result = run_in_scratch(
        "mkdir d; cp " PAIR " d/a; rspfscope annotate -o d/a d; echo $?; cmp d/a " PAIR);
    CHECK_TEXT(result->out, "2\n");
    CHECK_CONTAINS(result->err, "the output is also an input");
}

TEST(joined_captures_may_differ_in_format_and_be_cut_or_padded)
{
    static const char *const cases[][2] = {
        {"editcap -F pcap -r $C - 1-9; editcap -F pcapng $C - 1-9", ""},
        {"editcap -F pcapng -r $C - 1-9; editcap -F nsecpcap $C - 1-9", ""},
        {"editcap -F pcap -r $C - 1-10 | head -c -9; editcap -F pcap $C - 1-9", "cut off"},
        {"editcap -F pcapng -r $C - 1-10 | head -c -9; editcap -F pcapng $C - 1-9", "went on"},
        {"editcap -F pcap -r $C - 1-9; head -c 999 /dev/zero; editcap -F pcap $C - 1-9",
         "power cut"},
        {PAIR_NG "; head -c 999 /dev/zero", "power cut"},
        {"echo listening on ax0; cat $C; echo 40 packets captured", "text follows the capture"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *said = check_same_frames(cases[i][0], PAIR);
        CHECK(*cases[i][1] ? strstr(said, cases[i][1]) != NULL : !*said);
    }
}

TEST(a_copy_in_text_mode_is_mended)
{
    CHECK_CONTAINS(check_same_frames("sed -z 's/\\n/\\r\\n/g' $C", PAIR), "text mode");
    CHECK_CONTAINS(check_same_frames(PAIR_NG " | sed -z 's/\\n/\\r\\n/g'", PAIR), "text mode");
}

/* The pair's hellos end with CR LF, so these changes cannot be undone. */
TEST(damage_that_cannot_be_mended_is_named_and_blames_no_router)
{
    static const char *const cases[][2] = {
        {"sed -z 's/\\r\\n/\\n/g' $C", "text mode"},
        {"sed -zE 's/\\r?\\n/\\r\\n/g' $C", "text mode"},
        {PAIR_NG " | sed -z 's/\\r\\n/\\n/g'", "text mode"},
        {"iconv -f CP437 -t UTF-8 $C", "PowerShell"},
        {"printf '\\377\\376'; iconv -f CP850 -t UTF-16LE $TRACES/forms/stream.kiss", "PowerShell"},
        {"head -c 1024 $C; head -c 4096 /dev/zero", "power cut"},
        {"head -c 1536 $C; head -c 4096 /dev/zero", "power cut"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result = run_in_scratch(
            "export LC_ALL=C; C=" PAIR "; (%s) > in; rspfscope decode in", cases[i][0]);
        CHECK_CONTAINS(result->err, cases[i][1]);
        CHECK(!strstr(result->out, "checksum") && !strstr(result->out, "malformed"));
    }
}
