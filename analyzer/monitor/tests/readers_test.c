/* Readers of the events, the news, the recording and the dashboard that stop reading. */
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "analyzer/live/write_queue.h"
#include "analyzer/monitor/tests/testbed.h"
#include "analyzer/tests/air.h"

/* Returns both ends of `pipe` in the testbed's folder. A full one holds empty lines. */
static int make_pipe(const Testbed *testbed, bool full)
{
    g_autofree char *path = g_build_filename(testbed->folder, "pipe", NULL);
    const int ends = mkfifo(path, 0666) == 0 ? open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC) : -1;
    REQUIRE(ends >= 0 && fcntl(ends, F_SETPIPE_SZ, PIPE_BUF) > 0);
    while (full && write(ends, "\n", 1) == 1) {
    }
    return ends;
}

static void read_waiting(int descriptor, GString *text)
{
    char space[PIPE_BUF];
    for (ssize_t length; (length = read(descriptor, space, sizeof space)) > 0;) {
        g_string_append_len(text, space, length);
    }
}

static void read_until(int descriptor, GString *text, const char *part)
{
    while (!memmem(text->str, text->len, part, strlen(part))) {
        REQUIRE(poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, 60000) == 1);
        read_waiting(descriptor, text);
    }
}

/* Plays the whole recording to a monitor that is starting. Returns the number of frames. */
static guint play_tnc(void)
{
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    const int listener = listen_on(8001);
    const int tnc = accept_soon(listener);
    write_kiss(tnc, frames, 0, frames->len, &(Random){1});
    close(tnc);
    close(listener);
    return frames->len;
}

TEST(a_stopped_reader_holds_up_neither_the_recording_nor_the_end)
{
    static const char *const redirections[] = {"> pipe", "2> pipe", "> pipe 2>&1"};
    for (size_t i = 0; i < COUNT_OF(redirections); i++) {
        g_autoptr(Testbed) testbed = testbed_new();
        const int reader = make_pipe(testbed, true);
        testbed_start(testbed, "exec rspfscope monitor --wait -w r.pcapng kiss:// %s",
                      redirections[i]);
        testbed_await_frames(testbed, "r.pcapng", play_tnc());
        CHECK_NUMBER(testbed_stop(testbed, i == 0 ? SIGINT : SIGTERM), 0);
        if (i == 0) {
            CHECK_CONTAINS(testbed_read(testbed, "err"), "the rest of the output is lost");
        }
        g_autoptr(Run) decoded = testbed_run(testbed, "rspfscope decode r.pcapng");
        CHECK_TEXT(decoded->err, "");
        close(reader);
    }
}

TEST(a_reader_that_starts_only_after_the_signal_gets_everything)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GString) text = g_string_new("");
    const int reader = make_pipe(testbed, true);
    testbed_start(testbed, "exec rspfscope monitor --wait -w r.pcapng kiss:// > pipe");
    testbed_await_frames(testbed, "r.pcapng", play_tnc());
    REQUIRE(kill(testbed->monitor, SIGTERM) == 0);
    read_until(reader, text, "Routes of 44.128.2.5");
    CHECK_CONTAINS(text->str, "      1 router ");
    CHECK_NUMBER(testbed_stop(testbed, 0), 0);
    close(reader);
}

TEST(beside_a_live_source_lost_events_are_counted_in_an_event)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(Air) air = air_with("A hello");
    g_autoptr(GString) text = g_string_new("");
    for (unsigned i = 1; i < 8000; i++) {
        air_play(air, "A: A#%u 32/5:44.%u.0.0/16", i, 1 + i % 2);
    }
    const int reader = make_pipe(testbed, true);
    testbed_start(testbed, "exec rspfscope monitor --json --speed max axudp:// %s > pipe",
                  air_save(air));
    testbed_await_text(testbed, "err", "cannot write the output: its reader has stopped");
    read_until(reader, text, "lines, from when its reader had stopped\"}");
    testbed_await_text(testbed, "err", "the output can be written again");
    close(reader);
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
}

/* The pause starts once the first octet has come, and is longer than a live monitor would wait. */
TEST(a_replay_waits_for_its_reader)
{
    g_autoptr(Testbed) testbed = testbed_new();
    const int reader = make_pipe(testbed, false);
    g_autoptr(Run) result = testbed_run(
        testbed,
        "play() { rspfscope monitor --speed max -w $1 $TRACES/jnos/failure/capture.pcap; };"
        "play file > /dev/null; exec 3< pipe; (exec 2> /dev/null; play - > pipe) &"
        "take() { timeout 60 head -c $1 <&3; };"
        "{ take 1; sleep 3; take $(($(wc -c < file) - 1)); } | cmp - file; wait $!; echo $?");
    CHECK_TEXT(result->out, "0\n");
    CHECK_TEXT(result->err, "");
    close(reader);
}

