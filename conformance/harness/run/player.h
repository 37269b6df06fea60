/* Plays steps at a device, one at a time. */
#pragma once

#include "conformance/harness/medium/stations.h"
#include "conformance/harness/run/device.h"

/* A place in the run, from which a step looks and counts. */
typedef struct {
    guint event;
    uint32_t frame;
    Time time;
} Mark;

typedef struct {
    Scope *scope;
    Medium *medium;
    Stations *stations;
    Device *device;
    int lifeline; /* becomes readable when the run is to stop */

    Mark marks[SINCE_START + 1];
    uint16_t probes;
    const char *interruption; /* why no step can go on, or NULL */

    /* What the latest step has to say, if it did not hold. */
    GString *expected;
    GString *seen;
    Mark evidence;
} Player;

/* Sets all the marks. The first five members must have been set. */
void player_begin(Player *player);
void player_end(Player *player);

/* Returns false if the step did not hold, or was interrupted. */
bool player_play(Player *player, Step *step);

/* Silence proves nothing of a dead router. This waits for RSPF from it after the mark; a ping would
 * not do, since a kernel answers that on a crashed daemon's behalf. */
bool player_prove_life(Player *player, Mark after);

/* For the steps themselves. */

Mark player_here(const Player *player);

/* Lets time pass, until a frame arrives or the deadline does. False once interrupted. */
bool player_wait(Player *player, Time deadline);

/* The next event from `*index`, which moves past it; NULL if there is none yet. */
const Event *player_next_event(const Player *player, guint *index);

bool player_check_route(Player *player, const Step *step);
