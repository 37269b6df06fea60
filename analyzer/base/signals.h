/* The signals that end a program in good order. */
#pragma once

#include <signal.h>
#include <stddef.h>
#include <sys/signalfd.h>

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

/* Blocks the signals, so that a loop can poll for them between two frames. */
static inline int open_signalfd(sigset_t set)
{
    (void)sigprocmask(SIG_BLOCK, &set, NULL);
    return signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
}
