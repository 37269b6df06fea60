/* File descriptors that may be -1. */
#pragma once

#include <glib.h>
#include <unistd.h>

typedef int Descriptor;

/* Closes it unless it is -1, and leaves it -1. */
static inline void close_descriptor(Descriptor *descriptor)
{
    if (*descriptor >= 0) {
        close(*descriptor);
    }
    *descriptor = -1;
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Descriptor, close_descriptor)
