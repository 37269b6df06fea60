/* The plugin against the analyzer, on the recordings of real routers. These are apart from
 * traces_test.c so that the two can run at once: most of the time goes into starting tshark. */
#include "analyzer/wireshark/tests/tshark.h"

TEST(recordings_of_jnos_agree)
{
    check_traces("traces/jnos*/*/*.pcap");
}
