/* The latest copies of one origin's bulletin that one port sent, or that one router was sent. */
#pragma once

#include "analyzer/protocols/rspf/routing/bulletin.h"

/* One bulletin in one envelope. */
typedef struct {
    Bulletin *bulletin;
    Time time;
    uint32_t frame;
    uint32_t first_frame; /* of its envelope */
    uint8_t version;
    uint8_t checksum_form; /* an RspfChecksum */
    bool whole;
    bool poll;
    bool broadcast;
    bool connected;
    bool current; /* it had the number that its origin was using */
} SentCopy;

typedef struct {
    uint32_t dropped_frame; /* in an inbox: where the router last threw the bulletin away */
    uint16_t count;
    uint16_t capacity;
    SentCopy copies[]; /* by frame */
} CopyLog;

/* `octets` is the running size of all logs, which these three keep up. */
CopyLog *copy_log_new(size_t *octets);
void copy_log_free(CopyLog *log, size_t *octets);

/* Drops the copies that no longer bear on what anyone holds. The log may move. */
void copy_log_add(CopyLog **log, const SentCopy *copy, size_t *octets);

/* A log is seldom in the cache, and waiting for it is the largest cost of an audit. */
static inline void copy_log_prefetch(const CopyLog *log)
{
    if (log) {
        __builtin_prefetch(log);
        __builtin_prefetch(&log->copies[1].current);
        __builtin_prefetch(&log->copies[2].current);
    }
}

/* The last copy before `before` that is no poll; with NULL, the last of all. `log` may be NULL. */
static inline const SentCopy *copy_log_previous(const CopyLog *log, const SentCopy *before)
{
    for (size_t i = !log ? 0 : before ? (size_t)(before - log->copies) : log->count; i > 0; i--) {
        if (!log->copies[i - 1].poll) {
            return &log->copies[i - 1];
        }
    }
    return NULL;
}

/* The same for whole broadcasts. */
static inline const SentCopy *copy_log_broadcast(const CopyLog *log, const SentCopy *before)
{
    const SentCopy *copy = copy_log_previous(log, before);
    while (copy && !(copy->broadcast && copy->whole)) {
        copy = copy_log_previous(log, copy);
    }
    return copy;
}

/* A full bulletin, which takes the place of all before it (2.1 IV.2). */
static inline bool copy_is_full(const SentCopy *copy)
{
    return copy->whole && !copy->poll && copy->bulletin->subsequence == 0;
}
