#include "analyzer/capture/files/file.h"

#include <pcap/pcap.h>

#include "analyzer/base/auto_new.h"
#include "analyzer/base/table_limits.h"

enum {
    PCAP_MAJOR_VERSION = 2,
    HEADER_START_SIZE = 12 /* enough to tell the header of either format from other data */
};

void set_link_type_error(GError **error, uint32_t link_type)
{
    const char *description = pcap_datalink_val_to_description((int)link_type);
    SET_ERROR(error, "link type %u (%s) is not one that rspfscope reads", link_type,
              description ? description : "unknown");
}

void capture_file_remark(CaptureFile *file, const char *format, ...)
{
    if (file->remark_count++ < LIMIT_REMARKS) {
        g_ptr_array_add(file->remarks, FORMATTED(format));
    } else if (file->remark_count == LIMIT_REMARKS + 1) {
        g_ptr_array_add(file->remarks, g_strdup("further faults of this file are not listed"));
    }
}

CaptureFile *capture_file_open(Capture *capture, GArray *other_blocks, GError **error)
{
    Input *input = capture_open(capture, error);
    if (!input) {
        return NULL;
    }
    g_autoptr(CaptureFile) file = AUTO_NEW(CaptureFile, 1);
    *file = (CaptureFile){.input = input,
                          .capture = capture,
                          .remarks = g_ptr_array_new_with_free_func(g_free),
                          .other_blocks = other_blocks};
    return capture_file_start(file, error) ? g_steal_pointer(&file) : NULL;
}

size_t find_capture_header(Bytes bytes)
{
    for (size_t at = 0; at + HEADER_START_SIZE <= bytes.length; at++) {
        const Bytes rest = bytes_after(bytes, at);
        const uint16_t version = be16_at(rest.data + sizeof(uint32_t));
        const bool has_version = version == PCAP_MAJOR_VERSION || version == PCAP_MAJOR_VERSION
                                                                                 << 8;
        if ((has_version && pcap_file_recognise(rest)) ||
            (rest.data[0] == '\n' && pcapng_file_recognise(rest))) {
            return at;
        }
    }
    return bytes.length;
}

static bool skip_to_header(Input *input)
{
    for (Bytes ahead; (ahead = input_peek(input, HEADER_START_SIZE)).length >= HEADER_START_SIZE;) {
        const size_t at = find_capture_header(ahead);
        if (at < ahead.length) {
            input_consume(input, at);
            return true;
        }
        input_consume(input, ahead.length - HEADER_START_SIZE + 1);
    }
    return false;
}

/* `cat` and `>>` put one capture behind another, which may have been cut off anywhere. */
static bool start_joined_capture(CaptureFile *file)
{
    while (file->may_be_joined && skip_to_header(file->input)) {
        if (file->damage) {
            capture_file_remark(file, "%s; reading went on with the capture that follows",
                                file->damage);
        }
        g_clear_pointer(&file->damage, g_free);
        g_clear_pointer(&file->format, file->free_format);
        file->details = (PcapngDetails){0};
        const uint64_t position = input_position(file->input);
        g_autoptr(GError) error = NULL;
        if (pcap_file_recognise(input_peek(file->input, 1)) ? pcap_file_start(file, &error)
                                                            : pcapng_file_start(file, &error)) {
            return true;
        }
        g_free(file->damage);
        file->damage =
            g_strdup_printf("a capture that is joined on cannot be read (%s)", error->message);
        (void)input_read(file->input, NULL, input_position(file->input) == position);
    }
    return false;
}

bool capture_file_next(CaptureFile *file, Frame *frame)
{
    do {
        if (!file->damage && file->next(file, frame)) {
            return true;
        }
    } while (start_joined_capture(file));
    if (input_failure(file->input)) {
        g_free(file->damage);
        file->damage = g_strdup(input_failure(file->input));
    }
    return false;
}

void capture_file_close(CaptureFile *file)
{
    g_clear_pointer(&file->format, file->free_format);
    input_close(file->input);
    g_ptr_array_unref(file->remarks);
    g_free(file->damage);
    g_free(file);
}
