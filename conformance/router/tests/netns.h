/* A network namespace with a real rspfref in it. Only file descriptors keep the namespace alive,
 * and the router dies with the test, so a crash leaves neither behind. Once one exists, the
 * test program never returns to the host's network. */
#pragma once

#include <pcap.h>

#include "analyzer/tests/program.h"

/* For every wait. Only a test that fails takes so long. */
enum {
    PATIENCE_SECONDS = 60,
    POLL_MICROSECONDS = 30000
};

typedef struct {
    int namespace;
    GPid router;
    int log; /* the router's standard error */
} Netns;

/* A recording of one interface, in a file without a name. */
typedef struct {
    pcap_t *source;
    pcap_dumper_t *dumper;
    int file;
} Recording;

Netns *netns_new(void);
void netns_free(Netns *netns);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Netns, netns_free)

void netns_enter(const Netns *netns);

/* Runs a shell command there, which must succeed. Returns its output, until the next call. */
const char *netns_run(const Netns *netns, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A veth pair with this name at both ends, which are up. The addresses have prefix lengths. */
void netns_join(const Netns *a, const Netns *b, const char *name, const char *a_address,
                const char *b_address);

void netns_start(Netns *netns, const char *config);

/* Sends SIGTERM, and returns the exit status. */
int netns_stop(Netns *netns);

/* Waits until the output of the command is this. On a timeout, the check fails with the log. */
void netns_await(const Netns *netns, const char *command, const char *expected);

Recording recording_start(const Netns *netns, const char *interface);

/* Writes out what has been heard so far, and returns a path to it, for the caller to free. */
char *recording_save(const Recording *recording);
void recording_end(Recording *recording);
