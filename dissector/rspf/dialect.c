#include "dissector/rspf/dialect.h"

enum {
    WRAP_LOW = 100,
    WRAP_HIGH = 65400,
    LOLLIPOP_STICK = 0x8000,
    LOLLIPOP_START = 0x8001,
    LOLLIPOP_HALF = 16383
};

const Dialect dialect_spec = {
    .name = "spec",
    .sequence_order = SEQUENCE_WRAPPING,
    .accepts_longer_horizon = true,
    .sends_last_flag = true,
    .relays_at_once = true,
    .answers_poll_about_itself = true,
    .lower_first_hop_wins = true,
    .reroutes_before_bad_news = true,
    .installs_default_route = true,
    .maximum_cost = UINT32_MAX,
};

const Dialect dialect_nos = {
    .name = "nos",
    .only_version = 21,
    .needs_pseudo_header = true,
    .sequence_order = SEQUENCE_LOLLIPOP,
    .newer_news_replaces = true,
    .drops_unreachable = true,
    .drops_lost_neighbour = true,
    .chokes_on_last_flag = true,
    .address_per_interface = true,
    .relays_merged_news = true,
    .polls_without_links = true,
    .neighbours_always_direct = true,
    .routes_to_tentative = true,
    .broadcast_route_is_static = true,
    .maximum_cost = 255,
};

const Dialect dialect_rspfd = {
    .name = "rspfd",
    .needs_pseudo_header = true,
    .sequence_order = SEQUENCE_LINEAR,
    .address_per_interface = true,
    .relays_at_once = true,
    .relays_merged_news = true,
    .installs_default_route = true,
    .maximum_cost = 254,
};

const Dialect *dialect_named(const char *name)
{
    static const Dialect *const dialects[] = {&dialect_spec, &dialect_nos, &dialect_rspfd, NULL};
    const Dialect *const *dialect = dialects;
    while (*dialect && strcmp((*dialect)->name, name) != 0) {
        dialect++;
    }
    return *dialect;
}

const Dialect *dialect_recognise(uint8_t version, bool sent_last_flag)
{
    return version == dialect_nos.only_version && !sent_last_flag ? &dialect_nos : &dialect_spec;
}

bool dialect_accepts(const Dialect *dialect, uint8_t version, RspfChecksum checksum_form)
{
    return (dialect->only_version == 0 || dialect->only_version == version) &&
           (!dialect->needs_pseudo_header || checksum_form != RSPF_CHECKSUM_PLAIN);
}

static bool wrapping_is_newer(uint16_t sequence, uint16_t than)
{
    if (sequence < WRAP_LOW && than > WRAP_HIGH) {
        return true;
    }
    return sequence > than && !(than < WRAP_LOW && sequence > WRAP_HIGH);
}

static bool lollipop_is_newer(uint16_t sequence, uint16_t than)
{
    if (than >= LOLLIPOP_STICK) {
        return sequence < LOLLIPOP_STICK || sequence > than;
    }
    const int32_t ahead = (int32_t)sequence - than;
    return sequence < LOLLIPOP_STICK &&
           ((ahead > 0 && ahead < LOLLIPOP_HALF) || ahead < -LOLLIPOP_HALF);
}

bool dialect_is_newer(const Dialect *dialect, uint16_t sequence, uint16_t than)
{
    switch (dialect->sequence_order) {
    case SEQUENCE_WRAPPING:
        return wrapping_is_newer(sequence, than);
    case SEQUENCE_LOLLIPOP:
        return lollipop_is_newer(sequence, than);
    case SEQUENCE_LINEAR:
        break;
    }
    return sequence > than;
}

/* On the lollipop, the number after any of the stick's is 0. */
static int32_t sequence_rank(const Dialect *dialect, uint16_t sequence)
{
    return dialect->sequence_order == SEQUENCE_LOLLIPOP && sequence >= LOLLIPOP_STICK ? -1
                                                                                      : sequence;
}

static int32_t sequence_count(const Dialect *dialect)
{
    return dialect->sequence_order == SEQUENCE_LOLLIPOP ? LOLLIPOP_STICK : UINT16_MAX + 1;
}

int32_t dialect_sequence_lead(const Dialect *dialect, uint16_t sequence, uint16_t of)
{
    const int32_t lead = sequence_rank(dialect, sequence) - sequence_rank(dialect, of);
    if (lead == 0 || (lead > 0) == dialect_is_newer(dialect, sequence, of)) {
        return lead;
    }
    return lead > 0 ? lead - sequence_count(dialect) : lead + sequence_count(dialect);
}

bool dialect_sequence_step(const Dialect *dialect, uint16_t *sequence, int32_t steps)
{
    const int64_t rank = (int64_t)sequence_rank(dialect, *sequence) + steps;
    if (steps != 0 && (rank < 0 || rank >= sequence_count(dialect))) {
        return false;
    }
    *sequence = steps == 0 ? *sequence : (uint16_t)rank;
    return true;
}

bool dialect_is_boot_sequence(const Dialect *dialect, uint16_t sequence)
{
    return dialect->sequence_order == SEQUENCE_LOLLIPOP && sequence == LOLLIPOP_START;
}
