#include "dissector/rspf/bulletin.h"

RspfLinkWalk rspf_links(const RspfBulletin *bulletin)
{
    RspfLinkWalk walk = {reader_on(bulletin->bytes), bulletin->offset, bulletin->link_count};
    read_skip(&walk.reader, RSPF_NODE_SIZE);
    return walk;
}

bool rspf_next_link(RspfLinkWalk *walk, RspfLink *link)
{
    Reader *reader = &walk->reader;
    if (walk->links_left == 0) {
        return false;
    }
    link->offset = walk->base + reader->offset;
    link->horizon = read_u8(reader);
    link->erp = read_u8(reader);
    link->cost = read_u8(reader);
    link->adjacency_count = read_u8(reader);
    if (reader->overrun) {
        return false;
    }
    const size_t declared = (size_t)link->adjacency_count * RSPF_ADJACENCY_SIZE;
    link->adjacencies = bytes_first(reader_rest(reader), declared);
    link->present = (uint8_t)(link->adjacencies.length / RSPF_ADJACENCY_SIZE);
    read_skip(reader, declared);
    walk->links_left--;
    return true;
}

RspfAdjacency rspf_adjacency(const RspfLink *link, uint8_t index)
{
    const size_t start = (size_t)index * RSPF_ADJACENCY_SIZE;
    Reader reader = reader_on(bytes_after(link->adjacencies, start));
    const uint8_t octet = read_u8(&reader);
    return (RspfAdjacency){
        .prefix = {read_be32(&reader), octet & RSPF_BITS_MASK},
        .last = octet & RSPF_LAST_FLAG,
        .reserved = octet & RSPF_RESERVED_BIT,
        .offset = link->offset + RSPF_LINK_SIZE + start,
    };
}

bool rspf_bulletin_parse(Bytes bytes, size_t offset, RspfBulletin *bulletin)
{
    Reader reader = reader_on(bytes);
    bulletin->router = read_be32(&reader);
    bulletin->sequence = read_be16(&reader);
    bulletin->subsequence = read_u8(&reader);
    bulletin->link_count = read_u8(&reader);
    bulletin->offset = offset;
    if (reader.overrun) {
        return false;
    }
    for (unsigned i = 0; i < bulletin->link_count && !reader.overrun; i++) {
        read_skip(&reader, RSPF_LINK_AT_ADJACENCY_COUNT);
        read_skip(&reader, (size_t)read_u8(&reader) * RSPF_ADJACENCY_SIZE);
    }
    bulletin->whole = !reader.overrun;
    bulletin->bytes = bulletin->whole ? bytes_first(bytes, reader.offset) : bytes;
    return true;
}

RspfBulletinKind rspf_bulletin_kind(const RspfBulletin *bulletin)
{
    if (bulletin->link_count == 0) {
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
