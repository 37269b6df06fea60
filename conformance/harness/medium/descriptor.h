#pragma once

#include <unistd.h>

/* Closes it unless it is -1, and leaves it -1. */
static inline void close_descriptor(int *descriptor)
{
    if (*descriptor >= 0) {
        close(*descriptor);
    }
    *descriptor = -1;
}
