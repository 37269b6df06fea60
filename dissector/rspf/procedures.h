/* How polls and restarts are recognised. Callers supply what they know of the earlier traffic. */
#pragma once

#include "dissector/rspf/bulletin.h"
#include "dissector/rspf/dialect.h"

/* The latest bulletin that is known of an origin. */
typedef struct {
    const Dialect *dialect; /* the origin's, which orders its numbers; NULL if none is known */
    bool has_links;
    uint8_t subsequence;
    uint16_t sequence;
} RspfLatest;

bool rspf_is_older(const RspfBulletin *bulletin, RspfLatest latest);

/* A bulletin without links is either a poll, or the list of a router that has none. */
bool rspf_is_poll(const RspfBulletin *bulletin, const Dialect *sender, bool from_origin,
                  RspfLatest latest);

/* Compares the counters of two successive hellos on one port. `frames_heard` is how many of the
 * port's frames were heard after the first. */
bool rspf_counter_shows_restart(uint16_t previous, uint16_t counter, uint32_t frames_heard);

/* How long the answer to a poll may take. 2.1 IV.3 sets no limit; a connection may need retries. */
static inline int64_t rspf_answer_wait_seconds(bool connected)
{
    return connected ? 120 : 30;
}
