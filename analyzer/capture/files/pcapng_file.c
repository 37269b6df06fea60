/* pcapng. libpcap refuses files that mix link types and hides interface ids, so it is read here. */
#include "analyzer/capture/files/file.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/pcapng_blocks.h"

enum {
    KEPT_INTERFACE_OPTIONS = 65536 /* octets for each interface */
};

typedef struct {
    Interface interface;
    char name[PCAPNG_NAME_SIZE];
    uint32_t snap_length;
    uint32_t number;
    PcapngClock clock;
    bool untimed;
    bool rebuilt;
    uint8_t *options;
    size_t options_length;
} PcapngInterface;

typedef struct {
    bool big_endian;
    GPtrArray *interfaces; /* of the current section */
    uint32_t interfaces_seen;
    GByteArray *block;
    Time latest;
    Frame first; /* read ahead, to see the interfaces before accepting the file */
    bool has_first;
} PcapngFile;

/* Wireshark gives these records a frame number too. */
static const Interface no_interface = {.link_type = UINT16_MAX, .index = UINT32_MAX};

static uint16_t read_16(const PcapngFile *state, Reader *reader)
{
    return pcapng_read_16(reader, state->big_endian);
}

static uint32_t read_32(const PcapngFile *state, Reader *reader)
{
    return pcapng_read_32(reader, state->big_endian);
}

static uint64_t read_64(const PcapngFile *state, Reader *reader)
{
    const uint64_t first = read_32(state, reader);
    const uint64_t second = read_32(state, reader);
    return state->big_endian ? first << 32 | second : second << 32 | first;
}

static bool fail(CaptureFile *file, const char *damage)
{
    file->damage = g_strdup(damage);
    return false;
}

static bool ends_with_length(const PcapngFile *state, Bytes block, uint32_t length)
{
    Reader trailer = reader_on(bytes_after(block, length - sizeof length));
    return read_32(state, &trailer) == length;
}

static const char *flaw_of_block(Bytes block, uint32_t length)
{
    if (block.length < length) {
        return CUT_OFF_IN_FRAME;
    }
    return bytes_are_zero(bytes_after(bytes_first(block, length), length - sizeof length))
               ? ZEROS_AT_END
               : "the file is damaged (a pcapng block's two lengths differ)";
}

static bool read_block(CaptureFile *file, uint32_t *type, Reader *body)
{
    PcapngFile *state = file->format;
    Reader head = reader_on(input_peek(file->input, PCAPNG_BLOCK_OVERHEAD));
    if (head.bytes.length < PCAPNG_BLOCK_OVERHEAD) {
        return head.bytes.length > 0 && fail(file, CUT_OFF_IN_FRAME);
    }
    if (pcap_file_recognise(head.bytes)) {
        return false;
    }
    if (bytes_are_zero(bytes_first(head.bytes, PCAPNG_BLOCK_OVERHEAD))) {
        return fail(file, ZEROS_AT_END);
    }
    *type = read_32(state, &head);
    if (*type == PCAPNG_SECTION) {
        Reader magic = reader_on(bytes_after(head.bytes, 8));
        state->big_endian = read_be32(&magic) == PCAPNG_BYTE_ORDER_MAGIC;
    }
    const uint32_t length = read_32(state, &head);
    if (length < PCAPNG_BLOCK_OVERHEAD || length % 4 != 0 || length > LIMIT_PCAPNG_BLOCK) {
        return fail(file, "the file is damaged (a pcapng block has an impossible length)");
    }
    /* A damaged block is left unread if it can be, since a joined capture may begin inside it. */
    const Bytes ahead = input_peek(file->input, length);
    if (length <= INPUT_BUFFER_SIZE && !ends_with_length(state, ahead, length)) {
        return fail(file, flaw_of_block(ahead, length));
    }
    g_byte_array_set_size(state->block, length);
    if (input_read(file->input, state->block->data, length) < length) {
        return fail(file, CUT_OFF_IN_FRAME);
    }
    const Bytes block = {state->block->data, length};
    if (!ends_with_length(state, block, length)) {
        return fail(file, flaw_of_block(block, length));
    }
    *body = reader_on(bytes_without_last(bytes_after(block, 8), 4));
    return true;
}

static uint64_t ticks_for_resolution(uint8_t resolution)
{
    const unsigned base = (resolution & 0x80) ? 2 : 10;
    uint64_t ticks = 1;
    for (int i = 0; i < (resolution & 0x7F) && ticks <= UINT64_MAX / base; i++) {
        ticks *= base;
    }
    return ticks;
}

