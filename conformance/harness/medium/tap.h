/* Tap interfaces and packet sockets. Each function that opens something returns a descriptor that
 * does not block, or -1 with an error that says what is missing. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/link/ipv4.h"

/* Opens the tap's user-space side, and makes the interface if there is none. */
int tap_open(const char *name, GError **error);

/* Makes a persistent tap for the device to open, so that we can listen before it starts. */
bool tap_leave_for_device(const char *name, GError **error);

/* Opens the interface's kernel side, to exchange frames with the program that holds the tap. */
int packet_socket_open(const char *name, GError **error);

/* With an `address`, the kernel's IP runs on it. An `mtu` of 0 leaves that as it is. */
bool interface_bring_up(const char *name, const Prefix *address, uint16_t mtu, GError **error);

/* False only if it is known to be down. */
bool interface_is_up(const char *name);
