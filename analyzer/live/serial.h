/* A serial port or pty, set up for KISS: eight bits, no flow control, nothing translated. */
#pragma once

#include <termios.h>

#include "analyzer/base/common.h"

bool serial_has_speed(uint32_t baud);

/* `access` is O_RDONLY or O_RDWR. Returns a descriptor that does not block, or -1 with errno;
 * that is ENOTSUP if the port did not take the settings. */
int serial_open(const char *path, int access, uint32_t baud);

/* The setting up alone, of a port that is open. `found` gets the settings that it had, and has
 * again after a failure. */
bool serial_set_up(int descriptor, uint32_t baud, struct termios *found);

/* The text for an errno of serial_open. */
const char *serial_strerror(int cause);
