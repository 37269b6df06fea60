#include "analyzer/cli/tests/station_view.h"

#include <pcap/pcap.h>

#include "analyzer/tests/program.h"

/* After KISS's octet and the destination, the third character of a callsign like N0AAA. */
enum {
    SENDER_LETTER_OFFSET = 1 + 7 + 2
};

static bool is_event_of(const char *what, const char *verb, const char *a, const char *b)
{
    g_autofree char *one_way = g_strdup_printf("%s %s %s", verb, a, b);
    g_autofree char *other_way = g_strdup_printf("%s %s %s", verb, b, a);
    return g_str_equal(what, one_way) || g_str_equal(what, other_way);
}

static bool hears(const json_t *setup, const char *station, const char *sender, guint frame)
{
    bool heard = has_text(json_object_get(json_object_get(setup, "hears"), station), sender);
    size_t i;
    json_t *event;
    json_array_foreach (json_object_get(setup, "events"), i, event) {
        if (number_at(event, "after_frame") < frame) {
            heard &= !is_event_of(text_at(event, "what"), "cut", station, sender);
            heard |= is_event_of(text_at(event, "what"), "join", station, sender);
        }
    }
    return heard;
}

GArray *station_view_write(const char *capture, const json_t *setup, const char *station,
                           const char *path)
{
    char error[PCAP_ERRBUF_SIZE];
    pcap_t *pcap = pcap_open_offline(capture, error);
    REQUIRE(pcap && pcap_datalink(pcap) == DLT_AX25_KISS);
    pcap_dumper_t *dumper = pcap_dump_open(pcap, path);
    REQUIRE(dumper);
    GArray *counts = g_array_new(false, false, sizeof(uint32_t));
    uint32_t kept = 0;
    g_array_append_val(counts, kept);
    struct pcap_pkthdr *header;
    for (const u_char *frame; pcap_next_ex(pcap, &header, &frame) == 1;) {
        REQUIRE(header->caplen > SENDER_LETTER_OFFSET);
        const char sender[] = {(char)(frame[SENDER_LETTER_OFFSET] >> 1), 0};
        if (g_str_equal(sender, station) || hears(setup, station, sender, counts->len)) {
            pcap_dump((u_char *)dumper, header, frame);
            kept++;
        }
        g_array_append_val(counts, kept);
    }
    pcap_dump_close(dumper);
    pcap_close(pcap);
    return counts;
}
