/* Finds a file's format by its content, and says what to do with one that we do not read. */
#include "analyzer/capture/files/file.h"

#include "analyzer/capture/files/packed.h"
#include "analyzer/capture/files/text/log_kind.h"
#include "analyzer/capture/files/text_mode.h"

typedef enum {
    FORMAT_UNKNOWN,
    FORMAT_PCAP,
    FORMAT_PCAPNG,
    FORMAT_KISS,
    FORMAT_BEHIND_TEXT, /* a pcap or pcapng, after what its program printed */
    FORMAT_FOREIGN,
    FORMAT_TEXT_LOG
} Format;

typedef struct {
    const char *magic;
    const char *name;
    bool is_capture;
} ForeignFormat;

static const ForeignFormat foreign_formats[] = {
    {"GMBU", "Microsoft Network Monitor", true},
    {"RTSS", "Microsoft Network Monitor", true},
    {"snoop", "Sun snoop", true},
    {"btsnoop", "btsnoop", true},
    {"XCP", "NetXRay", true},
    {"TRSNIFF", "Sniffer", true},
    {"\x7Fver", "Peek", true},
    {"ObserverPkt", "Observer", true},
    {"iptrace", "AIX iptrace", true},
    {"\x05VNF", "Visual Networks", true},
    {"\xAA\xAA\xAA\xAA", "5View", true},
    {"7z\xBC\xAF", "7-Zip", false},
    {"Rar!", "RAR", false},
    {"LZIP", "lzip", false},
    {"\x1F\x9D", "compress", false},
    {"07070", "cpio", false},
    {"\xC7\x71", "cpio", false},
    {"!<arch>", "ar", false},
};

/* A text file may start with any word, but goes on as text. */
static const ForeignFormat *foreign_format_of(Bytes head)
{
    for (size_t i = 0; i < COUNT_OF(foreign_formats); i++) {
        if (bytes_have_prefix(head, foreign_formats[i].magic) && !bytes_are_text(head)) {
            return &foreign_formats[i];
        }
    }
    return NULL;
}

static bool is_behind_text(Bytes head)
{
    const size_t start = find_capture_header(head);
    return start < head.length && (bytes_are_text(bytes_first(head, start)) ||
                                   g_utf8_validate_len((const char *)head.data, start, NULL));
}

/* Binary formats come first, since their frames may carry any text. */
static Format format_of(Bytes head, bool complete)
{
    if (pcap_file_recognise(head)) {
        return FORMAT_PCAP;
    }
    if (pcapng_file_recognise(head)) {
        return FORMAT_PCAPNG;
    }
    if (is_behind_text(head)) {
        return FORMAT_BEHIND_TEXT;
    }
    if (foreign_format_of(head)) {
        return FORMAT_FOREIGN;
    }
    if (kiss_file_recognise(head, complete)) {
        return FORMAT_KISS;
    }
    return log_kind_of(head, complete) != LOG_NONE ? FORMAT_TEXT_LOG : FORMAT_UNKNOWN;
}

/* Waits for no more than it must, since the input may be a live pipe. */
static Format await_format(Input *input, Bytes *head)
{
    Format format = FORMAT_UNKNOWN;
    *head = (Bytes){0};
    for (bool complete = false; format == FORMAT_UNKNOWN && !complete;) {
        const size_t wanted = head->length + 1;
        *head = input_look_ahead(input, wanted);
        complete =
            !input_is_pipe(input) || head->length < wanted || head->length == INPUT_BUFFER_SIZE;
        format = format_of(*head, complete);
    }
    return format;
}

static TextMode text_mode_of(Format format, Bytes head)
{
    if (!has_only_crlf(head)) {
        return TEXT_MODE_NO;
    }
    g_autoptr(GByteArray) copy = copy_without_cr(head);
    const Bytes without_cr = {copy->data, copy->len};
    if (format == FORMAT_PCAP) {
        return pcap_file_text_mode(head, without_cr);
    }
    if (format == FORMAT_KISS) {
        return kiss_file_text_mode(head, without_cr);
    }
    return find_capture_header(without_cr) == 0 ? TEXT_MODE_REVERSIBLE : TEXT_MODE_NO;
}

