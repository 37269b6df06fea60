/* Writes to a reader that may stop: a pipe, a socket or a terminal. What it does not take at once
 * is queued, and once the queue is full and the reader has stopped, whole pieces are refused. */
#pragma once

#include <poll.h>
#include <stdio.h>

#include "analyzer/base/common.h"
#include "analyzer/base/signals.h"

enum {
    WRITE_QUEUE_LIMIT = 1024 * 1024
};

typedef struct {
    int descriptor; /* borrowed */
    bool blocking;  /* waits in place of refusing, until an ending signal is pending */
    int problem;    /* 0, the latest write's errno, or EAGAIN while pieces are refused */
    uint64_t refused;

    GQueue batches; /* GByteArray */
    size_t sent;    /* of the first */
    size_t queued;
    Time moved_at;
    bool ending;
    Time waited; /* since it was ending */
} WriteQueue;

/* Takes over SIGALRM and the real-time interval timer. */
WriteQueue *write_queue_new(int descriptor);
void write_queue_free(WriteQueue *queue);

/* Queues all of it, or none with errno set to EAGAIN. */
bool write_queue_add(WriteQueue *queue, Bytes piece);

/* Writes what the reader takes now. After an error the queue is empty, and errno says why. */
bool write_queue_flush(WriteQueue *queue);

/* Waits patiently for the queue to empty. Returns false if the reader had to be given up. */
bool write_queue_drain(WriteQueue *queue);

struct pollfd write_queue_wait(const WriteQueue *queue);

/* A stream whose lines are the pieces. Close it before the queue is freed. */
FILE *write_queue_open_stream(WriteQueue *queue);

typedef struct {
    int real;
    int file;
    sigset_t earlier_mask;
} Diversion;

/* Whatever other code writes to the descriptor between these two is queued as one piece. */
Diversion write_queue_divert(const WriteQueue *queue);
void write_queue_restore(WriteQueue *queue, Diversion *diversion);

/* Whether one of the ending signals is blocked and waiting. */
bool ending_is_pending(void);
