#include "analyzer/capture/write/pcapng_writer.h"

enum {
    NANOSECOND_RESOLUTION = 9,
    ENTERPRISE_NUMBER_SIZE = 4,
    VERDICT_LINUX_TC = 1,
    VERDICT_LINUX_XDP = 2
};

struct PcapngWriter {
    Destination *output;
    GByteArray *buffer; /* in place of the output */
    const char *stale_prefix;
    GHashTable *interfaces; /* interface_key to the index in the file */
    GByteArray *block;
    bool block_has_options;
};

/* Where the numbers are in a value, side by side: these depend on the byte order. */
typedef struct {
    uint8_t offset;
    uint8_t size;
    uint8_t count;
} NumberFields;

static NumberFields numbers_in_option(uint32_t block_type, PcapngOption option)
{
    static const struct {
        uint32_t block_type; /* 0 for any */
        uint16_t code;
        NumberFields numbers;
    } known[] = {
        {0, PCAPNG_OPTION_CUSTOM_TEXT, {0, ENTERPRISE_NUMBER_SIZE, 1}},
        {0, PCAPNG_OPTION_CUSTOM_OCTETS, {0, ENTERPRISE_NUMBER_SIZE, 1}},
        {0, PCAPNG_OPTION_CUSTOM_TEXT_NO_COPY, {0, ENTERPRISE_NUMBER_SIZE, 1}},
        {0, PCAPNG_OPTION_CUSTOM_OCTETS_NO_COPY, {0, ENTERPRISE_NUMBER_SIZE, 1}},
        {PCAPNG_INTERFACE, PCAPNG_OPTION_SPEED, {0, 8, 1}},
        {PCAPNG_INTERFACE, PCAPNG_OPTION_TIME_ZONE, {0, 4, 1}},
        {PCAPNG_INTERFACE, PCAPNG_OPTION_TRANSMIT_SPEED, {0, 8, 1}},
        {PCAPNG_INTERFACE, PCAPNG_OPTION_RECEIVE_SPEED, {0, 8, 1}},
        {PCAPNG_PACKET, PCAPNG_OPTION_FLAGS, {0, 4, 1}},
        {PCAPNG_PACKET, PCAPNG_OPTION_DROPS, {0, 8, 1}},
        {PCAPNG_PACKET, PCAPNG_OPTION_PACKET_ID, {0, 8, 1}},
        {PCAPNG_PACKET, PCAPNG_OPTION_QUEUE, {0, 4, 1}},
        {PCAPNG_PACKET, PCAPNG_OPTION_THREAD, {0, 4, 2}},
    };
    if (block_type == PCAPNG_PACKET && option.code == PCAPNG_OPTION_VERDICT) {
        Reader value = reader_on(option.value);
        const uint8_t kind = read_u8(&value);
        return (NumberFields){1, 8, kind == VERDICT_LINUX_TC || kind == VERDICT_LINUX_XDP};
    }
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (known[i].code == option.code &&
            (known[i].block_type == 0 || known[i].block_type == block_type)) {
            return known[i].numbers;
        }
    }
    return (NumberFields){0};
}

static void swap_numbers(uint8_t *value, size_t length, NumberFields numbers)
{
    size_t start = numbers.offset;
    for (uint8_t n = 0; n < numbers.count && start + numbers.size <= length; n++) {
        for (size_t low = start, high = start + numbers.size - 1; low < high; low++, high--) {
            const uint8_t octet = value[low];
            value[low] = value[high];
            value[high] = octet;
        }
        start += numbers.size;
    }
}

static void put_number(PcapngWriter *writer, size_t size, uint64_t number)
{
    const uint64_t little_endian = GUINT64_TO_LE(number);
    g_byte_array_append(writer->block, (const uint8_t *)&little_endian, (guint)size);
}

static void put_padded(PcapngWriter *writer, Bytes bytes, NumberFields to_swap)
{
    const guint start = writer->block->len;
    if (bytes.length > 0) {
        g_byte_array_append(writer->block, bytes.data, (guint)bytes.length);
    }
    swap_numbers(writer->block->data + start, bytes.length, to_swap);
    put_number(writer, pcapng_padding(bytes.length), 0);
}

