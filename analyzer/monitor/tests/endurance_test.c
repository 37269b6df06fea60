/* What goes wrong in months, and what the monitor says of it. */
#include <fcntl.h>
#include <unistd.h>

#include "analyzer/monitor/tests/testbed.h"

#define FAKETIME                                                                                   \
    "LD_PRELOAD=$(ls /usr/lib/*/faketime/libfaketime.so.1) ASAN_OPTIONS=verify_asan_link_order=0 "

typedef struct {
    Testbed *testbed;
    GPtrArray *frames;
    Random random;
    int listener;
    int tnc;
} Scene;

static Scene scene_with(const char *command)
{
    Scene scene = {testbed_new(), radio_frames_of(RECORDING), {7}, listen_on(8001), -1};
    testbed_start(scene.testbed, "%s kiss://127.0.0.1:8001", command);
    scene.tnc = accept_soon(scene.listener);
    return scene;
}

static void scene_clear(Scene *scene)
{
    close(scene->tnc);
    close(scene->listener);
    g_ptr_array_unref(scene->frames);
    testbed_free(scene->testbed);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scene, scene_clear)

static void play(Scene *scene, guint from, guint to)
{
    write_kiss(scene->tnc, scene->frames, from, MIN(to, scene->frames->len), &scene->random);
}

TEST(a_silent_channel_runs_the_timers_and_a_signal_prints_the_summary)
{
    g_auto(Scene) scene = scene_with("exec rspfscope monitor");
    play(&scene, 0, G_MAXUINT);
    testbed_await_text(scene.testbed, "out", "(N0EEE-1): silent");
    testbed_await_text(scene.testbed, "out", "(N0EEE-1) suspect (was good)");
    g_autoptr(Run) status = run("grep -E '^(Uid|CapEff)' /proc/%d/status; cat /proc/self/uid_map",
                                scene.testbed->monitor);
    if (strstr(status->out, "4294967295")) { /* real root, and not a user namespace's */
        CHECK_CONTAINS(status->out, "Uid:\t65534\t65534\t65534\t65534\nCapEff:\t0000000000000000");
    }
    CHECK_NUMBER(testbed_stop(scene.testbed, SIGINT), 0);
    CHECK_CONTAINS(testbed_read(scene.testbed, "out"), "Routes of 44.128.2.1 N0AAA-1");
}

TEST(recordings_rotate_and_a_restart_resumes_from_them)
{
    g_auto(Scene) scene = scene_with("exec rspfscope monitor -w rec.pcapng --rotate-size 4k");
    const guint most = scene.frames->len;
    play(&scene, 0, most);
    testbed_await_frames(scene.testbed, "rec-*.pcapng", most);
    (void)testbed_stop(scene.testbed, SIGKILL);
    g_autoptr(Run) files =
        testbed_run(scene.testbed, "for f in rec-*; do capinfos -Trc $f || exit; done | wc -l;"
                                   "printf '\\n\\r\\r\\n\\034' > torn.pcapng");
    CHECK_TEXT(files->err, "");
    CHECK(g_ascii_strtoll(files->out, NULL, 10) > 3);

    close(scene.tnc);
    testbed_start(scene.testbed,
                  "exec rspfscope monitor --json --resume . -w rec.pcapng --rotate-time "
                  "1d kiss://127.0.0.1:8001");
    scene.tnc = accept_soon(scene.listener);
    play(&scene, most - 1, most); /* a copy, which changes no table */
    testbed_await_frames(scene.testbed, "rec-*.pcapng", most + 1);
    CHECK_NUMBER(testbed_stop(scene.testbed, SIGTERM), 0);
    CHECK_CONTAINS(testbed_read(scene.testbed, "err"), "torn.pcapng: ");
    json_auto_t *events = testbed_events(scene.testbed);
    const json_t *summary = find_by(events, "event", "summary");
    check_same_as_file(summary, RECORDING);
    CHECK_NUMBER(json_array_size(json_object_get(summary, "channels")), 1);
    CHECK_NUMBER(number_at(summary, "frame"), most + 1);
    g_autoptr(Run) marks = testbed_run(
        scene.testbed, "tshark -r \"$(ls rec-* | tail -1)\" -T fields -e frame.comment");
    CHECK_CONTAINS(marks->out,
                   "rspfscope-outage 1 begin kiss://127.0.0.1:8001,rspfscope-outage 1 end kiss:");
}

TEST(a_failed_start_leaves_no_recording_in_the_way)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(Run) result = testbed_run(
        testbed,
        "rspfscope monitor -w a.pcapng kiss://127.0.0.1:8001; echo $? *.pcapng;"
        "rspfscope monitor -w a.pcapng --rotate-time 1d serial:/dev/null; echo $? *.pcapng");
    CHECK_TEXT(result->out, "2 *.pcapng\n2 *.pcapng\n");
}

