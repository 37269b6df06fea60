/* The dashboard, in a real terminal that tmux provides. */
#include "analyzer/monitor/tests/testbed.h"

#define TMUX "tmux -u -S socket "
#define SCREEN TMUX "capture-pane -p"

static void press(const Testbed *testbed, const char *keys, const char *expected)
{
    run_free(testbed_run(testbed, TMUX "send-keys %s", keys));
    testbed_await_command(testbed, SCREEN, expected);
}

TEST(it_shows_each_view_follows_a_resize_and_restores_the_terminal)
{
    g_autoptr(Testbed) testbed = testbed_new();
    testbed_start(testbed, "exec " TMUX "-f /dev/null -D");
    testbed_await_command(testbed, "ss -lxH", " socket ");
    run_free(testbed_run(testbed,
                         TMUX "new-session -d -x 80 -y 24 'echo before; stty -g > old; "
                              "rspfscope monitor --dashboard --speed max "
                              "$TRACES/jnos/diamond-multiport/capture.pcap > /dev/tty; echo "
                              "status $?; stty -g > new; exec cat'"));
    testbed_await_command(testbed, SCREEN, "replay ended");
    testbed_await_command(testbed, SCREEN, "44.128.3.4  N0DDD-1   nos      heard");
    testbed_await_command(testbed, SCREEN,
                          "44.128.3.3/32  N0CCC-1     10  proven    good    44.128.3.3 (N0CCC-1)");
    testbed_await_command(testbed, SCREEN, "RSPFv21");
    press(testbed, "Down", "44.128.3.1/32");
    press(testbed, "2", "LISTS (AT COST)");
    press(testbed, "Tab", "LOSS AT MONITOR");
    press(testbed, "4", "FRAMES");
    press(testbed, "5", "warning route-not-shortest");
    press(testbed, "6 NPage", "THE NEWEST FIRST");
    run_free(testbed_run(testbed, TMUX "resize-window -x 30 -y 8"));
    testbed_await_command(testbed, SCREEN, "Too small");
    run_free(testbed_run(testbed, TMUX "resize-window -x 120 -y 40"));
    testbed_await_command(testbed, SCREEN "| sed -n 40p", "q quit");
    press(testbed, "q", "status 0");
    testbed_await_command(
        testbed, "cmp old new && echo same; " TMUX "display -p '#{alternate_on} #{cursor_flag}'",
        "same\n0 1");
    testbed_await_command(testbed, SCREEN " -S -200", "before");
    run_free(testbed_run(testbed, TMUX "kill-server"));
    (void)testbed_stop(testbed, 0);
}

TEST(it_leads_with_the_cause_and_has_help_a_search_and_a_count)
{
    g_autoptr(Testbed) testbed = testbed_new();
    testbed_start(testbed, "exec " TMUX "-f /dev/null -D");
    testbed_await_command(testbed, "ss -lxH", " socket ");
    run_free(testbed_run(testbed, TMUX "new-session -d -x 80 -y 24 'rspfscope monitor --dashboard "
                                       "--speed max $TRACES/field/manual-route/capture.pcap'"));
    testbed_await_command(testbed, SCREEN, "replay ended");
    testbed_await_command(testbed, SCREEN "| sed -n 1p", "5 routers");
    testbed_await_command(testbed, SCREEN "| sed -n 2p", "(N0CKR-2) sends datagrams for");
    press(testbed, "?", "Any key goes back");
    press(testbed, "q", "q quit");
    press(testbed, "/ b q v Enter", "/BQV  Esc shows all 5 routers");
    testbed_await_command(testbed, SCREEN "| grep -c ' nos '", "1");
    testbed_await_command(testbed, SCREEN, "broken  44.128.33.59 (N0CKR-2)");
    press(testbed, "/ z", "No router matches the search.");
    press(testbed, "Escape", "q quit");
    testbed_await_command(testbed, SCREEN, "N0APW-7   nos");
    run_free(testbed_run(testbed, TMUX "kill-server"));
    (void)testbed_stop(testbed, 0);
}
