#include "analyzer/capture/write/pcapng_encoder.h"

enum {
    VERDICT_LINUX_TC = 1,
    VERDICT_LINUX_XDP = 2
};

static NumberFields numbers_in_option(uint32_t block_type, PcapngOption option)
{
    static const struct {
        uint32_t block_type; /* 0 for any */
        uint16_t code;
        NumberFields numbers;
    } known[] = {
        {0, PCAPNG_OPTION_CUSTOM_TEXT, {0, PCAPNG_ENTERPRISE_NUMBER_SIZE, 1}},
        {0, PCAPNG_OPTION_CUSTOM_OCTETS, {0, PCAPNG_ENTERPRISE_NUMBER_SIZE, 1}},
        {0, PCAPNG_OPTION_CUSTOM_TEXT_NO_COPY, {0, PCAPNG_ENTERPRISE_NUMBER_SIZE, 1}},
        {0, PCAPNG_OPTION_CUSTOM_OCTETS_NO_COPY, {0, PCAPNG_ENTERPRISE_NUMBER_SIZE, 1}},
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
    if (block_type == PCAPNG_STATISTICS && option.code >= PCAPNG_OPTION_RECEIVED &&
        option.code <= PCAPNG_OPTION_DELIVERED) {
        return (NumberFields){0, 8, 1};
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

void block_put_number(BlockEncoder *block, size_t size, uint64_t number)
{
    const uint64_t little_endian = GUINT64_TO_LE(number);
    g_byte_array_append(block->octets, (const uint8_t *)&little_endian, (guint)size);
}

void block_put_padded(BlockEncoder *block, Bytes bytes, NumberFields to_swap)
{
    const guint start = block->octets->len;
    if (bytes.length > 0) {
        g_byte_array_append(block->octets, bytes.data, (guint)bytes.length);
    }
    swap_numbers(block->octets->data + start, bytes.length, to_swap);
    block_put_number(block, pcapng_padding(bytes.length), 0);
}

void block_start_option(BlockEncoder *block, uint16_t code, size_t length)
{
    block_put_number(block, 2, code);
    block_put_number(block, 2, length);
    block->has_options = true;
}

void block_put_number_option(BlockEncoder *block, uint16_t code, size_t size, uint64_t number)
{
    block_start_option(block, code, size);
    block_put_number(block, size, number);
    block_put_number(block, pcapng_padding(size), 0);
}

/* The format wants UTF-8, and has 16 bits for the length. */
void block_put_text_option(BlockEncoder *block, uint16_t code, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const char *end = NULL;
    (void)g_utf8_validate_len(valid, strnlen(valid, UINT16_MAX), &end);
    const Bytes value = {(const uint8_t *)valid, (size_t)(end - valid)};
    block_start_option(block, code, value.length);
    block_put_padded(block, value, (NumberFields){0});
}

void block_copy_option(BlockEncoder *block, uint32_t block_type, PcapngOption option,
                       bool big_endian)
{
    block_start_option(block, option.code, option.value.length);
    block_put_padded(block, option.value,
                     big_endian ? numbers_in_option(block_type, option) : (NumberFields){0});
}

void block_start(BlockEncoder *block, uint32_t type)
{
    g_byte_array_set_size(block->octets, 0);
    block->has_options = false;
    block_put_number(block, 4, type);
    block_put_number(block, 4, 0); /* the length, once it is known */
}

void block_put_time(BlockEncoder *block, Time time)
{
    block_put_number(block, 4, (uint64_t)time >> 32);
    block_put_number(block, 4, (uint64_t)time);
}

Bytes block_finish(BlockEncoder *block)
{
    GByteArray *octets = block->octets;
    if (block->has_options) {
        block_start_option(block, PCAPNG_OPTION_END, 0);
    }
    block_put_number(block, 4, octets->len + 4);
    memcpy(octets->data + 4, octets->data + octets->len - 4, 4);
    return (Bytes){octets->data, octets->len};
}
