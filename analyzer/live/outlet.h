/* Writes to a reader that may stop: a pipe, a socket or a terminal. What it does not take at once
 * is queued, and once the queue is full and the reader has stopped, whole pieces are refused. */
#pragma once

#include <poll.h>
#include <stdio.h>

#include "analyzer/base/common.h"
#include "analyzer/base/signals.h"

enum {
    OUTLET_LIMIT = 1024 * 1024
};

typedef struct {
    int descriptor; /* borrowed */
    bool patient;   /* waits in place of refusing, until an ending signal is pending */
    int problem;    /* 0, the latest write's errno, or EAGAIN while pieces are refused */
    uint64_t refused;

    GQueue batches; /* GByteArray */
    size_t sent;    /* of the first */
    size_t queued;
    Time moved_at;
    bool ending;
    Time waited; /* since it was ending */
} Outlet;

/* Takes over SIGALRM and the real-time interval timer. */
Outlet *outlet_new(int descriptor);
void outlet_free(Outlet *outlet);

/* Queues all of it, or none with errno set to EAGAIN. */
bool outlet_add(Outlet *outlet, Bytes piece);

/* Writes what the reader takes now. After an error the queue is empty, and errno says why. */
bool outlet_flush(Outlet *outlet);

/* Waits patiently for the queue to empty. Returns false if the reader had to be given up. */
bool outlet_drain(Outlet *outlet);

struct pollfd outlet_wait(const Outlet *outlet);

/* A stream whose lines are the pieces. Close it before the outlet is freed. */
FILE *outlet_open_stream(Outlet *outlet);

typedef struct {
    int real;
    int file;
    sigset_t earlier_mask;
} Diversion;

/* Whatever other code writes to the descriptor between these two is queued as one piece. */
Diversion outlet_divert(const Outlet *outlet);
void outlet_restore(Outlet *outlet, const Diversion *diversion);

/* Whether one of the ending signals is blocked and waiting. */
bool ending_is_pending(void);
