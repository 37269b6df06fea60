/* What the parts of the router's logic share. */
#pragma once

#include "analyzer/protocols/rspf/routing/lsdb.h"
#include "conformance/router/logic/config.h"
#include "conformance/router/logic/io.h"
#include "dissector/rspf/reassembly.h"

/* The far end of a datagram that was received, or of one to be sent. */
typedef struct {
    guint interface;
    Mac link;
    uint32_t address;
} RefPeer;

struct RefRouter {
    const RefConfig *config;
    Dialect rules; /* the text's, with the sequence order of the configured dialect */
    BulletinPool *pool;
    RefCallbacks callbacks;
    Time now;
    Time next_hello;
    Time next_update;
    GArray *own_addresses; /* uint32_t */
    GSList *limits_logged; /* the texts that ref_log_limit has been given */
    bool hinted_at_hello;
    bool hinted_at_refusal;

    RspfReassembler reassembler;
    GPtrArray *stations;  /* RefStation */
    GArray *database;     /* LsdbEntry */
    GHashTable *journals; /* by origin */
    GHashTable *reached;  /* the origins that were within reach at the last relay */
    GArray *routes;       /* RefRoute */

    /* Work that is left for the end of the current call. */
    GPtrArray *relays; /* Bulletin */
    bool links_changed;
    bool needs_full; /* news would call a working link lost */
    bool routes_stale;

    uint16_t frames_sent[REF_LIMIT_INTERFACES];
    uint16_t datagram_id;
    uint16_t envelope_id;
    uint16_t ping_sequence;
    unsigned restarts; /* since the last periodic update */
};

void ref_log(const RefRouter *router, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Says, the first time only, that a limit has been reached. `text` must be a literal. */
void ref_log_limit(RefRouter *router, const char *text);

bool ref_is_own_address(const RefRouter *router, uint32_t address);

/* The address that the router has in hellos and bulletins on this interface. */
uint32_t ref_origin_address(const RefRouter *router, guint interface);
bool ref_is_own_origin(const RefRouter *router, uint32_t origin);

/* A GPtrArray that releases its bulletins. */
GPtrArray *ref_bulletins_new(void);
