/* The signals that end a program in good order. */
#pragma once

#include <signal.h>
#include <stddef.h>

/* For signalfd. It also reports a signal that is ignored, so under nohup SIGHUP is left out. */
static inline sigset_t ending_signals(void)
{
    sigset_t set;
    struct sigaction hangup;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    if (sigaction(SIGHUP, NULL, &hangup) != 0 || hangup.sa_handler != SIG_IGN) {
        sigaddset(&set, SIGHUP);
    }
    return set;
}
