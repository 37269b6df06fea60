/* How each family of routers behaves. This is data: no other code asks which router it is.
 * specs/dialects.md gives the evidence for each value. */
#pragma once

#include "dissector/rspf/packet.h"

typedef enum {
    SEQUENCE_WRAPPING, /* 2.1 IV.6 */
    SEQUENCE_LOLLIPOP, /* signed: starts at 0x8001, then circles from 0 to 32767 */
    SEQUENCE_LINEAR
} SequenceOrder;

typedef struct {
    const char *name;

    /* Receiving */
    uint8_t only_version; /* 0: any known version */
    bool needs_pseudo_header;
    SequenceOrder sequence_order;
    bool accepts_longer_horizon; /* under a number that it already holds (2.1 IV.3) */
    bool newer_news_replaces;    /* news under a new sequence number is taken for a full list */
    bool drops_unreachable;
    bool drops_lost_neighbour; /* its bulletin, even if another path to it remains */
    bool chokes_on_last_flag;  /* it misreads an adjacency that has the flag */

    /* Sending */
    bool sends_last_flag;
    bool address_per_interface; /* in hellos and bulletins, instead of one for the router */
    bool relays_at_once;        /* otherwise with its next periodic update */
    bool relays_merged_news;    /* its whole list under the news' number, instead of the news */
    bool polls_without_links;   /* always; and it sends no other bulletin without links */
    bool answers_poll_about_itself;

    /* Routing */
    bool neighbours_always_direct;
    bool routes_to_tentative;
    bool broadcast_route_is_static; /* a peer used as the broadcast address gets a manual route */
    bool lower_first_hop_wins;      /* 2.1 V.2; otherwise a tie cannot be predicted */
    bool reroutes_before_bad_news;  /* it stops using a lost link while it holds the news (IV.6) */
    bool installs_default_route;
    uint32_t maximum_cost;
} Dialect;

extern const Dialect dialect_spec;
extern const Dialect dialect_nos;
extern const Dialect dialect_rspfd;

/* Returns NULL for an unknown name. */
const Dialect *dialect_named(const char *name);

/* rspfd cannot be told from its packets, so only the user can name it. */
const Dialect *dialect_recognise(uint8_t version, bool sent_last_flag);

bool dialect_accepts(const Dialect *dialect, uint8_t version, RspfChecksum checksum_form);
bool dialect_is_newer(const Dialect *dialect, uint16_t sequence, uint16_t than);

/* How many numbers `sequence` is ahead of `of`; negative if it is behind. */
int32_t dialect_sequence_lead(const Dialect *dialect, uint16_t sequence, uint16_t of);

/* Moves the number on, or back. Returns false if that would pass the point where numbers wrap. */
bool dialect_sequence_step(const Dialect *dialect, uint16_t *sequence, int32_t steps);

/* True for the number that the dialect uses only just after it has started. */
bool dialect_is_boot_sequence(const Dialect *dialect, uint16_t sequence);
