#include "analyzer/capture/write/pcapng_copy.h"

enum {
    SECTION_FIELDS_SIZE = 16 /* byte order, version and length */
};

static Time read_time(const PcapngBlock *block, Reader *reader)
{
    const uint64_t high = pcapng_read_32(reader, block->big_endian);
    return pcapng_time(block->clock, high << 32 | pcapng_read_32(reader, block->big_endian));
}

/* A section may name its hardware, system and application only once. */
bool copy_section_options(BlockEncoder *block, const GPtrArray *sections)
{
    bool named[PCAPNG_OPTION_APPLICATION + 1] = {false};
    for (guint i = 0; sections && i < sections->len; i++) {
        const PcapngBlock *section = sections->pdata[i];
        Reader options = pcapng_block_reader(section);
        read_skip(&options, SECTION_FIELDS_SIZE);
        for (PcapngOption option; pcapng_next_option(&options, section->big_endian, &option);) {
            const bool single =
                option.code != PCAPNG_OPTION_COMMENT && option.code < COUNT_OF(named);
            if (!single || !named[option.code]) {
                block_copy_option(block, PCAPNG_SECTION, option, section->big_endian);
            }
            if (single) {
                named[option.code] = true;
            }
        }
    }
    return named[PCAPNG_OPTION_APPLICATION];
}

static void copy_options(BlockEncoder *block, const PcapngBlock *original, Reader *options)
{
    for (PcapngOption option; pcapng_next_option(options, original->big_endian, &option);) {
        if (original->type == PCAPNG_STATISTICS &&
            (option.code == PCAPNG_OPTION_START_TIME || option.code == PCAPNG_OPTION_END_TIME)) {
            Reader value = reader_on(option.value);
            block_start_option(block, option.code, sizeof(Time));
            block_put_time(block, read_time(original, &value));
        } else {
            block_copy_option(block, original->type, option, original->big_endian);
        }
    }
}

/* The records have the form of options, and end as those do. */
static void copy_names(BlockEncoder *block, const PcapngBlock *original, Reader *body)
{
    for (PcapngOption record; pcapng_next_option(body, original->big_endian, &record);) {
        block_put_number(block, 2, record.code);
        block_put_number(block, 2, record.value.length);
        block_put_padded(block, record.value, (NumberFields){0});
    }
    block_put_number(block, 4, 0);
}

static void copy_secrets(BlockEncoder *block, const PcapngBlock *original, Reader *body)
{
    block_put_number(block, 4, pcapng_read_32(body, original->big_endian));
    const Bytes secrets = read_bytes(body, pcapng_read_32(body, original->big_endian));
    read_skip(body, pcapng_padding(secrets.length));
    block_put_number(block, 4, secrets.length);
    block_put_padded(block, secrets, (NumberFields){0});
}

bool copy_other_block(BlockEncoder *block, const PcapngBlock *original, uint32_t interface)
{
    Reader body = pcapng_block_reader(original);
    block_start(block, original->type);
    switch (original->type) {
    case PCAPNG_NAMES:
        copy_names(block, original, &body);
        break;
    case PCAPNG_SECRETS:
        copy_secrets(block, original, &body);
        break;
    case PCAPNG_STATISTICS:
        read_skip(&body, 4);
        block_put_number(block, 4, interface);
        block_put_time(block, read_time(original, &body));
        break;
    default:
        block_put_padded(block, body.bytes, (NumberFields){0});
        return !original->big_endian;
    }
    copy_options(block, original, &body);
    return true;
}
