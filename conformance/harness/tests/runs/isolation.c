/* Starting devices, and leaving nothing behind. */
#include <unistd.h>

#include "conformance/harness/tests/workdir.h"

/* Every process of the device holds this lock, so it is free again only when all have gone. */
#define STUBBORN_DEVICE                                                                            \
    "format: 1\nbase: silent\nname: stubborn\ntimers: {startup: 600}\n"                            \
    "start: [flock, -s, $profile_folder/lock, sh, -c, 'trap \"\" TERM INT HUP; setsid sleep 600 "  \
    "& "                                                                                           \
    "touch \"$$0\"; sleep 600', $profile_folder/up]\n"

TEST(an_interrupt_or_a_crash_leaves_no_process_or_interface)
{
    static const char *const signals[] = {"INT", "TERM", "KILL"};
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "stubborn.yaml", STUBBORN_DEVICE);
    g_autoptr(Run) before = run("ip -o link; ip route");
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        g_autoptr(Run) result = workdir_run(
            workdir,
            "rm -f up; env --default-signal rspfcert run -p stubborn.yaml -j 2 'hello-*' & main=$!;"
            "timeout 60 sh -c 'until [ -e up ]; do sleep 0.1; done'; flock -n lock true || echo "
            "held;"
            "kill -%s $main; wait $main; echo status $?; flock -w 20 lock echo free",
            signals[i]);
        const bool killed = g_str_equal(signals[i], "KILL");
        CHECK(g_str_has_prefix(result->out, "held\n"));
        CHECK_CONTAINS(result->out, killed ? "status 137\nfree\n" : "status 1\nfree\n");
        CHECK(killed || strstr(result->out, "the run was interrupted"));
    }
    g_autoptr(Run) after = run("ip -o link; ip route");
    CHECK_TEXT(after->out, before->out);
}

TEST(a_device_that_does_not_start_is_an_error_that_says_why)
{
    static const char *const cases[][3] = {
        {"absent", "start: no-such-router", "cannot run no-such-router: it is not installed"},
        {"setup", "setup: [[sh, -c, 'echo no licence; exit 3']]",
         "exited with status 3; its last words: no licence"},
        {"exits", "start: rspfref absent.yaml", "the device did not start"},
    };
    g_autoptr(Workdir) workdir = workdir_new();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autofree char *profile =
            g_strconcat("base: silent\ntimers: {startup: 30}\n", cases[i][1], NULL);
        workdir_queue(workdir, cases[i][0], profile, "hello-sent");
    }
    workdir_run_queue(workdir);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_auto_t *report = workdir_report(workdir, cases[i][0]);
        CHECK_TEXT(text_at(result_of(report, "hello-sent"), "verdict"), "error");
        CHECK_CONTAINS(text_at(result_of(report, "hello-sent"), "reason"), cases[i][2]);
    }
}

TEST(an_ignored_sigchld_does_not_hide_how_a_command_ended)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "fails.yaml",
                  "format: 1\nbase: silent\nname: fails\nsetup: [[sh, -c, 'exit 3']]\n");
    g_autoptr(Run) result =
        workdir_run(workdir, "env --ignore-signal=CHLD rspfcert run -p fails.yaml hello-sent");
    CHECK_CONTAINS(result->out, "exited with status 3");
}

TEST(a_run_under_nohup_outlasts_a_hangup)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "slow.yaml",
                  "format: 1\nbase: reference\nname: slow\n"
                  "setup: [[sh, -c, 'touch \"$$0\"; sleep 1', $profile_folder/up]]\n");
    g_autoptr(Run) result =
        workdir_run(workdir, "nohup rspfcert run -p slow.yaml -j 1 hello-sent least-cost & main=$!;"
                             "timeout 60 sh -c 'until [ -e up ]; do sleep 0.1; done';"
                             "kill -HUP $main; wait $main");
    CHECK_CONTAINS(result->out, ": 2 pass\n");
}

TEST(values_stay_single_arguments_and_the_stop_command_runs)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "echo.yaml",
                  "format: 1\nbase: silent\nname: echo\n"
                  "start: printf '[%%s]' $folder/x --port=$interface:$port_cost '$$HOME'\n"
                  "stop: echo stopped\n");
    g_autoptr(Run) result = workdir_run(
        workdir, "rspfcert run -p echo.yaml -o 'a b; $(touch c)' cost-of-each-port > /dev/null;"
                 "cat a*/cost-of-each-port.device/device.log");
    g_autofree char *expected = g_strdup_printf(
        "[%s/a b; $(touch "
        "c)/cost-of-each-port.device/x][--port=tap0:3][--port=tap1:11][$HOME]stopped\n",
        workdir->folder);
    CHECK_TEXT(result->out, expected);
}

