/* All that a virtual host was given in one vector. A mutant that answers this as the unchanged
 * router did would get the same verdict, which saves running the harness. */
#pragma once

#include "conformance/mutants/virtual_host.h"

typedef struct {
    RefConfig *config;
    AddressPlan plan;
    Time start;
    GArray *inputs;
    uint64_t digest; /* of the host at the end */
} Replay;

/* Takes over the configuration. */
Replay *replay_new(RefConfig *config, const AddressPlan *plan, Time start);
void replay_free(Replay *replay);

/* Gives the host a frame, or without one runs its timers, and records that. */
void replay_give(Replay *replay, VirtualHost *host, Time now, uint8_t port, Bytes frame);

bool replay_is_answered_alike(const Replay *replay, const RouterEntry *entry);
