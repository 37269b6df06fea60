/* What a listener must remember of one direction of an AX.25 connection: which I frames are
 * retransmissions, and which segments belong together. Start each struct all zero. */
#pragma once

#include "dissector/link/ax25.h"

enum {
    AX25_JOINER_SLOTS = 4,
    AX25_SEGMENT_SECONDS = 300 /* segments further apart belong to different payloads */
};

typedef struct {
    uint32_t hash;
    uint32_t frame; /* the caller's number for it; 0 if there is none */
    bool missed;    /* skipped, and not acknowledged: it may yet be sent again */
    bool ambiguous; /* it may have been either a late frame or a new one */
} Ax25Slot;

typedef struct {
    bool started;
    bool ambiguous;       /* as in the slot of the latest frame */
    int64_t highest;      /* N(S) of the newest frame, counted on past each wrap */
    int64_t first;        /* the position of the first frame heard */
    int64_t acknowledged; /* the peer has all before this position */
    int64_t requested;    /* the position that a REJ or SREJ has just asked for, or 0 */
    Ax25Slot slots[AX25_MODULO_128];
} Ax25History;

typedef struct {
    int64_t position;   /* N(S), counted on past each wrap; negative if the wraps are unknown */
    uint32_t repeat_of; /* the frame that this one repeats, or 0 */
} Ax25Placement;

typedef struct Ax25Part Ax25Part;

typedef struct {
    int64_t end; /* the position of its final segment */
    size_t size;
    Ax25Part *parts; /* first to last; NULL if the slot is free */
} Ax25Assembly;

typedef struct {
    Ax25Assembly assemblies[AX25_JOINER_SLOTS];
    Ax25Assembly unnumbered;
} Ax25Joiner;

/* Records an I frame under a number above 0. */
Ax25Placement ax25_history_add(Ax25History *history, const Ax25Frame *frame, uint32_t number);

/* Records the N(R) of a frame that went the other way. */
void ax25_history_acknowledge(Ax25History *history, const Ax25Frame *reply);

/* Adds a PID 0x08 frame that is not a repeat, with its position if it is an I frame. When that
 * completes a payload, returns it, PID first, for the caller to free(). */
uint8_t *ax25_joiner_add(Ax25Joiner *joiner, const Ax25Frame *frame, int64_t position,
                         size_t *length);
void ax25_joiner_clear(Ax25Joiner *joiner);
