#include "analyzer/monitor/extcap.h"

#include <pcap/pcap.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/base/signals.h"
#include "analyzer/live/clock.h"
#include "analyzer/live/feed.h"

#define HOST_AND_PORT(what, port)                                                                  \
    "arg {number=0}{call=--host}{display=Host}{type=string}{default=127.0.0.1}{tooltip=" what      \
    "}\n"                                                                                          \
    "arg {number=1}{call=--port}{display=Port}{type=unsigned}{range=1,65535}{default=" port "}\n"

static const struct {
    const char *name;
    const char *scheme;
    const char *title;
    const char *settings;
} interfaces[] = {
    {"rspf-kiss", "kiss", "Packet radio: KISS over TCP",
     HOST_AND_PORT("Where Dire Wolf or the TNC is", "8001")},
    {"rspf-agw", "agw", "Packet radio: AGWPE",
     HOST_AND_PORT("Where Dire Wolf or the server is", "8000")},
    {"rspf-axudp", "axudp", "Packet radio: AXUDP listener",
     HOST_AND_PORT("The address to listen on", "10093")},
    {"rspf-serial", "serial", "Packet radio: serial KISS TNC",
     "arg {number=0}{call=--device}{display=Device}{type=string}{required=true}"
     "{tooltip=The TNC's port, such as /dev/ttyUSB0. Opening a port raises DTR and RTS for a "
     "moment, which can key a transmitter. Never name a port that is wired to PTT}\n"
     "arg {number=1}{call=--baud}{display=Baud}{type=unsigned}{default=9600}\n"
     "arg {number=2}{call=--handshake}{display=Keep DTR and RTS raised}{type=boolflag}"
     "{default=false}{tooltip=For a TNC that sends nothing without them}\n"},
};

typedef struct {
    gboolean list;
    gboolean link_types;
    gboolean settings;
    gboolean capture;
    gboolean handshake;
    char *interface;
    char *fifo;
    char *filter;
    char *host;
    char *port;
    char *device;
    char *baud;
} ExtcapRequest;

bool extcap_is_wanted(char **arguments)
{
    for (char **word = arguments + 1; *word; word++) {
        if (g_str_has_prefix(*word, "--extcap-")) {
            return true;
        }
    }
    return false;
}

static void on_frame(void *context, Feed *feed, const Frame *frame, Time age)
{
    (void)feed;
    const Time now = (wall_time() - age) / (SECOND / G_USEC_PER_SEC);
    const struct pcap_pkthdr header = {
        {(time_t)(now / G_USEC_PER_SEC), (suseconds_t)(now % G_USEC_PER_SEC)},
        (bpf_u_int32)frame->bytes.length,
        frame->original_length};
    pcap_dump(context, &header, frame->bytes.data);
}

/* Wireshark shows anything on standard error as a failure, and only once the capture has ended. */
static void on_status(void *context, Feed *feed, FeedEvent event, const char *message)
{
    (void)context;
    if (event == FEED_EVENT_REMARK || (event == FEED_EVENT_DOWN && !feed->was_up)) {
        complain("%s: %s", feed->source->name, message);
    }
}

static ExitCode capture(SourceName *source, const char *fifo)
{
    pcap_t *dead_handle = pcap_open_dead(LINK_KISS, KISS_MAXIMUM_FRAME + 1);
    pcap_dumper_t *dumper = dead_handle ? pcap_dump_open(dead_handle, fifo) : NULL;
    if (!dumper) {
        complain("%s", dead_handle ? pcap_geterr(dead_handle) : "out of memory");
        g_clear_pointer(&dead_handle, pcap_close);
        source_free(source);
        return EXIT_TROUBLE;
    }
    (void)signal(SIGPIPE, SIG_IGN);
    Feed *feed = feed_new(source, 0, (FeedHandlers){on_frame, on_status, dumper});
    /* Wireshark ends a capture with SIGTERM, and a serial port must still get its settings back. */
    g_auto(Descriptor) endings = open_signalfd(ending_signals());
    struct pollfd waits[] = {
        {-1, 0, 0}, {fileno(pcap_dump_file(dumper)), 0, 0}, {endings, POLLIN, 0}};
    do {
        feed_serve(feed, waits[0].revents != 0, time_since_boot());
        waits[0] = feed_wait(feed);
    } while (pcap_dump_flush(dumper) == 0 && (feed->was_up || feed->state != FEED_DOWN) &&
             (poll(waits, COUNT_OF(waits), 200) >= 0 || errno == EINTR) && waits[1].revents == 0 &&
             waits[2].revents == 0);
    const bool worked = feed->was_up;
    feed_free(feed);
    pcap_dump_close(dumper);
    pcap_close(dead_handle);
    return worked ? EXIT_DONE : EXIT_TROUBLE;
}

