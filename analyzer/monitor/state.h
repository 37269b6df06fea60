/* `rspfscope monitor`: what its parts share. */
#pragma once

#include <termios.h>

#include "analyzer/live/clock.h"
#include "analyzer/live/feed.h"
#include "analyzer/live/recorder.h"
#include "analyzer/live/write_queue.h"
#include "analyzer/monitor/live_analysis.h"
#include "analyzer/monitor/replay.h"
#include "analyzer/options/selection.h"

typedef struct Dashboard Dashboard;

typedef struct {
    const Options *options;
    Output output;
    WriteQueue *events; /* behind `output` */
    WriteQueue *errors; /* behind stderr; the same one if both lead to one place */
    FILE *real_stderr;
    bool output_failing;
    bool output_closed;
    bool muted; /* while earlier recordings are read */
    bool told_of_habits;
    Dashboard *dashboard;
    struct termios terminal; /* as it was before the dashboard */

    LiveAnalysis *live;
    Clock clock;
    guint clock_events_told;
    GPtrArray *feeds;
    GPtrArray *arrivals; /* the feeds' frames that are yet to be put in order of time */
    Time resumed_until;  /* what a trace shows before this is in the resumed recordings */
    Feed *reading;       /* the feed of the frame being analysed */
    Replay *replay;
    RecorderSettings recording;
    Recorder *recorder;
    Privsep *privsep;
} Monitor;

/* streams.c */

/* In between, neither the events nor stderr can hold up the monitor for long. */
void monitor_open_output(Monitor *monitor, FILE *events);
void monitor_close_output(Monitor *monitor);

/* Writes out the events so far. A full disk, a closed pipe or a stopped reader is reported once. */
void monitor_flush(Monitor *monitor);

bool monitor_open_dashboard(Monitor *monitor, GError **error);
void monitor_close_dashboard(Monitor *monitor);

/* Returns false if the user has quit. */
bool monitor_serve_dashboard(Monitor *monitor);

/* output.c. The handlers' context is the monitor. */

ChangeHandler monitor_on_change;
FindingHandler monitor_on_finding;
CauseHandler monitor_on_cause;
GPtrArray *monitor_choose_findings(void *context);

/* A status message: a line on standard error, and with --json an event too. `subject` is
 * a source or file, or NULL. */
void monitor_notify(Monitor *monitor, const char *event, const char *subject, const char *state,
                    const char *format, ...) G_GNUC_PRINTF(5, 6);

/* Says what has been found of the clocks of the files since the last call. */
void monitor_tell_clock_events(Monitor *monitor);

ExitCode monitor_print_summary(Monitor *monitor);

/* sources.c */

bool monitor_open_sources(Monitor *monitor, const char *const *names, GError **error);

/* Serves each feed, and analyses their frames. `waits` is what poll found for them, or NULL. With
 * `late`, the frames may have been waiting for a while. */
void monitor_serve_feeds(Monitor *monitor, const struct pollfd *waits, bool late);
void monitor_finish_feeds(Monitor *monitor);

/* Plays the frames that are due, for a moment at most. */
void monitor_serve_replay(Monitor *monitor);

/* Says why a source has shown no routing packet: now if `final`, and otherwise when that is due. */
void monitor_explain_sources(Monitor *monitor, bool final);

/* A replay alone runs on its capture's clock. */
Time monitor_now(const Monitor *monitor);

/* Marks an outage of every source in the recording, just before its next frame. */
void monitor_mark_gap(const Monitor *monitor);
