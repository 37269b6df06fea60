/* What the stations say to the device in one run of `rspfcert explore`. Any part of a conversation
 * is a conversation too, which is what lets a failure be shrunk. */
#pragma once

#include "analyzer/base/common.h"

/* The routers and prefixes of the network. The third neighbour is K if the device has a second
 * port, and otherwise C. */
typedef enum {
    PLACE_DEVICE,
    PLACE_A,
    PLACE_B,
    PLACE_THIRD,
    PLACE_W,
    PLACE_X,
    PLACE_Y,
    PLACE_Z,
    PLACE_HOST_1,
    PLACE_HOST_2,
    PLACE_HOST_3,
    PLACE_SMALL_GROUP, /* it covers the hosts */
    PLACE_LARGE_GROUP, /* and this covers that */
    PLACE_COUNT
} Place;

enum {
    NEWCOMER_LIMIT = 3,
    TURN_LIMIT = 24
};

typedef struct {
    uint8_t cost; /* 0 if there is no such link */
    uint8_t horizon;
} ListedLink;

/* One without links is a poll. */
typedef struct {
    Place origin;
    uint16_t sequence;
    uint8_t subsequence;
    ListedLink links[PLACE_COUNT];
} SentBulletin;

typedef enum {
    TURN_WHOLE,      /* a neighbour sends a bulletin in one packet */
    TURN_FRAGMENTED, /* or with its last link in a second fragment */
    TURN_CUT_SHORT,  /* which may be lost */
    TURN_NEWCOMER    /* another router starts to say hello */
} TurnKind;

typedef struct {
    TurnKind kind;
    Place sender;
    SentBulletin bulletin;
} Turn;

typedef struct {
    uint32_t seed;
    uint8_t count;
    Turn turns[TURN_LIMIT];
} Conversation;

Conversation conversation_random(uint32_t seed);

void conversation_remove_turn(Conversation *conversation, uint8_t position);

/* Takes a link out of that turn's bulletin, and out of every copy of it. */
void conversation_remove_link(Conversation *conversation, uint8_t position, Place place);

uint8_t sent_link_count(const SentBulletin *bulletin);

/* The longest of its links' horizons. */
uint8_t sent_horizon(const SentBulletin *bulletin);

static inline bool sent_same_number(const SentBulletin *a, const SentBulletin *b)
{
    return a->origin == b->origin && a->sequence == b->sequence && a->subsequence == b->subsequence;
}

static inline bool place_is_neighbour(Place place)
{
    return place >= PLACE_A && place <= PLACE_THIRD;
}
