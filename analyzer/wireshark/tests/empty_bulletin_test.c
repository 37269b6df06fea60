#include "analyzer/wireshark/tests/tshark.h"

#define CAPTURE "traces/reports/empty-bulletin/in.pcap"

TEST(a_new_bulletin_without_links_is_an_empty_list_in_one_pass_and_in_two)
{
    g_autofree char *seen =
        tshark(CAPTURE, "-Y frame.number==17 -T fields -e rspf.bulletin.kind -e _ws.col.Info");
    CHECK_TEXT(seen, "full\tUpdate: 44.128.0.1 #12 full (0)\n");
    CHECK_NUMBER(check_agreement(CAPTURE), 17);
}
