/* What became of the datagrams that each station was last seen to send towards each destination. */
#pragma once

#include "analyzer/stations/model.h"
#include "analyzer/stations/trace.h"

typedef enum {
    OUTCOME_NONE,
    OUTCOME_SENT,    /* nothing shows whether it arrived */
    OUTCOME_AWAITED, /* a ping whose answer may yet come */
    OUTCOME_ANSWERED,
    OUTCOME_UNANSWERED,
    OUTCOME_LOOPED,
    OUTCOME_UNREACHABLE /* a router sent that ICMP message back */
} Outcome;

typedef struct {
    Outcome outcome;
    uint32_t frame;
    Time time;          /* on the steady clock */
    Time clock_offset;  /* the network's at that time */
    uint32_t first_hop; /* where this station sent it; 0 if that was not seen */
    uint32_t last;      /* the last station that it was seen to be sent to, or 0 */
} Delivery;

typedef struct {
    Delivery worked;
    Delivery failed;
    Delivery open; /* the latest that is neither, if it is later than both */
} Deliveries;

/* Notes the outcome for the datagram's source, and for each station that passed it on. */
void deliveries_note(Network *network, const Trace *trace, Outcome outcome, uint32_t last);

/* All are OUTCOME_NONE if no such datagram was seen. */
Deliveries deliveries_from(const Network *network, uint32_t station, uint32_t destination);

void deliveries_forget(Network *network, Time before);
