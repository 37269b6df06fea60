/* File descriptors. */
#pragma once

#include <errno.h>
#include <unistd.h>

#include "dissector/bytes.h"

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

/* Does nothing for -1, and leaves errno as it was. */
static inline void close_if_open(int descriptor)
{
    const int cause = errno;
    if (descriptor >= 0) {
        (void)close(descriptor);
    }
    errno = cause;
}
