/* A real `rspfscope monitor` at work in a scratch folder, with the test as its TNC. The test
 * program first moves to a network namespace of its own, where every port is free. */
#pragma once

#include "analyzer/tests/program.h"

#define RECORDING "traces/jnos/diamond/capture.pcap"

typedef struct {
    char *folder;
    GPid monitor;
} Testbed;

Testbed *testbed_new(void);

/* Kills the monitor if it still runs. */
void testbed_free(Testbed *testbed);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Testbed, testbed_free)

/* These take a shell command line, run in the folder; $TRACES is the project's traces. The one
 * that is started writes to `out` and `err` there, and should end with an `exec`. */
void testbed_start(Testbed *testbed, const char *format, ...) G_GNUC_PRINTF(2, 3);
Run *testbed_run(const Testbed *testbed, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Returns its exit status, or 128 plus the signal that ended it. A signal of 0 only waits. */
int testbed_stop(Testbed *testbed, int signal_number);

/* A file's text, valid until the next call; "" if there is none. */
const char *testbed_read(const Testbed *testbed, const char *name);

/* These wait, and end the test if it does not come about. */
void testbed_await_text(const Testbed *testbed, const char *name, const char *text);
void testbed_await_command(const Testbed *testbed, const char *command, const char *text);
void testbed_await_frames(const Testbed *testbed, const char *pattern, guint count);

/* The started program has this name, and each of its threads is asleep. */
void testbed_await_idle(const Testbed *testbed, const char *program);

/* For a loop that polls a condition: sleeps a moment. Returns false once it has gone on for so long
 * since this monotonic time that the test must have failed. */
bool keep_waiting(gint64 since);

/* The JSON Lines of `out`, as an array. */
json_t *testbed_events(const Testbed *testbed);

/* The AX.25 frames of a KISS capture, as GBytes. */
GPtrArray *radio_frames_of(const char *capture);
Bytes frame_at(const GPtrArray *frames, guint index);

int listen_on(uint16_t port);
int accept_soon(int listener);

/* Writes in pieces of seeded sizes, and gives the reader time to see each by itself. */
void write_in_pieces(int descriptor, Bytes bytes, Random *random);

/* Frames `from` up to `to`, as a KISS stream. */
void write_kiss(int descriptor, const GPtrArray *frames, guint from, guint to, Random *random);

/* Checks a summary event's routes and databases against those that the file gives. */
void check_same_as_file(const json_t *summary, const char *capture);
