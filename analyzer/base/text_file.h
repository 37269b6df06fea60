/* A text file as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/bytes.h"

#define UTF16_LE_MARK "\xFF\xFE"

typedef struct {
    const char *name;
    uint8_t unit_size;
    bool big_endian;
} TextEncoding;

/* From a file's first four octets. */
TextEncoding text_encoding_of(Bytes bytes);

/* What becomes of octets that are no UTF-8, and of NUL. */
typedef enum {
    STRAY_REFUSED,
    STRAY_REPLACED /* by U+FFFD, for a reader to whom only ASCII matters */
} StrayOctets;

/* Returns UTF-8 without the mark, for the caller to free. Every error starts with the name, and
 * with line and column if there is a place to point at. "-" is standard input. */
char *text_file_read(const char *path, size_t size_limit, StrayOctets stray, GError **error);
char *text_decode(const char *name, Bytes bytes, StrayOctets stray, GError **error);

/* Line and column of an offset into valid UTF-8, both from 1. */
void text_locate(const char *text, size_t offset, unsigned *line, unsigned *column);
