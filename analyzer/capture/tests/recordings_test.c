/* The unwrapper on recordings of real routers. */
#include <glob.h>

#include "analyzer/capture/files/merge.h"
#include "analyzer/capture/tests/listener.h"
#include "analyzer/protocols/protocols.h"

static const FrameCounts *replay(const char *path, size_t snap_length)
{
    test_context("%s at snap length %zu", path, snap_length);
    Merge *merge = merge_open((const char *[]){path, NULL}, all_protocols, NULL);
    REQUIRE(merge);
    PacketListener *listener = listen_on(LINK_KISS);
    for (Frame frame; merge_next(merge, &frame);) {
        listener->interface = *frame.interface;
        listener->time = frame.time;
        (void)listener_hear_cut(frame.bytes, snap_length);
    }
    CHECK_NUMBER(merge_warnings(merge)->len, 0);
    merge_close(merge);
    return unwrapper_counts(listener->unwrapper);
}

static void for_each_recording(const char *pattern, void (*check)(const char *path))
{
    glob_t found;
    REQUIRE(glob(pattern, 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        check(found.gl_pathv[i]);
    }
    globfree(&found);
}

static void check_nothing_malformed(const char *path)
{
    CHECK(replay(path, SIZE_MAX)->by_traffic[TRAFFIC_ROUTING] > 0);
    for (size_t snap_length = 14; snap_length < 400; snap_length += snap_length / 3) {
        const FrameCounts *counts = replay(path, snap_length);
        CHECK_NUMBER(counts->by_traffic[TRAFFIC_MALFORMED] + counts->by_traffic[TRAFFIC_NOT_AX25],
                     0);
    }
}

TEST(no_frame_from_jnos_is_malformed_at_any_snap_length)
{
    for_each_recording("traces/jnos/*/*.pcap", check_nothing_malformed);
}

static void check_same_as_one_interface(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *single = g_build_filename(folder, "capture.pcap", NULL);
    const uint32_t expected = replay(single, SIZE_MAX)->by_traffic[TRAFFIC_ROUTING];
    CHECK_NUMBER(replay(path, SIZE_MAX)->by_traffic[TRAFFIC_ROUTING], expected);
}

TEST(a_capture_of_all_interfaces_has_as_many_packets_take_effect_as_one_of_a_single_interface)
{
    for_each_recording("traces/jnos/*/any-*.pcap", check_same_as_one_interface);
}

static void check_nothing_spliced(const char *path)
{
    CHECK_NUMBER(replay(path, SIZE_MAX)->by_traffic[TRAFFIC_BAD_ROUTING], 0);
}

TEST(no_datagram_joined_from_a_jnos_connection_has_a_bad_checksum)
{
    for_each_recording("traces/jnos/connected*/*.pcap", check_nothing_spliced);
}