TEST(a_recording_whose_reader_has_stopped_ends_with_a_whole_frame)
{
    g_autoptr(Testbed) testbed = testbed_new();
    const int reader = make_pipe(testbed, false);
    testbed_start(testbed, "exec rspfscope monitor --wait -w - kiss:// > pipe");
    g_autoptr(GString) taken = g_string_new("");
    read_until(reader, taken, "\n\r\r\n");
    (void)play_tnc();
    testbed_await_text(testbed, "err", "the other end closed it");
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
    CHECK_CONTAINS(testbed_read(testbed, "err"), "-: its reader has stopped, so it lacks its last");
    CHECK_CONTAINS(testbed_read(testbed, "err"), "Routes of 44.128.2.1");
    g_autofree char *path = g_build_filename(testbed->folder, "taken", NULL);
    read_waiting(reader, taken);
    REQUIRE(g_file_set_contents(path, taken->str, (gssize)taken->len, NULL));
    g_autoptr(Run) decoded = testbed_run(testbed, "rspfscope decode taken");
    CHECK_TEXT(decoded->err, "");
    CHECK_CONTAINS(decoded->out, "RSPF");
    close(reader);
}

TEST(a_full_queue_loses_whole_lines_in_one_gap)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GString) expected = g_string_new("");
    g_autoptr(GString) text = g_string_new("");
    const int ends = make_pipe(testbed, false);
    WriteQueue *queue = write_queue_new(ends);
    FILE *stream = write_queue_open_stream(queue);
    const uint32_t count = WRITE_QUEUE_LIMIT / 8;
    for (uint32_t i = 0; i < count; i++) {
        (void)fprintf(stream, "line %07u\n", i);
    }
    (void)fflush(stream);
    CHECK_NUMBER(queue->problem, EAGAIN);
    CHECK(queue->refused > 0 && queue->queued < WRITE_QUEUE_LIMIT + PIPE_BUF);
    for (uint32_t i = 0; i < count - queue->refused; i++) {
        g_string_append_printf(expected, "line %07u\n", i);
    }
    while (queue->queued > 0) {
        REQUIRE(!write_queue_add(queue, bytes_of_string("too soon\n")));
        read_waiting(ends, text);
        REQUIRE(write_queue_flush(queue));
    }
    read_waiting(ends, text);
    (void)fputs("again\n", stream);
    (void)fclose(stream);
    read_waiting(ends, text);
    CHECK(g_string_equal(text, g_string_append(expected, "again\n")));
    write_queue_free(queue);
    close(ends);
}

static int open_terminal(int *slave)
{
    const int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    REQUIRE(master >= 0 && unlockpt(master) == 0);
    *slave = open(ptsname(master), O_RDWR | O_NOCTTY | O_CLOEXEC);
    return master;
}

TEST(a_terminal_with_room_for_only_some_of_a_piece_does_not_block)
{
    int slave;
    const int master = open_terminal(&slave);
    g_autofree char *piece = g_strnfill(WRITE_QUEUE_LIMIT, 'x');
    WriteQueue *queue = write_queue_new(slave);
    CHECK(write_queue_add(queue, bytes_of_string(piece)) && write_queue_flush(queue));
    CHECK(queue->queued > 0 && queue->queued < WRITE_QUEUE_LIMIT);
    CHECK(!(fcntl(slave, F_GETFL) & O_NONBLOCK));
    write_queue_free(queue);
    close(slave);
    close(master);
}

TEST(a_stopped_terminal_does_not_hold_up_the_dashboards_monitor)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GString) screen = g_string_new("");
    int slave;
    const int master = open_terminal(&slave);
    testbed_start(testbed,
                  "TERM=vt100 exec rspfscope monitor --dashboard --wait -w r.pcapng kiss:// "
                  "<> %s >&0 2>&0",
                  ptsname(master));
    read_until(master, screen, "quit");
    REQUIRE(tcflow(slave, TCOOFF) == 0);
    testbed_await_frames(testbed, "r.pcapng", play_tnc());
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
    struct termios modes;
    CHECK(tcgetattr(slave, &modes) == 0 && (modes.c_lflag & ECHO) && (modes.c_lflag & ICANON));
    close(slave);
    close(master);
}
