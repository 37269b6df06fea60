#include "analyzer/capture/files/text_mode.h"

#include "analyzer/base/text_file.h"

bool has_only_crlf(Bytes bytes)
{
    bool any = false;
    for (size_t i = 0; i < bytes.length; i++) {
        if (bytes.data[i] == '\n' && (i == 0 || bytes.data[i - 1] != '\r')) {
            return false;
        }
        any |= bytes.data[i] == '\n';
    }
    return any;
}

/* Copies the first `count` octets, and looks at the one after them. Returns how many it wrote. */
static size_t drop_cr(Bytes from, size_t count, uint8_t *to)
{
    size_t written = 0;
    for (size_t i = 0; i < count; i++) {
        if (!bytes_have_prefix(bytes_after(from, i), "\r\n")) {
            to[written++] = from.data[i];
        }
    }
    return written;
}

GByteArray *copy_without_cr(Bytes bytes)
{
    GByteArray *copy = g_byte_array_set_size(g_byte_array_new(), (guint)bytes.length);
    return g_byte_array_set_size(copy, (guint)drop_cr(bytes, bytes.length, copy->data));
}

static size_t read_without_cr(Input *layer, void *state, uint8_t *to, size_t count)
{
    (void)state;
    Input *below = input_below(layer);
    size_t written = 0;
    for (Bytes ahead; written == 0 && (ahead = input_peek(below, 2)).length > 0;) {
        const bool may_split_pair = ahead.length > 1 && ahead.data[ahead.length - 1] == '\r';
        const size_t taken = MIN(count, ahead.length - may_split_pair);
        written = drop_cr(ahead, taken, to);
        input_consume(below, taken);
    }
    return written;
}

Input *input_without_cr(Input *below)
{
    return input_add_layer(below, (InputFilter){read_without_cr, NULL, NULL});
}

/* These octets of a pcap's and a pcapng's header are ASCII, and so come through any recoding. */
static bool has_header_remains(Bytes head)
{
    static const uint8_t remains[][4] = {{2, 0, 4, 0}, {'M', '<', '+', 0x1A}};
    const Bytes start = bytes_first(head, 24);
    for (size_t i = 0; i < COUNT_OF(remains); i++) {
        if (start.length > 0 && memmem(start.data, start.length, remains[i], sizeof remains[i])) {
            return true;
        }
    }
    return false;
}

/* Text has no NUL, and binary data with high octets is never valid UTF-8 by chance. */
static bool is_utf8_with_nul(Bytes head)
{
    const size_t longest_character = 4;
    bool nul = false;
    bool wide = false;
    for (size_t at = 0; at + longest_character <= head.length;) {
        const char *character = (const char *)head.data + at;
        if (*character &&
            !g_unichar_validate(g_utf8_get_char_validated(character, (gssize)longest_character))) {
            return false;
        }
        nul |= *character == '\0';
        wide |= head.data[at] > 0x7F;
        at += (size_t)(g_utf8_next_char(character) - character);
    }
    return nul && wide;
}

static bool is_utf16_with_nul(Bytes head)
{
    for (size_t at = 0; bytes_have_prefix(head, UTF16_LE_MARK) && at + 2 <= head.length; at += 2) {
        if (be16_at(head.data + at) == 0) {
            return text_encoding_of(head).unit_size == 2;
        }
    }
    return false;
}

bool is_recoded_binary(Bytes head)
{
    return has_header_remains(head) || is_utf8_with_nul(head) || is_utf16_with_nul(head);
}
