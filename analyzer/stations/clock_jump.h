/* Why the timestamps jump between two frames: the monitor's clock was stepped, the monitor was not
 * listening, or the network is just that quiet. The hellos that follow the jump tell. */
#pragma once

#include "analyzer/stations/model.h"

typedef struct {
    Time step;          /* by how much the clock was set forward; negative if back */
    Time silence;       /* time that passed with nothing heard, though hellos were due */
    bool missed;        /* hello counters show that frames were sent in that time */
    bool one_sent_none; /* at least one router's counter shows that it sent none */
} JumpVerdict;

/* Picks out the jumps that are worth a check. All zero at the start. */
typedef struct {
    Time shortest_period; /* of the hellos; 0 while none is known */
} JumpFilter;

/* Timestamps of several interfaces are out of order by less than this. */
#define LEAST_CLOCK_STEP (2 * SECOND)

/* `from` and `to` are the times of two successive frames, of which the network has had the first.
 */
bool jump_is_suspect(JumpFilter *filter, const Network *network, Time from, Time to);

typedef struct JumpCheck JumpCheck;

/* The network must not change while the check lasts. */
JumpCheck *jump_check_new(const Network *network, Time from, Time to);
void jump_check_free(JumpCheck *check);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JumpCheck, jump_check_free)

/* Takes the packets from the jump on, until it is done. */
void jump_check_add(JumpCheck *check, const Packet *packet);
bool jump_check_is_done(const JumpCheck *check);

JumpVerdict jump_check_verdict(const JumpCheck *check);
