/* The dashboard, in a real terminal that tmux provides. */
#include "analyzer/monitor/tests/shack.h"

#define TMUX "tmux -u -S socket "
#define SCREEN TMUX "capture-pane -p"

static void press(const Shack *shack, const char *keys, const char *expected)
{
    run_free(shack_run(shack, TMUX "send-keys %s", keys));
    shack_await_command(shack, SCREEN, expected);
}

TEST(it_shows_each_view_follows_a_resize_and_restores_the_terminal)
{
    g_autoptr(Shack) shack = shack_new();
    shack_start(shack, "exec " TMUX "-f /dev/null -D");
    shack_await_command(shack, "ss -lxH", " socket ");
    run_free(shack_run(shack, TMUX "new-session -d -x 80 -y 24 'echo before; stty -g > old; "
                                   "rspfscope monitor --dashboard --speed max "
                                   "$TRACES/jnos/diamond-multiport/capture.pcap > /dev/tty; echo "
                                   "status $?; stty -g > new; exec cat'"));
    shack_await_command(shack, SCREEN, "replay ended");
    shack_await_command(shack, SCREEN, "44.128.3.4  N0DDD-1   nos      heard");
    shack_await_command(shack, SCREEN,
                        "44.128.3.3/32  N0CCC-1     10  proven    44.128.3.3 (N0CCC-1)");
    shack_await_command(shack, SCREEN, "RSPFv21");
    press(shack, "Down", "44.128.3.1/32");
    press(shack, "2", "LISTS (AT COST)");
    press(shack, "Tab", "LOSS AT MONITOR");
    press(shack, "4", "FRAMES");
    press(shack, "5", "warning route-not-shortest");
    press(shack, "6 NPage", "THE NEWEST FIRST");
    run_free(shack_run(shack, TMUX "resize-window -x 30 -y 8"));
    shack_await_command(shack, SCREEN, "Too small");
    run_free(shack_run(shack, TMUX "resize-window -x 120 -y 40"));
    shack_await_command(shack, SCREEN "| sed -n 40p", "q quit");
    press(shack, "q", "status 0");
    shack_await_command(
        shack, "cmp old new && echo same; " TMUX "display -p '#{alternate_on} #{cursor_flag}'",
        "same\n0 1");
    shack_await_command(shack, SCREEN " -S -200", "before");
    run_free(shack_run(shack, TMUX "kill-server"));
    (void)shack_stop(shack, 0);
}
