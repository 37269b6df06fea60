/* What a module with one build of the reference router's logic exports. */
#pragma once

#include "conformance/router/logic/router.h"

#define ROUTER_ENTRY_NAME "router_entry"

typedef struct {
    BulletinPool *(*new_pool)(void);
    RefRouter *(*new_router)(const RefConfig *config, BulletinPool *pool,
                             const RefCallbacks *callbacks, Time now);
    void (*receive)(RefRouter *router, const RefFrame *frame, Time now);
    Time (*advance)(RefRouter *router, Time now);
} RouterEntry;

extern const RouterEntry router_entry;
