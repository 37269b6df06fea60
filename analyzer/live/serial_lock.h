/* Keeps off a serial port that another program uses. Two readers would each get some of its octets,
 * and the kernel lets root open a port whatever its holder has asked for. */
#pragma once

#include "analyzer/base/common.h"

/* Opens the port for reading, and locks it with flock. Returns a descriptor that does not block, or
 * -1 with errno, which is EBUSY if the port is in use. Unless `handshake` is set, DTR and RTS are
 * lowered at once, since they may key a transmitter. */
int serial_claim(const char *path, bool handshake);

/* Who has the port, as "jnos (process 812)", as far as we may see that. */
char *serial_holder(const char *path);
