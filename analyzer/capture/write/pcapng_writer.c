#include "analyzer/capture/write/pcapng_writer.h"

#include "analyzer/capture/write/pcapng_copy.h"

enum {
    NANOSECOND_RESOLUTION = 9
};

struct PcapngWriter {
    Destination *output;
    GByteArray *buffer; /* in place of the output */
    const char *stale_prefix;
    GHashTable *interfaces; /* interface_key to the index in the file */
    uint32_t interface_count;
    uint32_t latest_interface;
    BlockEncoder block;
};

static bool finish_block(PcapngWriter *writer, GError **error)
{
    const Bytes block = block_finish(&writer->block);
    if (writer->buffer) {
        g_byte_array_append(writer->buffer, block.data, (guint)block.length);
        return true;
    }
    return destination_write(writer->output, block, error);
}

static bool write_section(PcapngWriter *writer, const GPtrArray *sections, GError **error)
{
    block_start(&writer->block, PCAPNG_SECTION);
    block_put_number(&writer->block, 4, PCAPNG_BYTE_ORDER_MAGIC);
    block_put_number(&writer->block, 2, 1); /* version 1.0 */
    block_put_number(&writer->block, 2, 0);
    block_put_number(&writer->block, 8, UINT64_MAX); /* the section's length is not known */
    if (!copy_section_options(&writer->block, sections)) {
        block_put_text_option(&writer->block, PCAPNG_OPTION_APPLICATION, "rspfscope");
    }
    return finish_block(writer, error);
}

/* Leaves out what says how to read the input's times. Returns true if there was a name. */
static bool copy_interface_options(PcapngWriter *writer, const PcapngDetails *details)
{
    bool named = false;
    Reader options = reader_on(details->interface_options);
    for (PcapngOption option; pcapng_next_option(&options, details->big_endian, &option);) {
        if (option.code != PCAPNG_OPTION_RESOLUTION && option.code != PCAPNG_OPTION_OFFSET &&
            !pcapng_is_comment(option, PCAPNG_UNTIMED_COMMENT) &&
            !pcapng_is_comment(option, PCAPNG_REBUILT_COMMENT)) {
            block_copy_option(&writer->block, PCAPNG_INTERFACE, option, details->big_endian);
        }
        named |= option.code == PCAPNG_OPTION_NAME;
    }
    return named;
}

static bool write_interface(PcapngWriter *writer, const Frame *frame, const PcapngDetails *details,
                            GError **error)
{
    writer->latest_interface = writer->interface_count++;
    block_start(&writer->block, PCAPNG_INTERFACE);
    block_put_number(&writer->block, 2, frame->interface->link_type);
    block_put_number(&writer->block, 2, 0);
    block_put_number(&writer->block, 4,
                     0); /* no snap length, since merged files may differ in theirs */
    if (!copy_interface_options(writer, details) && frame->interface->name) {
        block_put_text_option(&writer->block, PCAPNG_OPTION_NAME, frame->interface->name);
    }
    block_put_number_option(&writer->block, PCAPNG_OPTION_RESOLUTION, 1, NANOSECOND_RESOLUTION);
    if (!frame->timed) {
        block_put_text_option(&writer->block, PCAPNG_OPTION_COMMENT, PCAPNG_UNTIMED_COMMENT);
    }
    if (frame->rebuilt) {
        block_put_text_option(&writer->block, PCAPNG_OPTION_COMMENT, PCAPNG_REBUILT_COMMENT);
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
            block_copy_option(&writer->block, PCAPNG_PACKET, option, details->big_endian);
        }
    }
    if (details->drops > 0) {
        block_put_number_option(&writer->block, PCAPNG_OPTION_DROPS, 8, details->drops);
    }
}