static void read_interface_options(const PcapngFile *state, Reader *body, PcapngInterface *added)
{
    const Bytes kept = bytes_first(reader_rest(body), KEPT_INTERFACE_OPTIONS);
    added->options = g_memdup2(kept.data, kept.length);
    added->options_length = kept.length;
    for (PcapngOption option; pcapng_next_option(body, state->big_endian, &option);) {
        Reader value = reader_on(option.value);
        if (option.code == PCAPNG_OPTION_NAME && !added->interface.name &&
            option.value.length > 0) {
            added->interface.name = memcpy(added->name, option.value.data,
                                           MIN(option.value.length, sizeof added->name - 1));
        } else if (option.code == PCAPNG_OPTION_RESOLUTION) {
            added->clock.ticks_per_second = ticks_for_resolution(read_u8(&value));
        } else if (option.code == PCAPNG_OPTION_OFFSET) {
            added->clock.offset_seconds = read_64(state, &value);
        }
        added->untimed |= pcapng_is_comment(option, PCAPNG_UNTIMED_COMMENT);
        added->rebuilt |= pcapng_is_comment(option, PCAPNG_REBUILT_COMMENT);
    }
}

static bool add_interface(CaptureFile *file, Reader *body)
{
    PcapngFile *state = file->format;
    if (state->interfaces->len == LIMIT_INTERFACES) {
        return fail(file, "the file has more interfaces than rspfscope keeps");
    }
    PcapngInterface *added = g_new0(PcapngInterface, 1);
    added->interface.index = state->interfaces->len;
    added->number = state->interfaces_seen++;
    added->interface.link_type = read_16(state, body);
    read_skip(body, 2);
    added->snap_length = read_32(state, body);
    added->clock.ticks_per_second = 1000000;
    const bool whole = !body->overrun;
    read_interface_options(state, body, added);
    g_ptr_array_add(state->interfaces, added);
    return whole || fail(file, "the file is damaged (an interface's description is too short)");
}

Time pcapng_time(PcapngClock clock, uint64_t ticks)
{
    const uint64_t rate = clock.ticks_per_second;
    const uint64_t rest = ticks % rate;
    const uint64_t nanoseconds = rate <= UINT64_MAX / SECOND
                                     ? rest * SECOND / rate
                                     : (uint64_t)((double)rest / (double)rate * (double)SECOND);
    return time_of(ticks / rate + clock.offset_seconds, nanoseconds);
}

static Direction direction_among(const PcapngFile *state, Bytes packet_options)
{
    Reader options = reader_on(packet_options);
    for (PcapngOption option;
         packet_options.length > 0 && pcapng_next_option(&options, state->big_endian, &option);) {
        Reader value = reader_on(option.value);
        const uint32_t direction = read_32(state, &value) & PCAPNG_DIRECTION_BITS;
        if (option.code == PCAPNG_OPTION_FLAGS && direction <= DIRECTION_SENT) {
            return (Direction)direction;
        }
    }
    return DIRECTION_UNKNOWN;
}

static bool read_packet(CaptureFile *file, uint32_t type, Reader *body, Frame *frame)
{
    PcapngFile *state = file->format;
    uint32_t index = 0;
    if (type == PCAPNG_PACKET) {
        index = read_32(state, body);
    } else if (type == PCAPNG_OBSOLETE_PACKET) {
        index = read_16(state, body);
        const uint16_t drops = read_16(state, body);
        file->details.drops = drops == UINT16_MAX ? 0 : drops; /* all ones: not known */
    }
    if (index >= state->interfaces->len) {
        return fail(file, "the file is damaged (a frame names an interface that is not described)");
    }
    const PcapngInterface *interface = state->interfaces->pdata[index];
    const bool simple = type == PCAPNG_SIMPLE_PACKET;
    *frame = (Frame){.interface = &interface->interface,
                     .timed = !simple && !interface->untimed,
                     .rebuilt = interface->rebuilt};
    uint32_t captured = interface->snap_length > 0 ? interface->snap_length : UINT32_MAX;
    if (!simple) {
        const uint64_t high = read_32(state, body);
        state->latest = pcapng_time(interface->clock, high << 32 | read_32(state, body));
        captured = read_32(state, body);
    }
    frame->time = state->latest;
    frame->original_length = read_32(state, body);
    frame->bytes = read_bytes(body, simple ? MIN(captured, frame->original_length) : captured);
    file->details.interface_number = interface->number;
    file->details.interface_options = (Bytes){interface->options, interface->options_length};
    if (!simple) {
        file->details.packet_options = bytes_after(reader_rest(body), pcapng_padding(captured));
        frame->direction = direction_among(state, file->details.packet_options);
    }
    return !body->overrun || fail(file, "the file is damaged (a frame is longer than its block)");
}

