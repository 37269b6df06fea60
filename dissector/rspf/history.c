#include "dissector/rspf/history.h"

#include "dissector/hash.h"

enum {
    PROBES = 16
};

/* If every slot within reach is taken, the last one is reused. */
static RspfHistorySlot *slot_for(RspfHistorySlot *slots, uint64_t hash)
{
    const uint64_t key = hash | 1;
    size_t index = (size_t)(key >> 32) % RSPF_HISTORY_SLOTS;
    for (size_t i = 1; slots[index].key != key && slots[index].key != 0 && i < PROBES; i++) {
        index = (index + 1) % RSPF_HISTORY_SLOTS;
    }
    RspfHistorySlot *slot = &slots[index];
    if (slot->key != key) {
        memset(slot, 0, sizeof *slot);
        slot->key = key;
    }
    return slot;
}

static RspfRouterHistory *router_at(RspfHistory *history, uint32_t address)
{
    return &slot_for(history->routers, hash_number(0, address))->router;
}

static RspfPortHistory *port_of(RspfHistory *history, const RspfSource *source)
{
    return &slot_for(history->ports, hash_number(hash_number(0, source->link), source->address))
                ->port;
}

bool rspf_history_add_hello(RspfHistory *history, const RspfSource *source, const RspfHello *hello)
{
    RspfRouterHistory *router = router_at(history, hello->router);
    RspfPortHistory *port = port_of(history, source);
    /* If ports cannot be told apart, their counters mix, and only a first frame proves anything. */
    const bool comparable = source->link != RSPF_LINK_UNKNOWN || hello->counter == 1;
    /* One restart resets the counters of all the router's ports. */
    const bool restarted =
        comparable && port->router == hello->router && port->restarts == router->restarts &&
        rspf_counter_shows_restart(port->counter, hello->counter, port->packets_since_hello + 1);
    if (restarted) {
        router->restarts++;
        router->latest = router->own = (RspfLatest){0};
    }
    *port = (RspfPortHistory){hello->router, 0, hello->counter, router->restarts};
    return restarted;
}

static RspfLatest latest_of(const RspfBulletin *bulletin, const Dialect *dialect)
{
    return (RspfLatest){dialect, bulletin->link_count > 0, bulletin->subsequence,
                        bulletin->sequence};
}

/* 2.1 IV.5: a bulletin received in part leaves the number alone. An origin's own word counts even
 * under a lower sequence, since it may have restarted unnoticed. Until it is heard, it is taken to
 * share its relay's dialect. */
static void record(RspfRouterHistory *origin, const RspfBulletin *bulletin, const Dialect *dialect,
                   bool from_origin)
{
    RspfLatest *latest = &origin->latest;
    const bool same_sequence = latest->dialect && bulletin->sequence == latest->sequence;
    if (!bulletin->whole || (same_sequence && bulletin->subsequence < latest->subsequence)) {
        return;
    }
    if (from_origin) {
        *latest = origin->own = latest_of(bulletin, dialect);
    } else if (same_sequence || !rspf_is_older(bulletin, *latest)) {
        *latest = latest_of(bulletin, latest->dialect ? latest->dialect : dialect);
    }
}

static void classify(RspfHistory *history, const RspfSource *source, RspfEnvelope *envelope,
                     bool recording, bool has_last_flag)
{
    RspfPortHistory *port = port_of(history, source);
    const uint32_t address = port->router != 0 ? port->router : source->address;
    RspfRouterHistory *sender = router_at(history, address);
    port->packets_since_hello += recording ? (uint32_t)envelope->piece_count : 0;
    sender->sent_last_flag |= has_last_flag;
    const Dialect *dialect = dialect_recognise(source->version, sender->sent_last_flag);
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(envelope); rspf_next_bulletin(&walk, &bulletin);) {
        RspfRouterHistory *origin = router_at(history, bulletin.router);
        const bool from_origin = bulletin.router == address || bulletin.router == source->address;
        if (bulletin.link_count == 0) {
            const RspfLatest latest =
                from_origin && origin->own.dialect ? origin->own : origin->latest;
            if (rspf_is_poll(&bulletin, dialect, from_origin, latest)) {
                continue;
            }
            rspf_bulletin_set_add(&envelope->empty_lists, walk.count - 1);
        }
        if (recording) {
            record(origin, &bulletin, dialect, from_origin);
        }
    }
}

void rspf_history_add_envelope(RspfHistory *history, const RspfSource *source,
                               RspfEnvelope *envelope, bool has_last_flag)
{
    classify(history, source, envelope, true, has_last_flag);
}

void rspf_history_preview(RspfHistory *history, const RspfSource *source, RspfEnvelope *envelope)
{
    classify(history, source, envelope, false, false);
}