TEST(a_recording_without_frames_does_not_hide_the_day_before_it)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(Run) result = testbed_run(
        testbed,
        "editcap $TRACES/jnos/pair/capture.pcap old.pcapng; touch -d '3 days ago' old.pcapng;"
        "editcap old.pcapng new.pcapng 1-999;"
        "rspfscope monitor --speed max --resume . $TRACES/inputs/pcapng-no-packets/in.pcapng");
    CHECK_CONTAINS(result->err, "and 2 routers");
}

TEST(recordings_rotate_by_time)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(Run) result =
        testbed_run(testbed, "rspfscope monitor --speed max -w r --rotate-time 2m "
                             "$TRACES/jnos/failure/capture.pcap > /dev/null;"
                             "ls | wc -l; rspfscope r-*.pcapng");
    CHECK(g_str_has_prefix(result->out, "5\n"));
    CHECK_CONTAINS(result->out, "412 frames read");
}

/* A small file system of the monitor's own fills up, and is then cleared. */
TEST(a_full_disk_leaves_a_whole_recording_and_stops_nothing)
{
    g_auto(Scene) scene =
        scene_with("mkdir disk; exec unshare --mount sh -c 'mount -t tmpfs -o size=64k none disk &&"
                   "head -c 56k /dev/zero > disk/ballast && exec rspfscope monitor --user root -w "
                   "disk/r.pcapng $0'");
    g_autofree char *disk =
        g_strdup_printf("/proc/%d/root%s/disk", scene.testbed->monitor, scene.testbed->folder);
    play(&scene, 0, G_MAXUINT);
    testbed_await_text(scene.testbed, "err",
                       "disk/r.pcapng: cannot write: No space left on device. The audit goes on");
    const int held = open(disk, O_RDONLY | O_CLOEXEC); /* so that it outlasts the monitor */
    g_autofree char *file = g_strdup_printf("/proc/%d/fd/%d/r.pcapng", getpid(), held);
    testbed_await_idle(scene.testbed, "rspfscope");
    g_autoptr(Run) full = run("rspfscope decode %s && rm %s/ballast", file, disk);
    CHECK_TEXT(full->err, "");
    /* Only a frame makes the recorder try again, and not every frame. */
    for (const gint64 start = g_get_monotonic_time();
         !strstr(testbed_read(scene.testbed, "err"), "recording again") && keep_waiting(start);) {
        play(&scene, 0, 1);
    }
    CHECK_NUMBER(testbed_stop(scene.testbed, SIGTERM), 0);
    CHECK_CONTAINS(testbed_read(scene.testbed, "err"), "recording again; it lacks");
    g_autoptr(Run) comments = run("tshark -r - -T fields -e frame.comment < %s", file);
    CHECK_CONTAINS(comments->out, "of the monitor's run");
    CHECK_NUMBER(comments->status, 0);
    g_autoptr(Run) after = run("rspfscope decode %s", file);
    CHECK_TEXT(after->err, "");
    CHECK(g_str_has_prefix(after->out, full->out) && strlen(after->out) > strlen(full->out));
    close(held);
}

TEST(a_failed_write_to_standard_output_takes_back_only_its_own_octets)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(Run) result = testbed_run(
        testbed,
        "record() { rspfscope monitor --speed max -w $1 $TRACES/jnos/failure/capture.pcap; };"
        "record old > /dev/null; size=$(wc -c < old);"
        "{ cat old; (ulimit -f $((size / 512 + 4)); record -); cat old; } > joined;"
        "cmp -n $size old joined && rspfscope decode joined 2>&1 > /dev/null && echo whole");
    CHECK_CONTAINS(result->err, "cannot write: File too large");
    CHECK_TEXT(result->out, "whole\n");
}

TEST(a_signal_ends_the_wait_for_a_reader_of_the_recording)
{
    g_autoptr(Testbed) testbed = testbed_new();
    testbed_start(testbed,
                  "mkfifo pipe; exec rspfscope monitor -w pipe $TRACES/jnos/pair/capture.pcap");
    testbed_await_idle(testbed, "rspfscope");
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 128 + SIGTERM);
}

TEST(a_closed_pipe_ends_the_monitor_unless_it_records)
{
    g_auto(Scene) scene = scene_with("mkfifo pipe; (head -n 1 pipe; echo gone > reader) & "
                                     "exec > pipe rspfscope monitor -w rec.pcapng");
    play(&scene, 0, 1);
    testbed_await_text(scene.testbed, "reader", "gone");
    play(&scene, 1, G_MAXUINT);
    testbed_await_text(scene.testbed, "err", "the output was closed; the recording goes on");
    testbed_await_frames(scene.testbed, "rec.pcapng", scene.frames->len);
    CHECK_NUMBER(testbed_stop(scene.testbed, SIGTERM), 0);

    g_autoptr(Run) piped =
        testbed_run(scene.testbed, "(rspfscope monitor --user root --speed 5 "
                                   "$TRACES/jnos/failure/capture.pcap; echo $? >&2) | head -n 1");
    CHECK_TEXT(piped->err, "rspfscope: the output was closed, so there is nothing left to do\n0\n");
}

