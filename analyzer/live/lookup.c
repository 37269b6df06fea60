/* The thread uses libc alone: a privsep child forked meanwhile would inherit GLib's locks. */
#include "analyzer/live/lookup.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/eventfd.h>

#include "analyzer/base/descriptor.h"

struct Lookup {
    atomic_int owners;
    atomic_bool over;
    int done_event;

    int status;
    int cause; /* of EAI_SYSTEM */
    struct addrinfo *addresses;

    int socket_type;
    char port[sizeof "65535"];
    char host[];
};

static void resolve(Lookup *lookup, int flags)
{
    const struct addrinfo hints = {.ai_socktype = lookup->socket_type,
                                   .ai_flags = AI_NUMERICSERV | flags};
    struct addrinfo *addresses = NULL;
    lookup->status = getaddrinfo(lookup->host, lookup->port, &hints, &addresses);
    lookup->cause = errno;
    lookup->addresses = lookup->status == 0 ? addresses : NULL;
}

void lookup_free(Lookup *lookup)
{
    if (atomic_fetch_sub(&lookup->owners, 1) > 1) {
        return;
    }
    close_descriptor(&lookup->done_event);
    g_clear_pointer(&lookup->addresses, freeaddrinfo);
    g_free(lookup);
}

static void *resolve_in_thread(void *data)
{
    Lookup *lookup = data;
    resolve(lookup, 0);
    atomic_store(&lookup->over, true);
    (void)eventfd_write(lookup->done_event, 1);
    lookup_free(lookup);
    return NULL;
}

/* Returns 0 or an errno. The thread inherits our mask, and must take no signal. */
static int start_thread(Lookup *lookup)
{
    lookup->done_event = eventfd(0, EFD_CLOEXEC);
    if (lookup->done_event < 0) {
        return errno;
    }
    sigset_t all;
    sigset_t earlier;
    pthread_t thread;
    sigfillset(&all);
    (void)pthread_sigmask(SIG_SETMASK, &all, &earlier);
    atomic_store(&lookup->owners, 2);
    const int cause = pthread_create(&thread, NULL, resolve_in_thread, lookup);
    (void)pthread_sigmask(SIG_SETMASK, &earlier, NULL);
    if (cause == 0) {
        (void)pthread_detach(thread);
    } else {
        atomic_store(&lookup->owners, 1);
    }
    return cause;
}

Lookup *lookup_start(const char *host, uint16_t port, int socket_type)
{
    const size_t size = strlen(host) + 1;
    Lookup *lookup = g_malloc0(sizeof *lookup + size);
    atomic_init(&lookup->owners, 1);
    atomic_init(&lookup->over, false);
    lookup->done_event = -1;
    lookup->socket_type = socket_type;
    memcpy(lookup->host, host, size);
    (void)snprintf(lookup->port, sizeof lookup->port, "%u", port);
    resolve(lookup, AI_NUMERICHOST);
    if (lookup->status != 0) {
        const int cause = start_thread(lookup);
        if (cause == 0) {
            return lookup;
        }
        lookup->status = EAI_SYSTEM;
        lookup->cause = cause;
    }
    atomic_store(&lookup->over, true);
    return lookup;
}

bool lookup_is_over(const Lookup *lookup)
{
    return atomic_load(&lookup->over);
}

int lookup_descriptor(const Lookup *lookup)
{
    return lookup->done_event;
}

struct addrinfo *lookup_take(Lookup *lookup, const char **problem)
{
    *problem =
        lookup->status == EAI_SYSTEM ? g_strerror(lookup->cause) : gai_strerror(lookup->status);
    return g_steal_pointer(&lookup->addresses);
}
