/* A network interface, through libpcap. */
#include "analyzer/live/feed.h"

#include <pcap/pcap.h>

#include "analyzer/capture/files/file.h"

enum {
    SNAP_LENGTH = 65535 + 256,
    BUFFER_SIZE = 8 * 1024 * 1024,
    FRAMES_AT_A_TIME = 1024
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
    (void)pcap_set_timeout(pcap, 50);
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
    feed_deliver((Feed *)(void *)user, (Bytes){data, header->caplen}, header->len);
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
    if (pcap_dispatch(feed->pcap, FRAMES_AT_A_TIME, on_captured, (u_char *)feed) == PCAP_ERROR) {
        feed_fail(feed, false, "lost: %s", pcap_geterr(feed->pcap));
    } else if (pcap_get_required_select_timeout(feed->pcap)) {
        feed_fail(feed, false, "the interface is down");
    } else if (feed->now - feed->drops_checked >= SECOND) {
        feed->drops_checked = feed->now;
        report_drops(feed);
    }
}

const FeedKind feed_kind_interface = {open_interface, serve_interface, 0};