TEST(a_step_of_the_clock_moves_the_timestamps_and_no_timer)
{
    g_auto(Scene) scene = scene_with(
        "echo -400d > time; " FAKETIME "FAKETIME_TIMESTAMP_FILE=time FAKETIME_NO_CACHE=1 "
        "DONT_FAKE_MONOTONIC=1 exec rspfscope monitor --user root --json");
    play(&scene, 0, 1);
    testbed_await_text(scene.testbed, "out", "\"heard\"");
    run_free(testbed_run(scene.testbed, "echo +0 > new; mv new time"));
    testbed_await_text(scene.testbed, "err", "the clock was set forward by 400 d");
    CHECK_NUMBER(testbed_stop(scene.testbed, SIGTERM), 0);
    json_auto_t *events = testbed_events(scene.testbed);
    const json_t *summary = find_by(events, "event", "summary");
    CHECK(find_by(json_object_get(summary, "clock"), "kind", "step"));
    CHECK_TEXT(text_at(json_array_get(json_object_get(summary, "routers"), 0), "status"), "heard");
    CHECK(strncmp(text_at(summary, "time"), text_at(find_by(events, "event", "router"), "time"),
                  4) > 0);
}

TEST(a_step_in_a_resumed_recording_accuses_nobody)
{
    g_auto(Scene) scene =
        scene_with("exec rspfscope monitor --json --resume $TRACES/reports/clock-step/step.pcap");
    testbed_await_text(scene.testbed, "err", "clock jumped forward by 3 h before frame 23");
    CHECK_NUMBER(testbed_stop(scene.testbed, SIGTERM), 0);
    json_auto_t *events = testbed_events(scene.testbed);
    const json_t *summary = find_by(events, "event", "summary");
    CHECK_NUMBER(json_array_size(json_object_get(summary, "routers")), 4);
    CHECK_NUMBER(json_array_size(json_object_get(summary, "findings")), 0);
    g_autoptr(GDateTime) end = g_date_time_new_from_iso8601(text_at(summary, "time"), NULL);
    CHECK(ABS(g_date_time_to_unix(end) - g_get_real_time() / G_USEC_PER_SEC) < 3600);
}

TEST(a_source_that_is_absent_at_first_can_be_waited_for)
{
    g_autoptr(Testbed) testbed = testbed_new();
    testbed_start(testbed,
                  "exec rspfscope monitor --wait kiss://127.0.0.1:8001 agw://127.0.0.1:8000");
    testbed_await_text(testbed, "err",
                       "Connection refused. Is the TNC running, with KISS on this port?");
    const int listeners[] = {listen_on(8001), listen_on(8000)};
    const int wrong = accept_soon(listeners[0]);
    const int quiet = accept_soon(listeners[1]);
    write_in_pieces(wrong, bytes_of_string("SSH-2.0-OpenSSH_9.2p1\r\n"), &(Random){1});
    testbed_await_text(testbed, "err", "kiss://127.0.0.1:8001: it sends something other than KISS");
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
    CHECK_CONTAINS(testbed_read(testbed, "err"),
                   "no frame has come. The channel is quiet, or this is not the AGWPE port");
    close(wrong);
    close(quiet);
    close(listeners[0]);
    close(listeners[1]);
}

TEST(mistakes_explain_themselves)
{
    static const char *const cases[][2] = {
        {"rspfscope monitor", "no source given"},
        {"rspfscope monitor kiss://127.0.0.1:9", "--wait would keep trying"},
        {"rspfscope monitor kiss://host:99999", "with a port from 1 to 65535"},
        {"rspfscope monitor tcp://host:1", "the other sources are kiss://"},
        {"rspfscope monitor /dev/ttyUSB0", "write serial:/dev/ttyUSB0"},
        {"rspfscope monitor serial:/dev/null", "is not a serial port"},
        {"rspfscope monitor serial:tnc:9601", "with a usual speed"},
        {"rspfscope monitor axudp:// axudp://127.0.0.1:10093", "is named twice"},
        {"unshare --user rspfscope monitor lo", "may not capture"},
        {"unshare --user rspfscope monitor axudp://:93", "A port below 1024 needs root"},
        {"touch locked; chmod 0 locked; unshare --user rspfscope monitor serial:locked",
         "usually dialout"},
        {"echo old > r; rspfscope monitor -w r lo; s=$?; grep -q old r && exit $s",
         "a recording is never overwritten"},
        {"rspfscope monitor --rotate-size 1M lo", "name one with -w FILE"},
        {"rspfscope monitor -w x --rotate-time soon lo", "takes a time such as 90s"},
        {"rspfscope monitor --resume absent lo", "absent: No such file"},
        {"rspfscope monitor --dashboard lo", "needs a terminal"},
        {"rspfscope monitor --user no-such-user axudp://", "there is no user no-such-user"},
        {"rspfscope routes --dashboard x", "--dashboard is only for monitor"},
    };
    g_autoptr(Testbed) testbed = testbed_new();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result = testbed_run(testbed, "%s", cases[i][0]);
        CHECK_CONTAINS(result->err, cases[i][1]);
        CHECK_NUMBER(result->status, 2);
    }
}
