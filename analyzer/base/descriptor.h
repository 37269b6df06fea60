/* File descriptors. */
#pragma once

#include <errno.h>
#include <unistd.h>

#include "analyzer/base/common.h"

/* Returns how many octets were written. If that is not all of them, errno says why. */
static inline size_t write_fully(int descriptor, Bytes bytes)
{
    size_t done = 0;
    while (done < bytes.length) {
        const ssize_t written = write(descriptor, bytes.data + done, bytes.length - done);
        if (written < 0 && errno != EINTR) {
            break;
        }
        done += written > 0 ? (size_t)written : 0;
    }
    return done;
}

typedef int Descriptor;

/* Closes it unless it is -1. Leaves it -1, and errno as it was. */
static inline void close_descriptor(Descriptor *descriptor)
{
    const int cause = errno;
    if (*descriptor >= 0) {
        (void)close(*descriptor);
    }
    *descriptor = -1;
    errno = cause;
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Descriptor, close_descriptor)
