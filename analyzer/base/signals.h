/* The signals that end a program in good order. */
#pragma once

#include <signal.h>
#include <stddef.h>

static inline sigset_t one_signal(int number)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    return set;
}

/* For signalfd. It also reports a signal that is ignored, so under nohup SIGHUP is left out. */
static inline sigset_t ending_signals(void)
{
    sigset_t set = one_signal(SIGINT);
    struct sigaction hangup;
    sigaddset(&set, SIGTERM);
    if (sigaction(SIGHUP, NULL, &hangup) != 0 || hangup.sa_handler != SIG_IGN) {
        sigaddset(&set, SIGHUP);
    }
    return set;
}
