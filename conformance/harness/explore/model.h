/* What the text says that a router holds after some bulletins, and where it then sends datagrams.
 * It shares no code with the reference router, so that each checks the other. */
#pragma once

#include "conformance/harness/explore/conversation.h"

typedef struct {
    bool numbered;     /* a whole bulletin has come */
    SentBulletin list; /* the latest number, and all the links */
    uint8_t horizon;   /* of the latest bulletin */
    bool complete;     /* the list is a full bulletin with its own news, and no mixture */
    bool has_part;     /* of a newer bulletin, whose sequence is `part_sequence` */
    uint16_t part_sequence;
    uint8_t horizon_seen[UINT8_MAX + 1]; /* under this sequence, by subsequence */
} HeldOrigin;

typedef struct {
    HeldOrigin origins[PLACE_COUNT]; /* the device's own list has the costs of its ports */
    uint32_t maximum_cost;           /* up to which a route is certain */
} Model;

typedef enum {
    EFFECT_OPEN, /* the text allows more than one reading, so the bulletin is not sent */
    EFFECT_NEWER,
    EFFECT_LONGER_HORIZON,
    EFFECT_PART,
    EFFECT_REDUNDANT,
    EFFECT_OVERTAKEN, /* by later news */
    EFFECT_OUTDATED
} Effect;

/* Each neighbour has sent bulletin 1, which lists the device. */
void model_start(Model *model, uint8_t first_cost, uint8_t third_cost, uint32_t maximum_cost);

/* Changes nothing if the effect is open. Of a bulletin that is not whole, give what arrives. */
Effect model_receive(Model *model, const SentBulletin *bulletin, bool whole);

typedef struct {
    bool certain;
    uint32_t first_hops;    /* a bit for each Place that starts a cheapest path; 0 for no route */
    bool by_cost_direction; /* it would be another if costs were those of the receiving side */
} ModelRoute;

/* For an address that the place covers, and no place before it. */
ModelRoute model_route(const Model *model, Place destination);