static char *source_text(const ExtcapRequest *request, const char *scheme)
{
    const char *host = request->host ? request->host : "";
    if (g_str_equal(scheme, "serial")) {
        return g_strdup_printf("serial:%s:%s%s", request->device,
                               request->baud ? request->baud : "9600",
                               request->handshake ? ":handshake" : "");
    }
    return g_strdup_printf(strchr(host, ':') && *host != '[' ? "%s://[%s]%s%s" : "%s://%s%s%s",
                           scheme, host, request->port ? ":" : "",
                           request->port ? request->port : "");
}

static ExitCode serve_request(const ExtcapRequest *request, GError **error)
{
    size_t chosen = 0;
    while (chosen < COUNT_OF(interfaces) &&
           g_strcmp0(request->interface, interfaces[chosen].name) != 0) {
        chosen++;
    }
    if (request->list || !request->interface) {
        (void)puts("extcap {version=" RSPFSCOPE_VERSION "}");
        for (size_t i = 0; request->list && i < COUNT_OF(interfaces); i++) {
            (void)printf("interface {value=%s}{display=%s}\n", interfaces[i].name,
                         interfaces[i].title);
        }
    } else if (chosen == COUNT_OF(interfaces)) {
        SET_ERROR(error, "there is no interface %s", request->interface);
    } else if (request->link_types) {
        (void)printf("dlt {number=%d}{name=AX25_KISS}{display=AX.25 with KISS header}\n",
                     LINK_KISS);
    } else if (request->settings) {
        (void)fputs(interfaces[chosen].settings, stdout);
    } else if (request->filter && *request->filter && request->capture) {
        SET_ERROR(error, "these interfaces take no capture filter; use a display filter");
    } else if (request->capture && g_str_equal(interfaces[chosen].scheme, "serial") &&
               (!request->device || !*request->device)) {
        SET_ERROR(error, "name the TNC's device in the interface's settings. There is no default, "
                         "since opening the wrong port can key a transmitter");
    } else if (request->capture && request->fifo) {
        g_autofree char *text = source_text(request, interfaces[chosen].scheme);
        SourceName *source = source_parse(text, error);
        return source ? capture(source, request->fifo) : EXIT_TROUBLE;
    }
    return *error ? EXIT_TROUBLE : EXIT_DONE;
}

ExitCode extcap_run(char **arguments)
{
    ExtcapRequest request = {0};
    g_auto(GStrv) words = g_strdupv(arguments);
    const GOptionEntry entries[] = {
        {"extcap-interfaces", 0, 0, G_OPTION_ARG_NONE, &request.list, NULL, NULL},
        {"extcap-dlts", 0, 0, G_OPTION_ARG_NONE, &request.link_types, NULL, NULL},
        {"extcap-config", 0, 0, G_OPTION_ARG_NONE, &request.settings, NULL, NULL},
        {"capture", 0, 0, G_OPTION_ARG_NONE, &request.capture, NULL, NULL},
        {"handshake", 0, 0, G_OPTION_ARG_NONE, &request.handshake, NULL, NULL},
        {"extcap-interface", 0, 0, G_OPTION_ARG_FILENAME, &request.interface, NULL, NULL},
        {"extcap-capture-filter", 0, 0, G_OPTION_ARG_FILENAME, &request.filter, NULL, NULL},
        {"fifo", 0, 0, G_OPTION_ARG_FILENAME, &request.fifo, NULL, NULL},
        {"host", 0, 0, G_OPTION_ARG_FILENAME, &request.host, NULL, NULL},
        {"port", 0, 0, G_OPTION_ARG_FILENAME, &request.port, NULL, NULL},
        {"device", 0, 0, G_OPTION_ARG_FILENAME, &request.device, NULL, NULL},
        {"baud", 0, 0, G_OPTION_ARG_FILENAME, &request.baud, NULL, NULL},
        {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
    };
    /* Each release of Wireshark passes options of its own, such as its version and a log level. */
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_option_context_set_ignore_unknown_options(context, true);
    g_option_context_add_main_entries(context, entries, NULL);
    const ExitCode code = g_option_context_parse_strv(context, &words, &error)
                              ? serve_request(&request, &error)
                              : EXIT_TROUBLE;
    if (error) {
        complain("%s", error->message);
    }
    program_free_values(entries);
    return code;
}
