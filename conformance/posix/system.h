/* What the certifier and the router both ask of the kernel, and the error if that fails. */
#pragma once

#include <linux/filter.h>

#include <net/if.h>

#include "analyzer/base/descriptor.h"

/* Sets "cannot ACTION: CAUSE" from errno, with the capability if that was needed. Returns false. */
bool fail_to(GError **error, const char *capability, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Writes to a file under /proc. A value that is right already needs no permission. */
bool write_setting(const char *path, const char *value);

/* Makes a packet socket receive every protocol on that interface. */
bool packet_socket_bind(int descriptor, unsigned index, bool promiscuous);

/* An ioctl's request that names the interface, and is otherwise zero. */
struct ifreq request_for(const char *name);

/* GLib also counts those that a container or taskset keeps from us. */
uint32_t usable_processors(void);

/* Gives the socket this classic BPF program. A failure leaves its cause in errno. */
bool socket_attach_filter(int descriptor, struct sock_filter *steps, unsigned short count);
