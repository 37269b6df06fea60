/* gzip, through zlib. libarchive's filter does not check the CRC, waits for 64 KiB on a pipe, and
 * loses as much of a file that is cut off, which is how `tcpdump -w - | gzip` often ends. */
#pragma once

#include "analyzer/capture/files/input.h"

#define GZIP_MAGIC "\x1F\x8B\x08"

Input *gzip_add_layer(Input *below);
