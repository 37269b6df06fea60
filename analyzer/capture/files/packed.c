#include "analyzer/capture/files/packed.h"

#include <archive.h>
#include <archive_entry.h>

#include "analyzer/capture/files/gzip.h"

#define ZIP_MEMBER_MAGIC "PK\x03\x04"

enum {
    LONGEST_MAGIC = 5,
    TAR_HEADER_SIZE = 512,
    TAR_AT_CHECKSUM = 148,
    TAR_CHECKSUM_SIZE = 8
};

struct Archive {
    struct archive *reader;
    Input *input;
    const char *format;
    uint64_t start; /* in the input */
    size_t lent;    /* octets of the input's buffer that libarchive is reading */
    bool ended;
    bool failed;
};

typedef struct {
    const char *magic;
    const char *name;
    int filter;
} Compression;

static const Compression compressions[] = {
    {GZIP_MAGIC, "gzip", ARCHIVE_FILTER_GZIP},
    {"BZh", "bzip2", ARCHIVE_FILTER_BZIP2},
    {"\xFD\x37zXZ", "xz", ARCHIVE_FILTER_XZ},
    {"\x28\xB5\x2F\xFD", "zstd", ARCHIVE_FILTER_ZSTD},
    {"\x50\x2A\x4D\x18", "zstd", ARCHIVE_FILTER_ZSTD}, /* pzstd starts with a skippable frame */
    {"\x04\x22\x4D\x18", "lz4", ARCHIVE_FILTER_LZ4},
    {"\x02\x21\x4C\x18", "lz4", ARCHIVE_FILTER_LZ4},
};

static la_ssize_t lend_octets(struct archive *reader, void *context, const void **octets)
{
    (void)reader;
    Archive *archive = context;
    input_consume(archive->input, archive->lent);
    const Bytes next = input_peek(archive->input, 1);
    archive->lent = next.length;
    *octets = next.data;
    return (la_ssize_t)next.length;
}

static Archive *archive_new(Input *input, const char *format)
{
    const Archive archive = {.reader = archive_read_new(),
                             .input = input,
                             .format = format,
                             .start = input_position(input)};
    return g_memdup2(&archive, sizeof archive);
}

static void report_damage(const Archive *archive, Input *input)
{
    const char *detail = archive_error_string(archive->reader);
    input_fail(input, "the %s data is cut off or cannot be read (%s)", archive->format,
               detail ? detail : "it may be damaged, or something else may follow it");
}

/* Gives back to the input what libarchive was lent and has not used. */
static void take_back_unused(Archive *archive)
{
    const uint64_t lent_in_all = input_position(archive->input) - archive->start + archive->lent;
    const uint64_t unused = lent_in_all - (uint64_t)archive_filter_bytes(archive->reader, -1);
    input_consume(archive->input, archive->lent - (size_t)MIN(unused, archive->lent));
    archive->lent = 0;
}

static void start_reading(Archive *archive)
{
    archive->failed =
        archive_read_open(archive->reader, archive, NULL, lend_octets, NULL) < ARCHIVE_WARN;
}

static size_t read_entry(Input *layer, void *state, uint8_t *to, size_t count)
{
    const Archive *archive = state;
    const la_ssize_t got = archive->failed ? -1 : archive_read_data(archive->reader, to, count);
    if (got < 0) {
        report_damage(archive, layer);
    }
    return got > 0 ? (size_t)got : 0;
}

/* libarchive stops without a word at anything else that follows bzip2 or lz4. */
static size_t read_decompressed(Input *layer, void *state, uint8_t *to, size_t count)
{
    Archive *archive = state;
    const size_t got = archive->ended ? 0 : read_entry(layer, archive, to, count);
    if (got == 0 && !archive->ended) {
        archive->ended = true;
        take_back_unused(archive);
        if (input_skip_zeros(archive->input)) {
            input_fail(layer, "something else follows the %s data", archive->format);
        }
    }
    return got;
}

void archive_end(Archive *archive)
{
    (void)archive_read_free(archive->reader);
    g_free(archive);
}

static void free_decompressor(void *archive)
{
    archive_end(archive);
}

/* The filter is named, since libarchive would otherwise undo further layers beyond our limits. */
static Input *add_decompressor(Input *below, const Compression *compression)
{
    Archive *archive = archive_new(below, compression->name);
    (void)archive_read_append_filter(archive->reader, compression->filter);
    (void)archive_read_support_format_raw(archive->reader);
    (void)archive_read_support_format_empty(archive->reader);
    start_reading(archive);
    struct archive_entry *entry;
    archive->failed =
        archive->failed || archive_read_next_header(archive->reader, &entry) != ARCHIVE_OK;
    return input_add_layer(below, (InputFilter){read_decompressed, archive, free_decompressor});
}

