/* A bulletin on the wire (2.1 IV.6): a node header, link headers, and their adjacencies. */
#pragma once

#include "dissector/link/ipv4.h"

enum {
    RSPF_NODE_AT_ROUTER = 0,
    RSPF_NODE_AT_SEQUENCE = 4,
    RSPF_NODE_AT_SUBSEQUENCE = 6,
    RSPF_NODE_AT_LINK_COUNT = 7,
    RSPF_NODE_SIZE = 8,

    RSPF_LINK_AT_HORIZON = 0,
    RSPF_LINK_AT_ERP = 1,
    RSPF_LINK_AT_COST = 2,
    RSPF_LINK_AT_ADJACENCY_COUNT = 3,
    RSPF_LINK_SIZE = 4,

    RSPF_ADJACENCY_AT_BITS = 0,
    RSPF_ADJACENCY_AT_ADDRESS = 1,
    RSPF_ADJACENCY_SIZE = 5
};

enum {
    RSPF_LAST_FLAG = 0x80,
    RSPF_RESERVED_BIT = 0x40,
    RSPF_BITS_MASK = 0x3F, /* IV.6 allots five bits, which cannot hold 32 */
    RSPF_MINIMUM_COST = 1,
    RSPF_MAXIMUM_COST = 127,
    RSPF_COST_LOST = 255
};

typedef enum {
    RSPF_FULL,
    RSPF_GOOD_NEWS,
    RSPF_BAD_NEWS,
    RSPF_POLL
} RspfBulletinKind;

/* Offsets count from the start of the envelope's body. */
typedef struct {
    uint32_t router;
    uint16_t sequence;
    uint8_t subsequence;
    uint8_t link_count;
    bool whole; /* false if the bytes end before the counts do */
    bool poll;  /* any without links, unless its envelope has it among `empty_lists` */
    size_t offset;
    Bytes bytes; /* from the node header on */
} RspfBulletin;

typedef struct {
    uint8_t horizon;
    uint8_t erp;
    uint8_t cost;
    uint8_t adjacency_count; /* as declared */
    uint8_t present;         /* how many of them are here */
    size_t offset;
    Bytes adjacencies;
} RspfLink;

typedef struct {
    Prefix prefix; /* as sent, host bits included */
    bool last;
    bool reserved;
    size_t offset;
} RspfAdjacency;

typedef struct {
    Bytes rest;
    size_t offset;
    uint8_t links_left;
} RspfLinkWalk;

/* An adjacency together with the values of its link header. It has no padding. */
typedef struct {
    uint32_t address;
    uint8_t bits;
    uint8_t cost;
    uint8_t horizon;
    uint8_t erp;
} RspfEntry;

static inline Prefix rspf_entry_prefix(const RspfEntry *entry)
{
    return (Prefix){entry->address, entry->bits};
}

/* Reads the bulletin at the start of `bytes`. Counts decide where it ends, not the Last flag.
 * Returns false if not even the node header is there. */
__attribute__((always_inline)) static inline bool rspf_bulletin_parse(Bytes bytes, size_t offset,
                                                                      RspfBulletin *bulletin)
{
    if (bytes.length < RSPF_NODE_SIZE) {
        return false;
    }
    bulletin->router = be32_at(bytes.data + RSPF_NODE_AT_ROUTER);
    bulletin->sequence = be16_at(bytes.data + RSPF_NODE_AT_SEQUENCE);
    bulletin->subsequence = bytes.data[RSPF_NODE_AT_SUBSEQUENCE];
    bulletin->link_count = bytes.data[RSPF_NODE_AT_LINK_COUNT];
    bulletin->poll = bulletin->link_count == 0;
    bulletin->offset = offset;
    size_t end = RSPF_NODE_SIZE;
    unsigned links_left = bulletin->link_count;
    for (; links_left > 0 && end + RSPF_LINK_SIZE <= bytes.length; links_left--) {
        end += RSPF_LINK_SIZE +
               (size_t)bytes.data[end + RSPF_LINK_AT_ADJACENCY_COUNT] * RSPF_ADJACENCY_SIZE;
    }
    bulletin->whole = links_left == 0 && end <= bytes.length;
    bulletin->bytes = bulletin->whole ? bytes_first(bytes, end) : bytes;
    return true;
}

/* This walk and the parser above are inline because every frame takes them. */
static inline RspfLinkWalk rspf_links(const RspfBulletin *bulletin)
{
    return (RspfLinkWalk){bytes_after(bulletin->bytes, RSPF_NODE_SIZE),
                          bulletin->offset + RSPF_NODE_SIZE, bulletin->link_count};
}

static inline bool rspf_next_link(RspfLinkWalk *walk, RspfLink *link)
{
    if (walk->links_left == 0 || walk->rest.length < RSPF_LINK_SIZE) {
        return false;
    }
    const uint8_t *header = walk->rest.data;
    link->offset = walk->offset;
    link->horizon = header[RSPF_LINK_AT_HORIZON];
    link->erp = header[RSPF_LINK_AT_ERP];
    link->cost = header[RSPF_LINK_AT_COST];
    link->present = link->adjacency_count = header[RSPF_LINK_AT_ADJACENCY_COUNT];
    size_t size = RSPF_LINK_SIZE + (size_t)link->adjacency_count * RSPF_ADJACENCY_SIZE;
    if (size > walk->rest.length) {
        size = walk->rest.length;
        link->present = (uint8_t)((size - RSPF_LINK_SIZE) / RSPF_ADJACENCY_SIZE);
    }
    link->adjacencies = (Bytes){header + RSPF_LINK_SIZE, size - RSPF_LINK_SIZE};
    *walk = (RspfLinkWalk){{header + size, walk->rest.length - size},
                           walk->offset + size,
                           (uint8_t)(walk->links_left - 1)};
    return true;
}

/* All zero for one that is not present. */
static inline RspfAdjacency rspf_adjacency(const RspfLink *link, uint8_t index)
{
    if (index >= link->present) {
        return (RspfAdjacency){0};
    }
    const size_t start = (size_t)index * RSPF_ADJACENCY_SIZE;
    const uint8_t *octets = link->adjacencies.data + start;
    const uint8_t flags = octets[RSPF_ADJACENCY_AT_BITS];
    return (RspfAdjacency){
        .prefix = {be32_at(octets + RSPF_ADJACENCY_AT_ADDRESS), flags & RSPF_BITS_MASK},
        .last = flags & RSPF_LAST_FLAG,
        .reserved = flags & RSPF_RESERVED_BIT,
        .offset = link->offset + RSPF_LINK_SIZE + start,
    };
}

/* A poll that carries links (2.1 IV.3) cannot be told from a stale relay, and is named as one. */
RspfBulletinKind rspf_bulletin_kind(const RspfBulletin *bulletin);
const char *rspf_bulletin_kind_name(RspfBulletinKind kind);
size_t rspf_adjacency_total(const RspfBulletin *bulletin);

typedef struct {
    char text[72];
} RspfBulletinText;

/* "44.128.0.1 #7 full (3)", or "44.128.0.1 #7.1 bad news 44.128.0.2/32". */
RspfBulletinText rspf_bulletin_text(const RspfBulletin *bulletin);

/* Writes `header`'s router and numbers, then the entries. Consecutive entries with the same
 * cost, horizon and ERP factor share a link header. More than 255 links overrun the writer. */
void rspf_write_bulletin(Writer *writer, const RspfBulletin *header, const RspfEntry *entries,
                         size_t count, bool last_flag);