static void start_packet(PcapngWriter *writer, const Frame *frame, uint32_t interface)
{
    block_start(&writer->block, PCAPNG_PACKET);
    block_put_number(&writer->block, 4, interface);
    block_put_time(&writer->block, frame->time);
    block_put_number(&writer->block, 4, frame->bytes.length);
    block_put_number(&writer->block, 4, frame->original_length);
    block_put_padded(&writer->block, frame->bytes, (NumberFields){0});
}

/* A journal entry is text. Of a custom block, only the enterprise number has a known layout. */
static bool write_record(PcapngWriter *writer, const PcapngDetails *details, GError **error)
{
    const bool swapped = details->big_endian && details->record_type != PCAPNG_JOURNAL;
    block_start(&writer->block, details->record_type);
    block_put_padded(&writer->block, details->record_body,
                     (NumberFields){0, PCAPNG_ENTERPRISE_NUMBER_SIZE, swapped});
    return finish_block(writer, error);
}

/* Only an interface can be marked as untimed or rebuilt, so one with both kinds of frame becomes
 * two. */
static void *interface_key(const Frame *frame)
{
    return GUINT_TO_POINTER(frame->interface->id << 2 | (guint)frame->rebuilt << 1 |
                            (guint)frame->timed);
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
        index = GUINT_TO_POINTER(writer->interface_count);
        g_hash_table_insert(writer->interfaces, interface_key(frame), index);
        if (!write_interface(writer, frame, details, error)) {
            return false;
        }
    }
    writer->latest_interface = GPOINTER_TO_UINT(index);
    start_packet(writer, frame, writer->latest_interface);
    copy_packet_options(writer, details);
    if (frame->direction != DIRECTION_UNKNOWN && details->packet_options.length == 0) {
        block_put_number_option(&writer->block, PCAPNG_OPTION_FLAGS, 4, frame->direction);
    }
    for (guint i = 0; comments && i < comments->len; i++) {
        block_put_text_option(&writer->block, PCAPNG_OPTION_COMMENT, comments->pdata[i]);
    }
    return finish_block(writer, error);
}

uint32_t pcapng_writer_latest_interface(const PcapngWriter *writer)
{
    return writer->latest_interface;
}

bool pcapng_writer_add_interface(PcapngWriter *writer, const PcapngBlock *description,
                                 GError **error)
{
    const size_t rest_of_fields = 6; /* reserved, and the snap length */
    Reader body = pcapng_block_reader(description);
    const Interface interface = {.link_type = pcapng_read_16(&body, description->big_endian)};
    read_skip(&body, rest_of_fields);
    const PcapngDetails details = {.big_endian = description->big_endian,
                                   .interface_options = reader_rest(&body)};
    return write_interface(writer, &(Frame){.interface = &interface, .timed = true}, &details,
                           error);
}

bool pcapng_writer_add_block(PcapngWriter *writer, const PcapngBlock *block, uint32_t interface,
                             GError **error)
{
    return !copy_other_block(&writer->block, block, interface) || finish_block(writer, error);
}

static PcapngWriter *start(PcapngWriter model, const GPtrArray *sections, GError **error)
{
    g_autoptr(PcapngWriter) writer = g_memdup2(&model, sizeof model);
    writer->interfaces = g_hash_table_new(NULL, NULL);
    writer->block.octets = g_byte_array_new();
    return write_section(writer, sections, error) ? g_steal_pointer(&writer) : NULL;
}

PcapngWriter *pcapng_writer_new(Destination *output, const char *stale_prefix,
                                const GPtrArray *sections, GError **error)
{
    return start((PcapngWriter){.output = output, .stale_prefix = stale_prefix}, sections, error);
}

PcapngWriter *pcapng_writer_new_in_memory(GByteArray *buffer)
{
    return start((PcapngWriter){.buffer = buffer}, NULL, NULL);
}

void pcapng_writer_free(PcapngWriter *writer)
{
    g_hash_table_unref(writer->interfaces);
    g_byte_array_unref(writer->block.octets);
    g_free(writer);
}
