/* Healthy networks draw nothing above a note, however little of them the monitor hears. */
#include "analyzer/protocols/rspf/tests/verdict.h"
#include "analyzer/tests/program.h"

enum {
    CUTS = 12,
    SEEDS = 20
};

static const char healthy[] =
    "traces/{faults/clean.pcap,textbook/capture.pcap,forms/*.{pcap,pcapng,gz,kiss},"
    "jnos/"
    "{pair,pair-ax*,pair-kisstcp,pair-tap,pair-tun,pair-tun-unicast,chain,diamond,connected,"
    "fragments}/*.pcap,"
    "jnos-sampled/{mesh7,multi-*,digipeated,end-node}/*.pcap}";

/* These test the link layers only: their hello counters leave out frames. */
static bool is_exempt(const char *path)
{
    return strstr(path, "forms/connected-") || strstr(path, "forms/netrom");
}

/* Returns how many frames there were. */
static uint32_t check_quiet(const char *path, Reception reception)
{
    g_autoptr(Analysis) analysis = audit_capture(path, reception);
    /* JNOS really does fail to install the default route that these advertise. */
    g_autofree char *alarms =
        alarms_of(analysis, strstr(path, "/fragments") ? "default-route-ignored" : NULL);
    test_context("%s, frames %u to %u, %u%% lost, seed %u", path, reception.first, reception.last,
                 reception.percent_lost, reception.seed);
    CHECK_TEXT(alarms, "");
    return unwrapper_counts(analysis->unwrapper)->frames;
}

/* SWEEP=N in the environment tries N times as many cuts and seeds. */
static unsigned thoroughness(void)
{
    const char *factor = g_getenv("SWEEP");
    return factor ? (unsigned)g_ascii_strtoull(factor, NULL, 10) : 1;
}

TEST(whole_or_starting_or_stopping_midway)
{
    g_auto(GStrv) paths = files_matching(healthy);
    for (char **path = paths; *path; path++) {
        const uint32_t frames =
            is_exempt(*path) ? 0 : check_quiet(*path, (Reception){1, UINT32_MAX, 0, 0});
        for (uint32_t cut = 2; cut < frames; cut += frames / (CUTS * thoroughness()) + 1) {
            check_quiet(*path, (Reception){1, cut, 0, 0});
            check_quiet(*path, (Reception){cut, frames, 0, 0});
        }
    }
}

TEST(with_a_tenth_of_the_frames_lost)
{
    g_auto(GStrv) paths = files_matching(healthy);
    for (char **path = paths; *path; path++) {
        for (unsigned seed = 1; seed <= SEEDS * thoroughness() && !is_exempt(*path); seed++) {
            check_quiet(*path, (Reception){seed % 4 == 0 ? seed % 50 : 1,
                                           seed % 5 == 0 ? 40 + seed % 100 : UINT32_MAX, 10, seed});
        }
    }
}

TEST(one_stations_view_blames_nobody_for_what_it_could_not_hear)
{
    g_auto(GStrv) paths = files_matching("traces/jnos/*/view-*.pcap");
    CHECK_NUMBER(g_strv_length(paths), 6);
    for (char **path = paths; *path; path++) {
        check_quiet(*path, (Reception){1, UINT32_MAX, 0, 0});
    }
}
