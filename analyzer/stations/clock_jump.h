/* Why the timestamps jump between two frames: the monitor's clock was stepped, the monitor was not
 * listening, or the network is just that quiet. The hellos that follow the jump tell. */
#pragma once

#include "analyzer/stations/model.h"

typedef struct {
    Time step;    /* by how much the clock was set forward; negative if back */
    Time silence; /* time that passed with nothing heard, though hellos were due */
    bool missed;  /* hello counters show that frames were sent in that time */
    bool vouched; /* they show that none was */
} JumpVerdict;

/* Picks out the jumps that are worth an inquiry. All zero at the start. */
typedef struct {
    Time shortest_period; /* of the hellos; 0 while none is known */
} JumpFilter;

/* Timestamps of several interfaces are out of order by less than this. */
#define LEAST_CLOCK_STEP (2 * SECOND)

/* `from` and `to` are the times of two successive frames, of which the network has had the first.
 */
bool jump_is_suspect(JumpFilter *filter, const Network *network, Time from, Time to);

typedef struct JumpInquiry JumpInquiry;

/* The network must not change while the inquiry lasts. */
JumpInquiry *jump_inquiry_new(const Network *network, Time from, Time to);
void jump_inquiry_free(JumpInquiry *inquiry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JumpInquiry, jump_inquiry_free)

/* Takes the packets from the jump on, until it is done. */
void jump_inquiry_add(JumpInquiry *inquiry, const Packet *packet);
bool jump_inquiry_is_done(const JumpInquiry *inquiry);

JumpVerdict jump_inquiry_verdict(const JumpInquiry *inquiry);
