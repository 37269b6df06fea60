#include "dissector/rspf/procedures.h"

bool rspf_is_older(const RspfBulletin *bulletin, RspfLatest latest)
{
    return latest.dialect &&
           (bulletin->sequence == latest.sequence
                ? bulletin->subsequence < latest.subsequence
                : !dialect_is_newer(latest.dialect, bulletin->sequence, latest.sequence));
}

/* 2.1 IV.3: a poll has an older number. IV.5: or the number that its sender holds, which may be the
 * latest. specs/rulings.md, "Poll", has the other cases. */
bool rspf_is_poll(const RspfBulletin *bulletin, const Dialect *sender, bool from_origin,
                  RspfLatest latest)
{
    if (bulletin->link_count > 0 || sender->polls_without_links) {
        return bulletin->link_count == 0;
    }
    if (!latest.dialect) {
        return !from_origin;
    }
    const bool same_number =
        bulletin->sequence == latest.sequence && bulletin->subsequence == latest.subsequence;
    return same_number ? latest.has_links : rspf_is_older(bulletin, latest);
}

/* The counter (2.1 II.4) also falls when it wraps, or when the listener was away for long. After a
 * restart it is about as low as the number of frames heard. A wrap would mean that we missed most
 * of what was sent. */
bool rspf_counter_shows_restart(uint16_t previous, uint16_t counter, uint32_t frames_heard)
{
    const uint64_t plausible = 4 * (uint64_t)frames_heard + 64;
    const uint64_t explained = counter > frames_heard ? counter : frames_heard;
    const uint16_t step = (uint16_t)(counter - previous);
    return counter < previous && counter <= plausible && step > 4 * explained + 32;
}
