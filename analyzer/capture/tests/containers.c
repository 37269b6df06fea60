#include "analyzer/capture/tests/containers.h"

#include <unistd.h>
#include <zlib.h>

#include "analyzer/capture/files/pcapng.h"
#include "analyzer/protocols/protocols.h"

static bool is_big_endian;

const Reading *read_paths(const char *const *paths)
{
    static Reading reading;
    static Merge *merge;
    if (merge) {
        merge_close(merge);
    }
    reading = (Reading){0};
    GError *error = NULL;
    merge = merge_open(paths, all_protocols, &error);
    if (merge) {
        for (Frame frame; merge_next(merge, &frame);) {
            REQUIRE(reading.count < READING_FRAMES);
            frame.bytes = wire_copy(frame.bytes);
            reading.frames[reading.count++] = frame;
        }
        const GPtrArray *warnings = merge_warnings(merge);
        g_strlcpy(reading.warning, warnings->len > 0 ? warnings->pdata[0] : "",
                  sizeof reading.warning);
        reading.noise_octets = merge_noise_octets(merge);
        (void)merge_check_link_types(merge, &error);
    }
    if (error) {
        g_strlcpy(reading.error, error->message, sizeof reading.error);
        g_error_free(error);
    }
    return &reading;
}

const Reading *read_contents(const Bytes *files, size_t count)
{
    char **paths = g_new0(char *, count + 1);
    for (size_t i = 0; i < count; i++) {
        const int descriptor = g_file_open_tmp("rspfscope-XXXXXX", &paths[i], NULL);
        REQUIRE(descriptor >= 0);
        REQUIRE(write(descriptor, files[i].data, files[i].length) == (ssize_t)files[i].length);
        (void)close(descriptor);
    }
    const Reading *reading = read_paths((const char *const *)paths);
    for (size_t i = 0; i < count; i++) {
        (void)unlink(paths[i]);
    }
    g_strfreev(paths);
    return reading;
}

const Reading *read_content(Bytes file)
{
    return read_contents(&file, 1);
}

void check_every_cut(Bytes file, size_t header_size, const size_t *ends, size_t count)
{
    size_t whole = 0;
    for (size_t length = header_size; length <= file.length; length++) {
        test_context("cut to %zu", length);
        const bool at_end = whole < count && length == ends[whole];
        whole += at_end;
        const Reading *reading = read_content(bytes_first(file, length));
        CHECK_TEXT(reading->error, "");
        CHECK_NUMBER(reading->count, whole);
        CHECK_NUMBER(strstr(reading->warning, "cut off") == NULL, at_end || length == header_size);
    }
}

Bytes gzipped(Bytes bytes)
{
    Writer writer = wire_start();
    g_autofree uint8_t *copy = g_memdup2(bytes.data, bytes.length);
    z_stream stream = {.next_in = copy,
                       .avail_in = (uInt)bytes.length,
                       .next_out = writer.data,
                       .avail_out = (uInt)writer.capacity};
    REQUIRE(deflateInit2(&stream, 6, Z_DEFLATED, 15 + 16, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    REQUIRE(deflate(&stream, Z_FINISH) == Z_STREAM_END);
    writer.length = stream.total_out;
    (void)deflateEnd(&stream);
    return wire_finish(&writer);
}

Bytes join_all(const Bytes *parts, size_t count)
{
    Bytes all = {0};
    for (size_t i = 0; i < count; i++) {
        all = wire_join(all, parts[i]);
    }
    return all;
}

void containers_set_big_endian(bool big_endian)
{
    is_big_endian = big_endian;
}

static Bytes field(size_t size, uint64_t value)
{
    Writer writer = wire_start();
    for (size_t i = 0; i < size; i++) {
        write_u8(&writer, (uint8_t)(value >> 8 * (is_big_endian ? size - 1 - i : i)));
    }
    return wire_finish(&writer);
}

Bytes classic_header(uint32_t link_type, bool nanoseconds)
{
    return JOINED(field(4, nanoseconds ? 0xA1B23C4D : 0xA1B2C3D4), field(2, 2), field(2, 4),
                  field(8, 0), field(4, UINT16_MAX), field(4, link_type));
}

Bytes classic_record(uint32_t seconds, uint32_t fraction, Bytes bytes, size_t original_length)
{
    return JOINED(field(4, seconds), field(4, fraction), field(4, bytes.length),
                  field(4, original_length), bytes);
}

static Bytes aligned(Bytes bytes)
{
    return wire_join(bytes, field(pcapng_padding(bytes.length), 0));
}

Bytes ng_block(uint32_t type, Bytes body)
{
    const Bytes length = field(4, aligned(body).length + PCAPNG_BLOCK_OVERHEAD);
    return JOINED(field(4, type), length, aligned(body), length);
}

Bytes ng_section(void)
{
    return ng_block(PCAPNG_SECTION, JOINED(field(4, PCAPNG_BYTE_ORDER_MAGIC), field(2, 1),
                                           field(2, 0), field(8, UINT64_MAX)));
}

Bytes ng_option(uint16_t code, Bytes value)
{
    return JOINED(field(2, code), field(2, value.length), aligned(value));
}

Bytes ng_interface(uint16_t link_type, uint32_t snap_length, Bytes options)
{
    return ng_block(PCAPNG_INTERFACE,
                    JOINED(field(2, link_type), field(2, 0), field(4, snap_length), options));
}

Bytes ng_packet(uint32_t interface, uint64_t ticks, Bytes bytes)
{
    const Bytes length = field(4, bytes.length);
    return ng_block(PCAPNG_PACKET, JOINED(field(4, interface), field(4, ticks >> 32),
                                          field(4, ticks), length, length, bytes));
}
