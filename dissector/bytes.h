/* Checked access to packet bytes. A cursor remembers its first overrun, so a parser reads all
 * its fields and tests once. Nothing here depends on the host's byte order or alignment. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct {
    const uint8_t *data;
    size_t length;
} Bytes;

typedef struct {
    Bytes bytes;
    size_t offset;
    bool overrun;
} Reader;

typedef struct {
    uint8_t *data;
    size_t capacity;
    size_t length;
    bool overrun;
} Writer;

static inline Bytes bytes_first(Bytes bytes, size_t count)
{
    return (Bytes){bytes.data, count < bytes.length ? count : bytes.length};
}

static inline Bytes bytes_after(Bytes bytes, size_t count)
{
    if (count >= bytes.length) {
        return (Bytes){bytes.data, 0};
    }
    return (Bytes){bytes.data + count, bytes.length - count};
}

static inline Bytes bytes_without_last(Bytes bytes, size_t count)
{
    return (Bytes){bytes.data, count < bytes.length ? bytes.length - count : 0};
}

static inline Bytes bytes_of_string(const char *string)
{
    return (Bytes){(const uint8_t *)string, strlen(string)};
}

static inline bool bytes_equal(Bytes a, Bytes b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

static inline bool bytes_are_zero(Bytes bytes)
{
    for (size_t i = 0; i < bytes.length; i++) {
        if (bytes.data[i] != 0) {
            return false;
        }
    }
    return true;
}

/* Printable ASCII, tabs and line ends. */
static inline bool bytes_are_text(Bytes bytes)
{
    for (size_t i = 0; i < bytes.length; i++) {
        const uint8_t octet = bytes.data[i];
        if ((octet < ' ' || octet > '~') && octet != '\r' && octet != '\n' && octet != '\t') {
            return false;
        }
    }
    return true;
}

static inline Reader reader_on(Bytes bytes)
{
    return (Reader){.bytes = bytes};
}

static inline Bytes reader_rest(const Reader *reader)
{
    return bytes_after(reader->bytes, reader->offset);
}

static inline bool reader_has(Reader *reader, size_t count)
{
    reader->overrun |= count > reader->bytes.length - reader->offset;
    return !reader->overrun;
}

/* Returns no bytes, and marks the overrun, if fewer than `count` are left. */
static inline Bytes read_bytes(Reader *reader, size_t count)
{
    if (!reader_has(reader, count) || count == 0) {
        return (Bytes){reader->bytes.data, 0};
    }
    reader->offset += count;
    return (Bytes){reader->bytes.data + (reader->offset - count), count};
}

static inline void read_skip(Reader *reader, size_t count)
{
    (void)read_bytes(reader, count);
}

static inline void read_into(Reader *reader, void *to, size_t count)
{
    const Bytes taken = read_bytes(reader, count);
    if (taken.length > 0) {
        memcpy(to, taken.data, count);
    } else {
        memset(to, 0, count);
    }
}

/* These two are for the fields of a header whose length has been checked. */
static inline uint16_t be16_at(const uint8_t *o)
{
    return (uint16_t)(o[0] << 8 | o[1]);
}

static inline uint32_t be32_at(const uint8_t *o)
{
    return (uint32_t)o[0] << 24 | (uint32_t)o[1] << 16 | (uint32_t)o[2] << 8 | o[3];
}

static inline uint8_t read_u8(Reader *reader)
{
    const Bytes taken = read_bytes(reader, 1);
    return taken.length > 0 ? taken.data[0] : 0;
}

static inline uint16_t read_be16(Reader *reader)
{
    const Bytes taken = read_bytes(reader, 2);
    return taken.length > 0 ? be16_at(taken.data) : 0;
}

static inline uint32_t read_be32(Reader *reader)
{
    const Bytes taken = read_bytes(reader, 4);
    return taken.length > 0 ? be32_at(taken.data) : 0;
}

static inline uint16_t read_le16(Reader *reader)
{
    uint8_t o[2];
    read_into(reader, o, sizeof o);
    return (uint16_t)(o[1] << 8 | o[0]);
}

static inline uint32_t read_le32(Reader *reader)
{
    uint8_t o[4];
    read_into(reader, o, sizeof o);
    return (uint32_t)o[3] << 24 | (uint32_t)o[2] << 16 | (uint32_t)o[1] << 8 | o[0];
}

static inline Writer writer_on(uint8_t *data, size_t capacity)
{
    return (Writer){.data = data, .capacity = capacity};
}

static inline Bytes writer_bytes(const Writer *writer)
{
    return (Bytes){writer->data, writer->length};
}

static inline void write_bytes(Writer *writer, Bytes bytes)
{
    if (writer->overrun || bytes.length > writer->capacity - writer->length) {
        writer->overrun = true;
    } else if (bytes.length > 0) {
        memcpy(writer->data + writer->length, bytes.data, bytes.length);
        writer->length += bytes.length;
    }
}

static inline void write_u8(Writer *writer, uint8_t value)
{
    write_bytes(writer, (Bytes){&value, 1});
}

static inline void write_be16(Writer *writer, uint16_t value)
{
    write_u8(writer, (uint8_t)(value >> 8));
    write_u8(writer, (uint8_t)value);
}

static inline void write_le16(Writer *writer, uint16_t value)
{
    write_u8(writer, (uint8_t)value);
    write_u8(writer, (uint8_t)(value >> 8));
}

static inline void write_be32(Writer *writer, uint32_t value)
{
    write_be16(writer, (uint16_t)(value >> 16));
    write_be16(writer, (uint16_t)value);
}

static inline void write_le32(Writer *writer, uint32_t value)
{
    write_le16(writer, (uint16_t)value);
    write_le16(writer, (uint16_t)(value >> 16));
}

static inline void write_text(Writer *writer, const char *text)
{
    write_bytes(writer, (Bytes){(const uint8_t *)text, strlen(text)});
}

/* printf is too slow for a line per frame. */
static inline void write_decimal(Writer *writer, uint64_t number)
{
    uint8_t digits[20];
    size_t start = sizeof digits;
    do {
        digits[--start] = (uint8_t)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    write_bytes(writer, (Bytes){digits + start, sizeof digits - start});
}

/* Overwrites a field written earlier, such as a checksum. */
static inline void patch_be16(Writer *writer, size_t offset, uint16_t value)
{
    if (offset + 2 <= writer->length) {
        writer->data[offset] = (uint8_t)(value >> 8);
        writer->data[offset + 1] = (uint8_t)value;
    }
}
