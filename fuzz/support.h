/* What the fuzz targets share. */
#pragma once

#include "analyzer/base/text.h"
#include "analyzer/capture/frame.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The path of a file in memory that holds these octets until the next call. */
const char *fuzz_file(Bytes bytes);

/* Reads the octets as a capture. Each frame's bytes are a copy of just their size, which the
 * handler may change, so that the sanitizer sees any read beyond them. */
typedef void FuzzFrameHandler(void *context, const Frame *frame, uint8_t *octets);
void fuzz_frames(Bytes capture, FuzzFrameHandler *handler, void *context);

/* Prints nowhere. */
const Output *fuzz_output(void);

/* Aborts unless the text is valid UTF-8 with no control character but newline. */
void fuzz_check_printable(const char *text);