static void start_option(PcapngWriter *writer, uint16_t code, size_t length)
{
    put_number(writer, 2, code);
    put_number(writer, 2, length);
    writer->block_has_options = true;
}

static void put_number_option(PcapngWriter *writer, uint16_t code, size_t size, uint64_t number)
{
    start_option(writer, code, size);
    put_number(writer, size, number);
    put_number(writer, pcapng_padding(size), 0);
}

/* The format wants UTF-8, and has 16 bits for the length. */
static void put_text_option(PcapngWriter *writer, uint16_t code, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const char *end = NULL;
    (void)g_utf8_validate_len(valid, strnlen(valid, UINT16_MAX), &end);
    const Bytes value = {(const uint8_t *)valid, (size_t)(end - valid)};
    start_option(writer, code, value.length);
    put_padded(writer, value, (NumberFields){0});
}

static void copy_option(PcapngWriter *writer, uint32_t block_type, PcapngOption option,
                        bool big_endian)
{
    start_option(writer, option.code, option.value.length);
    put_padded(writer, option.value,
               big_endian ? numbers_in_option(block_type, option) : (NumberFields){0});
}

static void start_block(PcapngWriter *writer, uint32_t type)
{
    g_byte_array_set_size(writer->block, 0);
    writer->block_has_options = false;
    put_number(writer, 4, type);
    put_number(writer, 4, 0); /* the length, once it is known */
}

static bool finish_block(PcapngWriter *writer, GError **error)
{
    GByteArray *block = writer->block;
    if (writer->block_has_options) {
        start_option(writer, PCAPNG_OPTION_END, 0);
    }
    put_number(writer, 4, block->len + 4);
    memcpy(block->data + 4, block->data + block->len - 4, 4);
    if (writer->buffer) {
        g_byte_array_append(writer->buffer, block->data, block->len);
        return true;
    }
    return destination_write(writer->output, (Bytes){block->data, block->len}, error);
}

static bool write_section(PcapngWriter *writer, GError **error)
{
    start_block(writer, PCAPNG_SECTION);
    put_number(writer, 4, PCAPNG_BYTE_ORDER_MAGIC);
    put_number(writer, 2, 1); /* version 1.0 */
    put_number(writer, 2, 0);
    put_number(writer, 8, UINT64_MAX); /* the section's length is not known */
    put_text_option(writer, PCAPNG_OPTION_APPLICATION, "rspfscope");
    return finish_block(writer, error);
}

/* Leaves out what says how to read the input's times. Returns true if there was a name. */
static bool copy_interface_options(PcapngWriter *writer, const PcapngDetails *details)
{
    bool named = false;
    Reader options = reader_on(details->interface_options);
    for (PcapngOption option; pcapng_next_option(&options, details->big_endian, &option);) {
        if (option.code != PCAPNG_OPTION_RESOLUTION && option.code != PCAPNG_OPTION_OFFSET &&
            !pcapng_marks_untimed(option)) {
            copy_option(writer, PCAPNG_INTERFACE, option, details->big_endian);
        }
        named |= option.code == PCAPNG_OPTION_NAME;
    }
    return named;
}

static bool write_interface(PcapngWriter *writer, const Frame *frame, const PcapngDetails *details,
                            GError **error)
{
    start_block(writer, PCAPNG_INTERFACE);
    put_number(writer, 2, frame->interface->link_type);
    put_number(writer, 2, 0);
    put_number(writer, 4, 0); /* no snap length, since merged files may differ in theirs */
    if (!copy_interface_options(writer, details) && frame->interface->name) {
        put_text_option(writer, PCAPNG_OPTION_NAME, frame->interface->name);
    }
    put_number_option(writer, PCAPNG_OPTION_RESOLUTION, 1, NANOSECOND_RESOLUTION);
    if (!frame->timed) {
        put_text_option(writer, PCAPNG_OPTION_COMMENT, PCAPNG_UNTIMED_COMMENT);
    }
    return finish_block(writer, error);
}

