/* One station's end of an AX.25 connection, modulo 8. It only sequences and acknowledges frames.
 * Their payloads come from the unwrapper, which drops repeats and joins segments. */
#pragma once

#include "conformance/harness/script/vectors/step.h"
#include "dissector/link/ax25.h"

typedef enum {
    SESSION_DOWN,
    SESSION_CONNECTING,
    SESSION_UP
} SessionState;

/* Sends a frame, after filling in its addresses. */
typedef void SessionOutput(void *context, Ax25Frame frame);

/* The caller sets the first four members, and leaves the rest zero. */
typedef struct {
    SessionOutput *output;
    void *context;
    CallPolicy policy;
    Time retry_interval;

    SessionState state;
    uint8_t expected;     /* V(R) */
    uint8_t acknowledged; /* V(A): the number of the first queued datagram */
    uint8_t in_flight;
    GQueue datagrams; /* GBytes */
    Time retry_at;    /* 0 if nothing is outstanding */
    uint8_t tries;
} Ax25Session;

void session_connect(Ax25Session *session, Time now);
void session_disconnect(Ax25Session *session);
void session_send(Ax25Session *session, Bytes datagram, Time now);
void session_receive(Ax25Session *session, const Ax25Frame *frame, Time now);

/* Retransmits if the retry timer has run out. */
void session_advance(Ax25Session *session, Time now);

void session_clear(Ax25Session *session);
