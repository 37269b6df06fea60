/* A serial port or pty, set up for KISS: eight bits, no flow control, nothing translated. */
#pragma once

#include "analyzer/common.h"

bool serial_has_speed(uint32_t baud);

/* `access` is O_RDONLY or O_RDWR. Returns a descriptor that does not block, or -1 with errno. */
int serial_open(const char *path, int access, uint32_t baud);
