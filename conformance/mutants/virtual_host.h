/* The reference router's logic on a host that exists only in memory. Like Linux, the host answers
 * ARP and pings, and forwards by the router's routes. */
#pragma once

#include "conformance/harness/script/profiles/address_plan.h"
#include "conformance/mutants/router_entry.h"

typedef struct {
    const AddressPlan *plan;
    const RouterEntry *entry;
    RefConfig *config;
    BulletinPool *pool;
    RefRouter *router;
    GArray *routes; /* RefRoute */
    Time now;
    Time deadline;           /* of the router's timers */
    GQueue sent[PORT_LIMIT]; /* GBytes: Ethernet frames */
    uint64_t digest;         /* of what was sent, where and when, apart from IP and ping numbers */
} VirtualHost;

/* Fills in the addresses of the configuration.  */
void virtual_host_start(VirtualHost *host, const RouterEntry *entry, RefConfig *config,
                        const AddressPlan *plan, Time now);
void virtual_host_stop(VirtualHost *host);

void virtual_host_receive(VirtualHost *host, uint8_t port, Bytes octets);
void virtual_host_advance(VirtualHost *host, Time now);
