/* A network interface, through libpcap. */
#include "analyzer/live/feed.h"

#include <pcap/pcap.h>

#include "analyzer/capture/files/file.h"
#include "analyzer/live/clock.h"

/* With a timeout, the kernel gives each frame of a quiet channel a block of 256 KiB. In immediate
 * mode a frame takes a slot of the snap length, which with its header fits in 8 KiB. */
enum {
    SNAP_LENGTH = 8000,
    RING_FRAMES = 2048,
    BUFFER_SIZE = RING_FRAMES * 8192
};

static void fail_to_open(Feed *feed, int status)
{
    if (status == PCAP_ERROR_PERM_DENIED || status == PCAP_ERROR_PROMISC_PERM_DENIED) {
        feed_fail(feed, true,
                  "may not capture. Start as root, which is given up once the sources are "
                  "open, or with CAP_NET_RAW");
    } else if (status == PCAP_ERROR_NO_SUCH_DEVICE) {
        feed_fail(feed, false,
                  "there is no such interface or capture file; `ip link` lists the interfaces");
    } else if (status == PCAP_ERROR_IFACE_NOT_UP) {
        feed_fail(feed, false, "the interface is down");
    } else {
        feed_fail(feed, false, "cannot capture: %s", pcap_geterr(feed->pcap));
    }
}

static void open_interface(Feed *feed)
{
    char message[PCAP_ERRBUF_SIZE] = "";
    const bool any = g_str_equal(feed->source->place, "any");
    pcap_t *pcap = feed->pcap = pcap_create(feed->source->place, message);
    if (!pcap) {
        feed_fail(feed, false, "cannot capture: %s", message);
        return;
    }
    /* These fail only on a handle that is active already. */
    (void)pcap_set_snaplen(pcap, SNAP_LENGTH);
    (void)pcap_set_buffer_size(pcap, BUFFER_SIZE);
    (void)pcap_set_promisc(pcap, !any);
    (void)pcap_set_immediate_mode(pcap, true);
    const int status = pcap_activate(pcap);
    if (status < 0 || pcap_setnonblock(pcap, 1, message) != 0) {
        fail_to_open(feed, status);
        return;
    }
    if (any) {
        (void)pcap_set_datalink(pcap, DLT_LINUX_SLL2); /* which tells the interfaces apart */
    }
    const uint32_t link_type = link_type_of_pcap(pcap_datalink(pcap));
    if (!link_type_name(link_type)) {
        g_autoptr(GError) error = NULL;
        set_link_type_error(&error, link_type);
        feed_fail(feed, true, "%s", error->message);
        return;
    }
    feed->interface.link_type = link_type;
    feed->descriptor = pcap_get_selectable_fd(pcap);
    feed->pcap_drops = 0;
    feed_up(feed);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libpcap's signature */
static void on_captured(u_char *user, const struct pcap_pkthdr *header, const u_char *data)
{
    Feed *feed = (Feed *)(void *)user;
    const Frame frame = {.interface = &feed->interface,
                         .bytes = {data, header->caplen},
                         .original_length = header->len};
    const Time captured = time_of((uint64_t)header->ts.tv_sec, (uint64_t)header->ts.tv_usec * 1000);
    /* It came after the ring was last emptied, whatever has been done to the wall clock since. */
    const Time longest = time_since_boot() - feed->served_before;
    feed_deliver(feed, &frame, CLAMP(wall_time() - captured, 0, longest));
}

static void report_drops(Feed *feed)
{
    struct pcap_stat counts;
    if (pcap_stats(feed->pcap, &counts) == 0 && counts.ps_drop != feed->pcap_drops) {
        const uint32_t dropped = counts.ps_drop - feed->pcap_drops;
        feed->pcap_drops = counts.ps_drop;
        feed->drops += dropped;
        feed_notify(feed, FEED_EVENT_DROPS, "libpcap dropped %u frames that were not read in time",
                    dropped);
    }
}

/* libpcap finds out that an interface has gone only when it is asked for frames. */
static void serve_interface(Feed *feed, bool ready)
{
    (void)ready;
    if (pcap_dispatch(feed->pcap, 2 * RING_FRAMES, on_captured, (u_char *)feed) == PCAP_ERROR) {
        feed_fail(feed, false, "lost: %s", pcap_geterr(feed->pcap));
    } else if (pcap_get_required_select_timeout(feed->pcap)) {
        feed_fail(feed, false, "the interface is down");
    } else {
        report_drops(feed);
    }
}

static void close_interface(Feed *feed)
{
    if (feed->pcap) {
        pcap_close(g_steal_pointer(&feed->pcap));
        feed->descriptor = -1; /* it was libpcap's */
    }
}

const FeedKind feed_kind_interface = {.open = open_interface,
                                      .serve = serve_interface,
                                      .close = close_interface,
                                      .keeps_times = true};