TEST(a_daemon_is_told_to_stop)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "daemon.yaml",
                  "format: 1\nbase: silent\nname: daemon\n"
                  "start: [sh, -c, '(trap \"echo told; exit\" TERM; sleep 99 & wait) &']\n");
    g_autoptr(Run) result = workdir_run(
        workdir, "rspfcert run -p daemon.yaml -o r hello-sent > /dev/null; cat r/*/device.log");
    CHECK_TEXT(result->out, "told\n");
}

/* The router says hello every 30 s of its own, which libfaketime turns into 1.5 s of ours. */
TEST(a_profile_can_speed_up_the_clock)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_queue(
        workdir, "fast",
        "base: reference\nspeed: 20\nsetup:\nstart: env ASAN_OPTIONS=verify_asan_link_order=0 "
        "rspfref router.yaml\n"
        "timers: {startup: 200, reaction: 16, hello: 30, update: 100, suspect: 70, ping: 20, "
        "end_node: 160}",
        "hello-periodic");
    workdir_run_queue(workdir);
    json_auto_t *report = workdir_report(workdir, "fast");
    CHECK_TEXT(text_at(result_of(report, "hello-periodic"), "verdict"), "pass");
}

/* Its setup fails unless /sys has the tap, no interface of the host's, and the host's cgroups. */
static void write_sysfs_profile(const Workdir *workdir)
{
    workdir_write(
        workdir, "sysfs.yaml",
        "format: 1\nbase: reference\nname: sysfs\nsetup:\n"
        "- [sh, -c, 'ip -o link | cut -d: -f2 | tr -d \" \" | cut -d@ -f1 | sort > links']\n"
        "- [sh, -c, 'cd /sys/class/net; ls -d */ | tr -d / | diff - \"$$0\"', $folder/links]\n"
        "- [grep, -qx, '256', /sys/class/net/tap0/mtu]\n"
        "- [sh, -c, 'ls /sys/fs/cgroup | diff - \"$$0\"', $profile_folder/cgroups]\n");
    run_free(workdir_run(workdir, "ls /sys/fs/cgroup > cgroups"));
}

TEST(a_device_finds_its_own_interfaces_in_sysfs)
{
    g_autoptr(Workdir) workdir = workdir_new();
    write_sysfs_profile(workdir);
    g_autoptr(Run) result = workdir_run(workdir, "rspfcert run -p sysfs.yaml hello-sent");
    CHECK_CONTAINS(result->out, ": 1 pass\n");
}

/* As root, the test first makes itself a private /dev/net with the given mode, and an ordinary
 * user. */
static Run *run_unprivileged(const Workdir *workdir, const char *mode)
{
    if (geteuid() != 0) {
        return workdir_run(workdir, "rspfcert run -p sysfs.yaml least-cost");
    }
    return workdir_run(
        workdir,
        "mkdir -p bin; cp \"$(command -v rspfcert)\" \"$(command -v rspfref)\" bin;"
        "cp -rL \"$(dirname \"$(command -v rspfcert)\")/../share\" .; chmod -R a+rwX .;"
        "unshare --mount sh -c 'mount -t tmpfs none /dev/net && mknod -m %s /dev/net/tun c 10 200 "
        "&&"
        "exec setpriv --reuid=65534 --regid=65534 --clear-groups bin/rspfcert run -p sysfs.yaml "
        "least-cost'",
        mode);
}

TEST(root_is_not_needed_and_what_is_missing_is_named)
{
    g_autoptr(Workdir) workdir = workdir_new();
    write_sysfs_profile(workdir);
    g_autoptr(Run) allowed = run_unprivileged(workdir, "666");
    CHECK_TEXT(allowed->err, "");
    CHECK_CONTAINS(allowed->out, ": 1 pass\n");
    if (geteuid() == 0) {
        g_autoptr(Run) barred = run_unprivileged(workdir, "600");
        CHECK_CONTAINS(barred->err,
                       "cannot open /dev/net/tun: Permission denied. Give it its usual mode");
        CHECK_NUMBER(barred->status, 2);
    }
    g_autoptr(Run) limited = workdir_run(
        workdir, "unshare --map-root-user sh -c 'echo 0 > /proc/sys/user/max_net_namespaces;"
                 "rspfcert run -p reference least-cost'");
    CHECK_CONTAINS(limited->err, "user.max_net_namespaces");
    CHECK_NUMBER(limited->status, 2);
}
