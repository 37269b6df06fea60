/* One station's end of an AX.25 connection, modulo 8. It keeps the link in order; what the other
 * end sends is read from the capture pipeline, which drops repeats and joins segments. */
#pragma once

#include "conformance/harness/script/vectors/step.h"
#include "dissector/link/ax25.h"

typedef enum {
    CALL_DOWN,
    CALL_DIALLING,
    CALL_UP
} CallState;

/* Gets a frame without its addresses. */
typedef void CallOutput(void *context, Ax25Frame frame);

/* Set the first four, and leave the rest zero. */
typedef struct {
    CallOutput *output;
    void *context;
    CallPolicy policy;
    Time retry_interval;

    CallState state;
    uint8_t expected;     /* V(R) */
    uint8_t acknowledged; /* V(A): the number of the queue's first */
    uint8_t in_flight;
    GQueue datagrams; /* GBytes */
    Time retry_at;    /* 0 if nothing is outstanding */
    uint8_t tries;
} Call;

void call_dial(Call *call, Time now);
void call_hang_up(Call *call);
void call_send(Call *call, Bytes datagram, Time now);
void call_receive(Call *call, const Ax25Frame *frame, Time now);

/* Sends again what was not answered in time. */
void call_advance(Call *call, Time now);

void call_clear(Call *call);