static bool refuse_foreign(const ForeignFormat *format, GError **error)
{
    return format->is_capture
               ? FAIL_WITH(error,
                           "this is a %s capture; convert it with `editcap -F pcapng IN OUT`, "
                           "which comes with Wireshark",
                           format->name)
               : FAIL_WITH(error, "packed with %s; unpack it first", format->name);
}

static bool refuse_unknown(const Input *input, Bytes head, GError **error)
{
    if (input_failure(input)) {
        return FAIL_WITH(error, "%s", input_failure(input));
    }
    if (head.length == 0) {
        return FAIL_WITH(error, "the file is empty");
    }
    if (is_recoded_binary(head)) {
        return FAIL_WITH(error,
                         "a binary file that was damaged by being handled as text, as by "
                         "PowerShell's `>` or a copy in text mode; have the program write the "
                         "file itself, as with `-w FILE`, and copy it in binary mode");
    }
    return FAIL_WITH(
        error, is_text_file(head)
                   ? "not a capture: this text has neither a JNOS trace nor a hex dump of "
                     "frames in its first 64 KiB, such as `tcpdump -xx` and `direwolf -d p` print"
                   : "not a capture: expected pcap, pcapng, a raw KISS log or a text log; if "
                     "Wireshark opens it, convert it with `editcap -F pcapng IN OUT`");
}

/* How one attempt to start ends. */
typedef enum {
    START_FAILED,
    START_DONE,
    START_AGAIN /* a layer was undone */
} StartResult;

static StartResult start_text_log(CaptureFile *file, Bytes head, GError **error)
{
    switch (log_kind_of(head, true)) {
    case LOG_JNOS_TRACE:
        jnos_trace_file_start(file);
        return START_DONE;
    case LOG_FRAME_DUMP:
        frame_dump_file_start(file);
        return START_DONE;
    case LOG_FILE_DUMP:
        file_dump_undo(file);
        return START_AGAIN;
    default:
        SET_ERROR(error, "this is the output of `listen` (axlisten), which leaves out the routing "
                         "packets' fields; record with `tcpdump -i ax0 -w FILE` instead");
        return START_FAILED;
    }
}

static StartResult start_format(CaptureFile *file, Format format, Bytes head, GError **error)
{
    switch (format) {
    case FORMAT_PCAP:
        return pcap_file_start(file, error) ? START_DONE : START_FAILED;
    case FORMAT_PCAPNG:
        return pcapng_file_start(file, error) ? START_DONE : START_FAILED;
    case FORMAT_KISS:
        kiss_file_start(file);
        return START_DONE;
    case FORMAT_BEHIND_TEXT:
        capture_file_remark(file, "%zu octets of text before the capture were skipped",
                            find_capture_header(head));
        input_consume(file->input, find_capture_header(head));
        return START_AGAIN;
    case FORMAT_TEXT_LOG:
        return start_text_log(file, head, error);
    case FORMAT_FOREIGN:
        (void)refuse_foreign(foreign_format_of(head), error);
        break;
    case FORMAT_UNKNOWN:
        (void)refuse_unknown(file->input, head, error);
        break;
    }
    return START_FAILED;
}

static StartResult try_to_start(CaptureFile *file, GError **error)
{
    file->input = input_decompress(file->input);
    Bytes head;
    const Format format = await_format(file->input, &head);
    switch (text_mode_of(format, head)) {
    case TEXT_MODE_NO:
        return start_format(file, format, head, error);
    case TEXT_MODE_REVERSIBLE:
        capture_file_remark(file, "it was copied in text mode, which damaged it with a CR before "
                                  "each LF; those were taken out again");
        file->input = input_without_cr(file->input);
        return START_AGAIN;
    case TEXT_MODE_IRREVERSIBLE:
        break;
    }
    SET_ERROR(error, "it was copied in text mode, which damaged it with a CR before each LF, and "
                     "those cannot be told from its own; copy it again in binary mode");
    return START_FAILED;
}

bool capture_file_start(CaptureFile *file, GError **error)
{
    StartResult result = START_AGAIN;
    while (result == START_AGAIN) {
        result = try_to_start(file, error);
    }
    return result == START_DONE;
}
