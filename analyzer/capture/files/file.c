#include "analyzer/capture/files/file.h"

#include <pcap/pcap.h>

#include "analyzer/base/auto_new.h"

void set_link_type_error(GError **error, uint32_t link_type)
{
    const char *description = pcap_datalink_val_to_description((int)link_type);
    SET_ERROR(error, "link type %u (%s) is not one that rspfscope reads", link_type,
              description ? description : "unknown");
}

/* Compressed formats that we do not read, so that the error can say what to do. */
static const char *compression_of(Bytes head)
{
    static const struct {
        const char *magic;
        const char *name;
    } formats[] = {
        {"BZh", "bzip2"},
        {"\xFD"
         "7zXZ",
         "xz"},
        {"\x28\xB5\x2F\xFD", "zstd"},
        {"\x04\x22\x4D\x18", "lz4"},
        {"PK\x03\x04", "zip"},
        {GZIP_MAGIC, "gzip twice over"},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (bytes_have_prefix(head, formats[i].magic)) {
            return formats[i].name;
        }
    }
    return NULL;
}

static bool start_format(CaptureFile *file, GError **error)
{
    Input *input = file->input;
    if (pcap_file_recognise(input)) {
        return pcap_file_start(file, error);
    }
    if (pcapng_file_recognise(input)) {
        return pcapng_file_start(file, error);
    }
    const char *compression = compression_of(input_peek(input, 8));
    if (compression) {
        return FAIL_WITH(error, "packed with %s; unpack it first", compression);
    }
    if (kiss_file_recognise(input)) {
        kiss_file_start(file);
        return true;
    }
    if (input_failure(input)) {
        return FAIL_WITH(error, "%s", input_failure(input));
    }
    return FAIL_WITH(
        error, input_peek(input, 1).length == 0
                   ? "the file is empty"
                   : "not a capture: expected pcap, pcapng or a raw KISS log, plain or gzipped");
}

CaptureFile *capture_file_new(const char *path, GError **error)
{
    Input *input = input_open(path, error);
    if (!input) {
        return NULL;
    }
    CaptureFile *file = AUTO_NEW(CaptureFile, 1);
    file->input = input;
    return file;
}

CaptureFile *capture_file_open(const char *path, GError **error)
{
    g_autoptr(CaptureFile) file = capture_file_new(path, error);
    return file && start_format(file, error) ? g_steal_pointer(&file) : NULL;
}

bool capture_file_next(CaptureFile *file, Frame *frame)
{
    if (!file->damage && file->next(file, frame)) {
        return true;
    }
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
    g_free(file->damage);
    g_free(file);
}
