/* The last frame is a new bulletin without links: its router has lost them all. */
#include "analyzer/tests/program.h"

#define CAPTURE "traces/reports/empty-bulletin/in.pcap"

TEST(decode_shows_an_empty_list)
{
    g_autoptr(Run) text = run("rspfscope decode " CAPTURE " | tail -1");
    CHECK_CONTAINS(text->out, "envelope 16: 44.128.0.1 #12 full (0)\n");
    g_autoptr(Run) json = run("rspfscope decode --json " CAPTURE " | tail -1");
    CHECK_CONTAINS(json->out, "\"sequence\": 12, \"subsequence\": 0, \"kind\": \"full\"");
}

static json_int_t stored_sequence(const char *options)
{
    json_auto_t *lsdb = run_json("rspfscope lsdb --json %s " CAPTURE, options);
    const json_t *router = find_by(json_object_get(lsdb, "routers"), "address", "44.128.0.2");
    return number_at(find_by(json_object_get(router, "bulletins"), "origin", "44.128.0.1"),
                     "sequence");
}

TEST(lsdb_stores_it_unless_the_sender_is_named_as_nos)
{
    CHECK_NUMBER(stored_sequence(""), 12);
    CHECK_NUMBER(stored_sequence("--dialect spec"), 12);
    CHECK_NUMBER(stored_sequence("--dialect 44.128.0.1=nos"), 11);
}
