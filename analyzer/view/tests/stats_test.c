/* `stats`. */
#include "analyzer/tests/air.h"
#include "analyzer/tests/program.h"

#define FAILURE "traces/jnos/failure/capture.pcap"

static double real_at(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

/* Each frame there is one UI frame behind a KISS octet. On the air it has flags and an FCS. */
TEST(airtime_is_that_of_the_frames_that_tshark_counts)
{
    g_autoptr(Run) tshark = run("tshark -r " FAILURE " -Y ip.proto==73 -T fields -e frame.len | "
                                "awk '{ octets += $1 - 1 + 4 } END { print NR, octets }'");
    json_auto_t *stats = run_json("rspfscope stats --json --baud 9600 " FAILURE);
    const json_t *channel = json_array_get(json_object_get(stats, "channels"), 0);
    g_autofree char *ours = g_strdup_printf("%d %d\n", (int)number_at(channel, "rspf"),
                                            (int)number_at(channel, "rspf_octets"));
    CHECK_TEXT(ours, tshark->out);
    const double bits = real_at(channel, "airtime") * real_at(stats, "seconds") * 9600;
    CHECK_NUMBER(bits / 8 + 0.5, number_at(channel, "rspf_octets"));
}

TEST(the_intervals_are_those_that_jnos_was_given)
{
    g_autoptr(Run) result = run("rspfscope stats " FAILURE " | grep -c ' 15 s  *25 s  *0%% '");
    CHECK_TEXT(result->out, "5\n");
}

TEST(loss_is_told_by_router_and_by_channel)
{
    g_autoptr(Air) air =
        air_with("A hello; B hello; ~A ping B; A hello; B pong A; B hello; A port 1; A hello");
    json_auto_t *stats = run_json("rspfscope stats --json %s", air_save(air));
    const json_t *channels = json_object_get(stats, "channels");
    const json_t *ports =
        json_object_get(json_array_get(json_object_get(stats, "routers"), 0), "ports");
    CHECK_NUMBER(json_array_size(channels), 2);
    CHECK_NUMBER(json_array_size(ports), 2);
    CHECK_NUMBER(number_at(json_array_get(channels, 0), "routers"), 2);
    CHECK_NUMBER(100 * real_at(json_array_get(channels, 0), "loss"), 25);
    CHECK_NUMBER(100 * real_at(json_array_get(ports, 0), "loss"), 50);
}

TEST(without_time_there_is_no_airtime)
{
    g_autoptr(Run) result = run("rspfscope stats $(ls traces/forms/*.kiss | head -1)");
    CHECK_CONTAINS(result->out, "airtime is not known");
    g_autoptr(Run) zero = run("rspfscope stats --baud 0 " FAILURE);
    CHECK_NUMBER(zero->status, 2);
    CHECK_CONTAINS(zero->err, "--baud takes a number");
}