static const Compression *compression_of(Bytes head)
{
    for (size_t i = 0; i < COUNT_OF(compressions); i++) {
        if (bytes_have_prefix(head, compressions[i].magic)) {
            return &compressions[i];
        }
    }
    return NULL;
}

Input *input_decompress(Input *input)
{
    for (const Compression *found; (found = compression_of(input_peek(input, LONGEST_MAGIC)));) {
        input = found->filter == ARCHIVE_FILTER_GZIP ? gzip_add_layer(input)
                                                     : add_decompressor(input, found);
    }
    return input;
}

/* A tar starts with a member's name, padded with zeros. That rules out a capture at once, so a
 * live pipe is not held up for a whole header. */
static bool may_be_tar(Bytes head)
{
    const size_t name_size = 100;
    head = bytes_first(head, name_size);
    bool padding = false;
    for (size_t i = 0; i < head.length; i++) {
        const uint8_t octet = head.data[i];
        if (octet != 0 && (padding || octet < ' ')) {
            return false;
        }
        padding = octet == 0;
    }
    return true;
}

/* The oldest tars have no magic, but all have a checksum, in which its own field counts as spaces.
 */
static bool is_tar(Input *input)
{
    Bytes head = input_peek(input, 1);
    for (size_t seen = 0; seen < head.length && head.length < TAR_HEADER_SIZE && may_be_tar(head);
         head = input_peek(input, seen + 1)) {
        seen = head.length;
    }
    if (head.length < TAR_HEADER_SIZE) {
        return false;
    }
    char field[TAR_CHECKSUM_SIZE + 1] = "";
    memcpy(field, head.data + TAR_AT_CHECKSUM, TAR_CHECKSUM_SIZE);
    uint64_t sum = 0;
    for (size_t i = 0; i < TAR_HEADER_SIZE; i++) {
        sum += i - TAR_AT_CHECKSUM < TAR_CHECKSUM_SIZE ? ' ' : head.data[i];
    }
    return g_ascii_strtoull(field, NULL, 8) == sum;
}

Archive *archive_begin(Input *input)
{
    const Bytes head = input_peek(input, LONGEST_MAGIC);
    const bool zip =
        bytes_have_prefix(head, ZIP_MEMBER_MAGIC) || bytes_have_prefix(head, "PK\x05\x06");
    if (!zip && !is_tar(input)) {
        return NULL;
    }
    Archive *archive = archive_new(input, zip ? "zip" : "tar");
    if (zip) {
        (void)archive_read_support_format_zip_streamable(archive->reader);
    } else {
        (void)archive_read_support_format_tar(archive->reader);
        (void)archive_read_set_options(archive->reader, "read_concatenated_archives");
    }
    start_reading(archive);
    return archive;
}

/* libarchive stops at a zip's table of contents, whatever follows that. */
static void check_for_joined_zip(Archive *archive)
{
    const size_t size = strlen(ZIP_MEMBER_MAGIC);
    take_back_unused(archive);
    for (Bytes ahead; (ahead = input_peek(archive->input, size)).length >= size;) {
        if (memmem(ahead.data, ahead.length, ZIP_MEMBER_MAGIC, size)) {
            input_fail(archive->input, "another zip is joined on; give each as a file of its own");
            return;
        }
        input_consume(archive->input, ahead.length - size + 1);
    }
}

Input *archive_next_member(Archive *archive, const char **name)
{
    struct archive_entry *entry = NULL;
    int status = ARCHIVE_FATAL;
    while (!archive->failed && !entry) {
        status = archive_read_next_header(archive->reader, &entry);
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            archive->failed = true;
        } else if (archive_entry_filetype(entry) == AE_IFDIR) {
            entry = NULL;
        }
    }
    if (archive->failed) {
        if (status != ARCHIVE_EOF) {
            report_damage(archive, archive->input);
        } else if (g_str_equal(archive->format, "zip")) {
            check_for_joined_zip(archive);
        }
        return NULL;
    }
    const char *path = archive_entry_pathname(entry);
    *name = path ? path : "a member";
    Input *member = input_open_member(archive->input, (InputFilter){read_entry, archive, NULL});
    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry)) {
        input_fail(member, "it is a link or a special file");
    }
    return member;
}