static void keep_block(CaptureFile *file, uint32_t type, Bytes body)
{
    const PcapngFile *state = file->format;
    PcapngBlock block = {type, state->big_endian, .body = NULL};
    if (type == PCAPNG_INTERFACE || type == PCAPNG_STATISTICS) {
        Reader reader = reader_on(body);
        const uint32_t index =
            type == PCAPNG_INTERFACE ? state->interfaces->len - 1 : read_32(state, &reader);
        if (index >= state->interfaces->len) {
            return; /* statistics of no interface would make the copy unreadable */
        }
        const PcapngInterface *interface = state->interfaces->pdata[index];
        block.interface_number = interface->number;
        block.clock = interface->clock;
    }
    block.body = g_bytes_new(body.data, body.length);
    g_array_append_val(file->other_blocks, block);
}

/* Records get numbers only so that the packets keep theirs. This finds a file that has none. */
static bool ends_without_interface(CaptureFile *file)
{
    Bytes rest = input_peek(file->input, INPUT_BUFFER_SIZE);
    bool possible = rest.length < INPUT_BUFFER_SIZE;
    while (possible && rest.length > 0) {
        Reader block = reader_on(rest);
        const uint32_t type = read_32(file->format, &block);
        const uint32_t length = read_32(file->format, &block);
        possible = type != PCAPNG_INTERFACE && type != PCAPNG_SECTION && length > 0;
        rest = bytes_after(rest, length);
    }
    return possible;
}

static bool read_frame(CaptureFile *file, Frame *frame)
{
    PcapngFile *state = file->format;
    uint32_t type = 0;
    Reader body = {0};
    while (!file->damage && read_block(file, &type, &body)) {
        file->details = (PcapngDetails){.big_endian = state->big_endian};
        switch (type) {
        case PCAPNG_SECTION:
            g_ptr_array_set_size(state->interfaces, 0);
            break;
        case PCAPNG_INTERFACE:
            (void)add_interface(file, &body);
            break;
        case PCAPNG_PACKET:
        case PCAPNG_OBSOLETE_PACKET:
        case PCAPNG_SIMPLE_PACKET:
            return read_packet(file, type, &body, frame);
        case PCAPNG_JOURNAL:
        case PCAPNG_CUSTOM:
        case PCAPNG_CUSTOM_NO_COPY:
            if (state->interfaces_seen == 0 && ends_without_interface(file)) {
                break;
            }
            *frame = (Frame){.interface = &no_interface, .time = state->latest};
            file->details.record_type = type;
            file->details.record_body = body.bytes;
            return true;
        default:
            break;
        }
        if (file->other_blocks && !file->damage) {
            keep_block(file, type, body.bytes);
        }
    }
    return false;
}

static bool next_frame(CaptureFile *file, Frame *frame)
{
    PcapngFile *state = file->format;
    if (state->has_first) {
        state->has_first = false;
        *frame = state->first;
        return true;
    }
    return read_frame(file, frame);
}

static void free_interface(void *data)
{
    PcapngInterface *interface = data;
    g_free(interface->options);
    g_free(interface);
}

static void free_format(void *format)
{
    PcapngFile *state = format;
    g_ptr_array_unref(state->interfaces);
    g_byte_array_unref(state->block);
    g_free(state);
}

bool pcapng_file_recognise(Bytes head)
{
    Reader reader = reader_on(head);
    const uint32_t type = read_be32(&reader);
    read_skip(&reader, 4);
    const uint32_t magic = read_be32(&reader);
    return type == PCAPNG_SECTION && (reader.overrun || magic == PCAPNG_BYTE_ORDER_MAGIC ||
                                      GUINT32_SWAP_LE_BE(magic) == PCAPNG_BYTE_ORDER_MAGIC);
}

bool pcapng_file_start(CaptureFile *file, GError **error)
{
    PcapngFile *state = g_new0(PcapngFile, 1);
    state->interfaces = g_ptr_array_new_with_free_func(free_interface);
    state->block = g_byte_array_new();
    file->format = state;
    file->next = next_frame;
    file->free_format = free_format;
    file->may_be_joined = true;
    state->has_first = read_frame(file, &state->first);
    if (file->damage && state->interfaces->len == 0) {
        return FAIL_WITH(error, "the pcapng header is cut off or damaged");
    }
    return true;
}

static void clear_block(void *block)
{
    g_bytes_unref(((PcapngBlock *)block)->body);
}

GArray *pcapng_other_blocks(Capture *capture)
{
    GArray *blocks = g_array_new(false, false, sizeof(PcapngBlock));
    g_array_set_clear_func(blocks, clear_block);
    g_autoptr(CaptureFile) file = capture_file_open(capture, blocks, NULL);
    Frame frame;
    for (bool reading = file && file->next == next_frame; reading;) {
        reading = capture_file_next(file, &frame);
    }
    return blocks;
}
