/* The plugin against the analyzer, on every trace that Wireshark can carry. */
#include "analyzer/wireshark/tests/tshark.h"

/* docs/wireshark.md says why these cannot reach a plugin. */
static bool is_out_of_reach(const char *capture)
{
    return strstr(capture, "connected-mod-128") || strstr(capture, "ui-poll-bit") ||
           strstr(capture, "pair-kisstcp");
}

static void check_traces(const char *pattern)
{
    g_auto(GStrv) captures = files_matching(pattern);
    for (char **capture = captures; *capture; capture++) {
        if (!is_out_of_reach(*capture)) {
            CHECK(check_agreement(*capture) > 0);
        }
    }
}

TEST(generated_captures_agree)
{
    check_traces("traces/{forms,textbook,short-horizon}/*.{pcap,pcapng,gz}");
}

TEST(recordings_of_jnos_agree)
{
    check_traces("traces/jnos*/*/*.pcap");
}

TEST(the_summary_and_expert_items_are_the_same_with_and_without_a_tree)
{
    g_auto(GStrv) captures =
        files_matching("traces/{forms/{connected-segments,rspf-fragments,digipeated}.pcap,jnos/"
                       "{fragments-lossy/view-B,probes/capture}.pcap}");
    for (char **capture = captures; *capture; capture++) {
        g_autofree char *without = tshark(*capture, "| grep RSPF");
        g_autofree char *with = tshark(*capture, "-Y 'rspf.link.cost || frame' | grep RSPF");
        g_autofree char *twice = tshark(*capture, "-2 -R 'rspf.link.cost || frame' | grep RSPF");
        CHECK_CONTAINS(without, "RSPF");
        CHECK_TEXT(with, without);
        CHECK_TEXT(twice, without);
        g_autofree char *experts = tshark(*capture, "-q -z expert | grep RSPF; true");
        g_autofree char *experts_with =
            tshark(*capture, "-q -2 -z 'expert,rspf.link.cost || frame' | grep RSPF; true");
        CHECK_TEXT(experts_with, experts);
    }
}
