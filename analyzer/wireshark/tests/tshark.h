/* The real tshark, run as an ordinary user in a home of its own, into which the project's own
 * script has installed the plugin. Root would ignore a personal plugin. */
#pragma once

#include "analyzer/tests/program.h"

/* Runs a shell command as that user, in that home. */
Run *run_at_home(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* The output of a tshark that must succeed, and must not report a dissector bug. */
char *tshark(const char *capture, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Writes a file in that home, and returns its path, which lasts until the program ends. */
const char *home_file(const char *name, Bytes content);

/* The same for a pcap file of these frames. `snap_lengths` may be NULL. */
const char *home_capture(uint32_t link_type, const Bytes *frames, const size_t *snap_lengths,
                         size_t count);

/* Checks each frame's fields against `rspfscope decode --json`, in one pass and in two. Returns
 * how many RSPF packets there were. */
size_t check_agreement(const char *capture);

/* The same for each capture that matches a shell pattern, and that Wireshark can carry. */
void check_traces(const char *pattern);
