/* One interface's packet socket. It sees every frame in both directions, except those that it
 * sends itself and those of other VLANs, and it sends past the route table. */
#pragma once

#include "conformance/router/logic/router.h"

typedef struct {
    const char *name;
    int socket;
    unsigned index;   /* the kernel's; 0 while the interface does not exist */
    bool promiscuous; /* frames for other hosts count towards link quality */
    bool failing;     /* the last frame could not be sent */
} RefPort;

/* Close its socket even if this fails. */
bool ref_port_open(RefPort *port, const char *name, bool promiscuous, GError **error);

/* Follows the name to an interface that has been created anew. Returns true if there is one. */
bool ref_port_reattach(RefPort *port);

/* Sets all of the frame but its `interface`. Returns false if none is waiting. */
bool ref_port_receive(RefPort *port, uint8_t *buffer, size_t size, RefFrame *frame);

/* To everyone if `to` is NULL. */
bool ref_port_send(RefPort *port, const Mac *to, Bytes datagram);

/* A socket that claims protocol 73 and reads nothing. Without one, the kernel would answer each
 * unicast envelope with "protocol unreachable". Returns -1 on failure. */
int ref_claim_protocol(GError **error);
