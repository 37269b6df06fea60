/* The recorder on a disk that fails only when it is asked to store what was written. */
#include "analyzer/live/recorder.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "analyzer/monitor/tests/testbed.h"

static int disk_problem;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's is reserved */
int fdatasync(int descriptor)
{
    (void)descriptor;
    errno = disk_problem;
    return disk_problem == 0 ? 0 : -1;
}

static void on_status(void *news, bool working, const char *message)
{
    g_string_append_printf(news, "%s: %s\n", working ? "up" : "down", message);
}

/* Frames come 10 s apart, so each is tried. */
static void add_frame(Recorder *recorder, uint32_t number, int problem, bool sync)
{
    static const Interface interface = {LINK_KISS, 0, "tnc", 0, 0};
    const Time time = 10 * SECOND * number;
    disk_problem = problem;
    recorder_add(
        recorder,
        &(Frame){number, time, true, &interface, hex("00 01 02"), 3, DIRECTION_UNKNOWN, false},
        time, sync);
    if (number % 2 == 0) {
        recorder_sync(recorder);
    }
}

/* Frames 3 to 6 of 8 meet the problem. `kept` has each frame's time and comments. */
static void check_recording(int problem, bool sync, const char *told, const char *kept)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GString) news = g_string_new("");
    g_autofree char *path = g_build_filename(testbed->folder, "r.pcapng", NULL);
    const RecorderSettings settings = {.path = path, .on_status = on_status, .context = news};
    Recorder *recorder = recorder_new(&settings, NULL);
    REQUIRE(recorder);
    for (uint32_t number = 1; number <= 8; number++) {
        if (number == 5) {
            recorder_note(recorder, g_strdup("note"));
        }
        add_frame(recorder, number, number >= 3 && number <= 6 ? problem : 0, sync);
    }
    recorder_finish(recorder);
    recorder_free(recorder);
    CHECK_TEXT(news->str, told);
    g_autoptr(Run) frames = testbed_run(
        testbed,
        "tshark -r r.pcapng -T fields -e frame.time_epoch -e frame.comment | sed 's/.0*\t/ /'");
    CHECK_TEXT(frames->out, kept);
}

TEST(a_failed_sync_is_told_once_and_leaves_no_hole)
{
    static const int problems[] = {EIO, ENOSPC, EROFS};
    for (size_t i = 0; i < COUNT_OF(problems); i++) {
        g_autofree char *told =
            g_strdup_printf("down: cannot write: %s. The audit goes on, and so will the recording "
                            "when it can\nup: recording again; it lacks 4 frames\n",
                            g_strerror(problems[i]));
        check_recording(problems[i], i > 0, told,
                        "10 \n20 \n70 note,This is frame 7 of the monitor's run.\n80 \n");
    }
}

TEST(a_file_system_without_sync_is_no_failure)
{
    check_recording(EINVAL, true, "", "10 \n20 \n30 \n40 \n50 note\n60 \n70 \n80 \n");
}

static int open_null(void *context, uint32_t what)
{
    (void)context;
    (void)what;
    return open("/dev/null", O_WRONLY | O_CLOEXEC);
}

TEST(a_file_from_the_privileged_process_that_we_have_no_descriptor_for_has_its_cause)
{
    Privsep *privsep = privsep_start(open_null, NULL, NULL);
    struct rlimit limit;
    REQUIRE(privsep && getrlimit(RLIMIT_NOFILE, &limit) == 0);
    REQUIRE(setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, limit.rlim_max}) == 0);
    const int descriptor = privsep_open(privsep, 0);
    const int cause = errno;
    REQUIRE(setrlimit(RLIMIT_NOFILE, &limit) == 0);
    CHECK_NUMBER(descriptor, -1);
    CHECK_NUMBER(cause, EMFILE);
    privsep_stop(privsep);
}
