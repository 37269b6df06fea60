/* A serial port or pty, set up for KISS: eight bits, no flow control, nothing translated. */
#pragma once

#include "analyzer/base/common.h"

bool serial_has_speed(uint32_t baud);

/* `access` is O_RDONLY or O_RDWR. Returns a descriptor that does not block, or -1 with errno;
 * that is ENOTSUP if the port did not take the settings. */
int serial_open(const char *path, int access, uint32_t baud);

/* The text for an errno of serial_open. */
const char *serial_strerror(int cause);
