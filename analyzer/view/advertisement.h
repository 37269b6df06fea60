/* What one router says that it reaches directly, as that router or another holds it. */
#pragma once

#include "analyzer/seam/protocol.h"
#include "analyzer/view/evidence.h"

typedef struct {
    Prefix prefix; /* as sent, host bits included */
    uint32_t cost;
    bool withdrawn;
} AdvertisedLink;

struct Advertisement {
    uint32_t origin;
    uint32_t sequence;
    uint8_t subsequence;
    uint8_t horizon; /* how many hops it may travel */
    bool partial;    /* it may lack links */
    Evidence evidence;
    uint32_t frame;
    /* AdvertisedLink, by prefix and then cost; NULL if there is no advertisement. Take a reference
     * to keep it past the model's next change. */
    GArray *links;
    uint64_t links_hash;
};

/* The lowest for this prefix as sent; 0 if it is not advertised, or `advertisement` is NULL. */
uint32_t advertised_cost(const Advertisement *advertisement, Prefix prefix);

/* In an array sorted by origin. NULL if it is not there. */
const Advertisement *advertisement_find(const GArray *database, uint32_t origin);

typedef struct {
    Prefix prefix;
    uint32_t old_cost; /* 0: not advertised */
    uint32_t new_cost;
} LinkChange;

/* A LinkChange for each prefix that is gone, then for each that is new or has another cost. Either
 * advertisement may be NULL. */
GArray *advertisement_changes(const Advertisement *old, const Advertisement *new);
