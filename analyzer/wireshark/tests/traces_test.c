/* The plugin against the analyzer, on the generated traces, and against itself. */
#include "analyzer/wireshark/tests/tshark.h"

TEST(generated_captures_agree)
{
    check_traces("traces/{forms,textbook,short-horizon}/*.{pcap,pcapng,gz}");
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
