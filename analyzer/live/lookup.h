/* A host's addresses. getaddrinfo can take minutes, so a name is looked up in a thread. */
#pragma once

#include <netdb.h>

#include "analyzer/base/common.h"

typedef struct Lookup Lookup;

/* For a numeric address it is over at once. */
Lookup *lookup_start(const char *host, uint16_t port, int socket_type);

/* Does not wait for the thread, which then cleans up by itself. */
void lookup_free(Lookup *lookup);

bool lookup_is_over(const Lookup *lookup);

/* Until it is over, a descriptor that becomes readable then. */
int lookup_descriptor(const Lookup *lookup);

/* Once it is over: the addresses, for freeaddrinfo; or NULL, and why. */
struct addrinfo *lookup_take(Lookup *lookup, const char **problem);
