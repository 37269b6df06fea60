/* What the bulletins of a pool add up to: in memory, and in work for SPF. */
#pragma once

#include "analyzer/base/index.h"
#include "dissector/rspf/bulletin.h"

/* All zero at first. */
typedef struct PoolUse {
    size_t octets;
    size_t links; /* the sum of the origins' */
    Index origins;
    Index prefixes;
} PoolUse;

void pool_use_add(PoolUse *use, uint32_t origin, const RspfEntry *entries, uint32_t count);
void pool_use_remove(PoolUse *use, uint32_t origin, const RspfEntry *entries, uint32_t count);

/* Every bulletin must have been removed first. */
void pool_use_clear(PoolUse *use);

/* The most that an origin can add to an SPF run: itself, and the longest list that it has had since
 * the pool last held none of its bulletins. */
uint32_t pool_use_links(const PoolUse *use, uint32_t origin);
