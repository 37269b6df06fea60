#include "analyzer/base/text_file.h"

#include <errno.h>
#include <stdio.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static bool starts_with(Bytes bytes, const char *start, size_t length)
{
    return bytes_equal(bytes_first(bytes, length), (Bytes){(const uint8_t *)start, length});
}

/* Without a byte-order mark, the zeros around an ASCII first character show the encoding. */
TextEncoding text_encoding_of(Bytes bytes)
{
    if (bytes.length >= 2 &&
        (bytes_have_prefix(bytes, UTF16_LE_MARK) || (bytes.data[0] != 0 && bytes.data[1] == 0))) {
        return starts_with(bytes_after(bytes, 2), "\0\0", 2) ? (TextEncoding){"UTF-32LE", 4, false}
                                                             : (TextEncoding){"UTF-16LE", 2, false};
    }
    if (starts_with(bytes, "\0\0", 2)) {
        return (TextEncoding){"UTF-32BE", 4, true};
    }
    return starts_with(bytes, "\xFE\xFF", 2) || (bytes.length >= 2 && bytes.data[0] == 0)
               ? (TextEncoding){"UTF-16BE", 2, true}
               : (TextEncoding){"UTF-8", 1, false};
}

void text_locate(const char *text, size_t offset, unsigned *line, unsigned *column)
{
    *line = 1;
    *column = 1;
    for (const char *at = text; at < text + offset; at = g_utf8_next_char(at)) {
        const bool ends_line = *at == '\n' || (*at == '\r' && at[1] != '\n');
        *line += ends_line;
        *column = ends_line ? 1 : *column + 1;
    }
}

char *text_decode(const char *name, Bytes bytes, StrayOctets stray, GError **error)
{
    const TextEncoding encoding = text_encoding_of(bytes);
    g_autofree char *converted = NULL;
    if (encoding.unit_size > 1) {
        gsize length = 0;
        converted = g_convert((const char *)bytes.data, (gssize)bytes.length, "UTF-8",
                              encoding.name, NULL, &length, NULL);
        if (!converted) {
            SET_ERROR(error, "%s: this starts like %s text, but is cut short or is no text", name,
                      encoding.name);
            return NULL;
        }
        bytes = (Bytes){(const uint8_t *)converted, length};
    }
    while (bytes_have_prefix(bytes, BYTE_ORDER_MARK)) {
        bytes = bytes_after(bytes, strlen(BYTE_ORDER_MARK));
    }
    /* DOS programs end a file with Ctrl-Z. */
    if (bytes.length > 0 && bytes.data[bytes.length - 1] == 0x1A) {
        bytes = bytes_without_last(bytes, 1);
    }
    const char *text = bytes.length > 0 ? (const char *)bytes.data : "";
    const char *end = NULL;
    if (stray == STRAY_REPLACED || g_utf8_validate_len(text, bytes.length, &end)) {
        return g_utf8_make_valid(text, (gssize)bytes.length);
    }
    unsigned line;
    unsigned column;
    text_locate(text, (size_t)(end - text), &line, &column);
    SET_ERROR(error, "%s:%u:%u: the octet 0x%02X is not UTF-8 text; save the file as UTF-8", name,
              line, column, (uint8_t)*end);
    return NULL;
}

char *text_file_read(const char *path, size_t size_limit, StrayOctets stray, GError **error)
{
    const bool is_input = strcmp(path, "-") == 0;
    const char *name = is_input ? "standard input" : path;
    FILE *file = is_input ? stdin : fopen(path, "rbe");
    if (!file) {
        SET_ERROR(error, "%s: %s", name, g_strerror(errno));
        return NULL;
    }
    g_autofree uint8_t *data = g_malloc(size_limit + 1);
    const size_t length = fread(data, 1, size_limit + 1, file);
    const int problem = ferror(file) ? errno : 0;
    if (!is_input) {
        (void)fclose(file);
    }
    if (problem != 0) {
        SET_ERROR(error, "%s: %s", name, g_strerror(problem));
        return NULL;
    }
    if (length > size_limit) {
        SET_ERROR(error, "%s: the file is larger than the limit of %zu KiB", name,
                  size_limit / 1024);
        return NULL;
    }
    return text_decode(name, (Bytes){data, length}, stray, error);
}
