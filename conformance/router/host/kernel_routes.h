/* The router's share of the kernel's main route table, through netlink. */
#pragma once

#include "conformance/router/host/port.h"

enum {
    REF_ROUTE_PROTOCOL = 73,
    REF_ROUTE_METRIC = 73 /* fixed: only a route of the same metric is replaced in one step */
};

typedef struct RefKernel RefKernel;

/* Removes the routes that an earlier run left behind. `ports` has one for each interface, and must
 * outlive the result. The host's own traffic prefers `source` if that is one of its addresses. */
RefKernel *ref_kernel_open(const RefPort *ports, uint32_t source, GError **error);

/* Removes the routes, and frees the rest. */
void ref_kernel_close(RefKernel *kernel);

/* Makes the kernel hold these RefRoute, and no others of ours. */
void ref_kernel_install(RefKernel *kernel, const GArray *routes);

/* Readable when an interface, an address or a route has changed. */
int ref_kernel_watch(const RefKernel *kernel);

/* Reads from that socket. True if a change that the router did not make may affect its routes. */
bool ref_kernel_disturbed(RefKernel *kernel);

/* Reads back which routes are left. */
void ref_kernel_refresh(RefKernel *kernel);