static bool is_stale(const PcapngWriter *writer, PcapngOption option)
{
    return option.code == PCAPNG_OPTION_COMMENT && writer->stale_prefix &&
           bytes_have_prefix(option.value, writer->stale_prefix);
}

static void copy_packet_options(PcapngWriter *writer, const PcapngDetails *details)
{
    Reader options = reader_on(details->packet_options);
    for (PcapngOption option; pcapng_next_option(&options, details->big_endian, &option);) {
        if (!is_stale(writer, option)) {
            copy_option(writer, PCAPNG_PACKET, option, details->big_endian);
        }
    }
    if (details->drops > 0) {
        put_number_option(writer, PCAPNG_OPTION_DROPS, 8, details->drops);
    }
}

static void start_packet(PcapngWriter *writer, const Frame *frame, uint32_t interface)
{
    start_block(writer, PCAPNG_PACKET);
    put_number(writer, 4, interface);
    put_number(writer, 4, (uint64_t)frame->time >> 32);
    put_number(writer, 4, (uint64_t)frame->time);
    put_number(writer, 4, frame->bytes.length);
    put_number(writer, 4, frame->original_length);
    put_padded(writer, frame->bytes, (NumberFields){0});
}

/* A journal entry is text. Of a custom block, only the enterprise number has a known layout. */
static bool write_record(PcapngWriter *writer, const PcapngDetails *details, GError **error)
{
    const bool swapped = details->big_endian && details->record_type != PCAPNG_JOURNAL;
    start_block(writer, details->record_type);
    put_padded(writer, details->record_body, (NumberFields){0, ENTERPRISE_NUMBER_SIZE, swapped});
    return finish_block(writer, error);
}

/* Only an interface can be marked as untimed, so one with both kinds of frame becomes two. */
static void *interface_key(const Frame *frame)
{
    return GUINT_TO_POINTER(frame->interface->id << 1 | (guint)frame->timed);
}

bool pcapng_writer_add(PcapngWriter *writer, const Frame *frame, const PcapngDetails *details,
                       const GPtrArray *comments, GError **error)
{
    static const PcapngDetails no_details;
    details = details ? details : &no_details;
    if (details->record_type != 0) {
        return write_record(writer, details, error);
    }
    void *index = NULL;
    if (!g_hash_table_lookup_extended(writer->interfaces, interface_key(frame), NULL, &index)) {
        index = GUINT_TO_POINTER(g_hash_table_size(writer->interfaces));
        g_hash_table_insert(writer->interfaces, interface_key(frame), index);
        if (!write_interface(writer, frame, details, error)) {
            return false;
        }
    }
    start_packet(writer, frame, GPOINTER_TO_UINT(index));
    copy_packet_options(writer, details);
    for (guint i = 0; comments && i < comments->len; i++) {
        put_text_option(writer, PCAPNG_OPTION_COMMENT, comments->pdata[i]);
    }
    return finish_block(writer, error);
}

static PcapngWriter *start(PcapngWriter model, GError **error)
{
    g_autoptr(PcapngWriter) writer = g_memdup2(&model, sizeof model);
    writer->interfaces = g_hash_table_new(NULL, NULL);
    writer->block = g_byte_array_new();
    return write_section(writer, error) ? g_steal_pointer(&writer) : NULL;
}

PcapngWriter *pcapng_writer_new(Destination *output, const char *stale_prefix, GError **error)
{
    return start((PcapngWriter){.output = output, .stale_prefix = stale_prefix}, error);
}

PcapngWriter *pcapng_writer_new_in_memory(GByteArray *buffer)
{
    return start((PcapngWriter){.buffer = buffer}, NULL);
}

void pcapng_writer_free(PcapngWriter *writer)
{
    g_hash_table_unref(writer->interfaces);
    g_byte_array_unref(writer->block);
    g_free(writer);
}
