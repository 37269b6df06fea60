#include "dissector/rspf/bulletin.h"

/* IV.6: subsequence 0 is a full list; in news, cost 255 reports a loss. */
RspfBulletinKind rspf_bulletin_kind(const RspfBulletin *bulletin)
{
    if (bulletin->poll) {
        return RSPF_POLL;
    }
    if (bulletin->subsequence == 0) {
        return RSPF_FULL;
    }
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        if (link.cost == RSPF_COST_LOST) {
            return RSPF_BAD_NEWS;
        }
    }
    return RSPF_GOOD_NEWS;
}

const char *rspf_bulletin_kind_name(RspfBulletinKind kind)
{
    static const char *const names[] = {
        [RSPF_FULL] = "full",
        [RSPF_GOOD_NEWS] = "good news",
        [RSPF_BAD_NEWS] = "bad news",
        [RSPF_POLL] = "poll",
    };
    return names[kind];
}

size_t rspf_adjacency_total(const RspfBulletin *bulletin)
{
    size_t total = 0;
    RspfLink link;
    for (RspfLinkWalk walk = rspf_links(bulletin); rspf_next_link(&walk, &link);) {
        total += link.present;
    }
    return total;
}

static void write_labelled(Writer *writer, const char *label, size_t number)
{
    write_text(writer, label);
    write_decimal(writer, number);
}

RspfBulletinText rspf_bulletin_text(const RspfBulletin *bulletin)
{
    RspfBulletinText result = {{0}};
    Writer writer = writer_on((uint8_t *)result.text, sizeof result.text - 1);
    const RspfBulletinKind kind = rspf_bulletin_kind(bulletin);
    write_text(&writer, address_text(bulletin->router).text);
    write_labelled(&writer, " #", bulletin->sequence);
    if (bulletin->subsequence > 0) {
        write_labelled(&writer, ".", bulletin->subsequence);
    }
    write_u8(&writer, ' ');
    write_text(&writer, rspf_bulletin_kind_name(kind));
    RspfLink link;
    RspfLinkWalk walk = rspf_links(bulletin);
    const size_t total = rspf_adjacency_total(bulletin);
    if (kind != RSPF_FULL && total == 1 && rspf_next_link(&walk, &link) && link.present == 1) {
        write_u8(&writer, ' ');
        write_text(&writer, prefix_text(rspf_adjacency(&link, 0).prefix).text);
    } else if (kind != RSPF_POLL) {
        write_labelled(&writer, " (", total);
        write_u8(&writer, ')');
    }
    write_text(&writer, bulletin->whole ? "" : " cut");
    return result;
}

static size_t group_size(const RspfEntry *entries, size_t count)
{
    size_t size = 1;
    while (size < count && size < UINT8_MAX && entries[size].cost == entries->cost &&
           entries[size].horizon == entries->horizon && entries[size].erp == entries->erp) {
        size++;
    }
    return size;
}

static void write_link(Writer *writer, const RspfEntry *entries, size_t count, bool flag_last)
{
    write_u8(writer, entries->horizon);
    write_u8(writer, entries->erp);
    write_u8(writer, entries->cost);
    write_u8(writer, (uint8_t)count);
    for (size_t i = 0; i < count; i++) {
        const bool last = flag_last && i + 1 == count;
        write_u8(writer, entries[i].bits | (last ? RSPF_LAST_FLAG : 0));
        write_be32(writer, entries[i].address);
    }
}

void rspf_write_bulletin(Writer *writer, const RspfBulletin *header, const RspfEntry *entries,
                         size_t count, bool last_flag)
{
    size_t links = 0;
    for (size_t i = 0; i < count; i += group_size(entries + i, count - i)) {
        links++;
    }
    writer->overrun |= links > UINT8_MAX;
    write_be32(writer, header->router);
    write_be16(writer, header->sequence);
    write_u8(writer, header->subsequence);
    write_u8(writer, (uint8_t)links);
    for (size_t i = 0; i < count;) {
        const size_t size = group_size(entries + i, count - i);
        write_link(writer, entries + i, size, last_flag && i + size == count);
        i += size;
    }
}
