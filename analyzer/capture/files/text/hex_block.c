#include "analyzer/capture/files/text/hex_block.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"

enum {
    USUAL_ROW_SIZE = 16,
    SHORTEST_OFFSET = 3,
    SHORTEST_FILE_OFFSET = 6
};

static const unsigned radixes[] = {16, 8, 10};

/* How the words of a row are written. */
typedef struct {
    size_t digits;
    bool as_numbers; /* hexdump and od print a word as the number that a PC would read there */
    size_t most_octets;
} RowLayout;

HexBlock hex_block_new(size_t limit)
{
    return (HexBlock){
        .octets = g_byte_array_new(), .limit = limit, .row.octets = g_byte_array_new()};
}

void hex_block_clear(HexBlock *block)
{
    g_byte_array_unref(block->octets);
    g_byte_array_unref(block->row.octets);
}

static void append_octet(HexRow *row, uint8_t octet)
{
    g_byte_array_append(row->octets, &octet, 1);
}

static void append_word(HexRow *row, const char *word, size_t digits, bool as_number)
{
    if (as_number) {
        const uint64_t value = g_ascii_strtoull(word, NULL, row->octal ? 8 : 16);
        for (size_t i = 0; i < row->word_size; i++) {
            append_octet(row, (uint8_t)(value >> 8 * i));
        }
        return;
    }
    for (size_t i = 0; i < digits; i += 2) {
        append_octet(row, (uint8_t)((unsigned)g_ascii_xdigit_value(word[i]) << 4 |
                                    (unsigned)g_ascii_xdigit_value(word[i + 1])));
    }
}

/* Where a mail has squeezed the spaces, the column of characters can look like one more word. */
static bool shows_as_characters(const HexRow *row, const char *rest)
{
    return row->octets->len > 0 && strlen(rest) == row->octets->len &&
           memcmp(rest, row->octets->data, row->octets->len) == 0;
}

/* Words are one space apart, or two in the middle of a row. Returns the text after them. */
static const char *read_words(HexRow *row, const char *at, RowLayout layout)
{
    while (row->octets->len < layout.most_octets && !shows_as_characters(row, at)) {
        const size_t digits = strspn(at, row->octal ? "01234567" : HEX_DIGITS);
        const bool is_last_group =
            !layout.as_numbers && digits > 0 && digits < layout.digits && digits % 2 == 0;
        if ((digits != layout.digits && !is_last_group) || (at[digits] && at[digits] != ' ')) {
            break;
        }
        append_word(row, at, digits, layout.as_numbers);
        const size_t spaces = strspn(at + digits, " ");
        const bool in_middle = layout.digits == 2 && row->octets->len == USUAL_ROW_SIZE / 2;
        at += digits + spaces;
        if (is_last_group || spaces > 1U + in_middle) {
            break;
        }
    }
    return at;
}

static bool read_numbered_row(HexRow *row, const char *line)
{
    line += g_str_has_prefix(line, "0x") ? 2 : 0;
    const size_t length = strspn(line, HEX_DIGITS);
    const bool colon = line[length] == ':';
    const char *words = line + length + colon;
    if (length < (size_t)SHORTEST_OFFSET + !colon || length >= HEX_OFFSET_SIZE ||
        (*words && *words != ' ')) {
        return false;
    }
    g_strlcpy(row->offset, line, length + 1);
    words += strspn(words, " ");
    const size_t digits = strspn(words, HEX_DIGITS);
    const bool of_file = length >= SHORTEST_FILE_OFFSET;
    const RowLayout layout = {digits, of_file && !colon, of_file ? SIZE_MAX : USUAL_ROW_SIZE};
    row->octal = layout.as_numbers && digits % 3 == 0;
    row->word_size = digits / (row->octal ? 3 : 2);
    if (digits == 0 || (digits % 2 != 0 && !row->octal) ||
        (!colon && digits > (of_file ? 2 * sizeof(uint64_t) : 2U))) {
        return of_file && !*words; /* the last line has the length alone */
    }
    (void)read_words(row, words, layout);
    return row->octets->len > 0;
}

static bool read_bare_row(HexRow *row, const char *line)
{
    const size_t digits = strspn(line, HEX_DIGITS);
    row->offset[0] = '\0';
    row->octal = false;
    g_byte_array_set_size(row->octets, 0);
    return digits > 0 && digits % 2 == 0 && (digits == 2 || !line[digits]) &&
           !*read_words(row, line, (RowLayout){digits, false, SIZE_MAX});
}

static HexLine append_row(HexBlock *block)
{
    const GByteArray *row = block->row.octets;
    block->has_gap |= block->octets->len + row->len > block->limit;
    if (block->has_gap) {
        return HEX_STRAY_ROW;
    }
    g_byte_array_append(block->octets, row->data, row->len);
    block->open = row->len >= block->row_size || !block->bare;
    block->repeats = false;
    return HEX_NEXT_ROW;
}

static void repeat_last_row(HexBlock *block, size_t length)
{
    size_t at = block->octets->len;
    g_byte_array_set_size(block->octets, (guint)length);
    for (; at < length; at++) {
        block->octets->data[at] = block->octets->data[at - block->row_size];
    }
}

/* A dump in words pads the last one, and the final offset takes that back. */
static bool offset_fits(const HexBlock *block, uint64_t offset)
{
    const size_t length = block->octets->len;
    const size_t longest_padding = sizeof(uint64_t) - 1;
    if (offset < length) {
        return block->row.octets->len == 0 && length - offset <= longest_padding;
    }
    return offset == length ||
           (block->repeats && offset <= block->limit && (offset - length) % block->row_size == 0);
}

/* Seven digits are hexadecimal from hexdump, and octal from od. Only their steps tell. */
static bool move_to_offset(HexBlock *block)
{
    unsigned fitting = 0;
    uint64_t chosen = 0;
    for (size_t i = 0; i < COUNT_OF(radixes); i++) {
        guint64 offset = 0;
        if ((block->radixes >> i & 1) &&
            g_ascii_string_to_unsigned(block->row.offset, radixes[i], 0, UINT32_MAX, &offset,
                                       NULL) &&
            offset_fits(block, offset) && (fitting == 0 || offset == chosen)) {
            fitting |= 1U << i;
            chosen = offset;
        }
    }
    if (fitting != 0) {
        block->radixes = fitting;
        repeat_last_row(block, (size_t)chosen);
    }
    return fitting != 0;
}

static HexLine add_numbered_row(HexBlock *block)
{
    const HexRow *row = &block->row;
    const bool is_length = row->octets->len == 0;
    if (!row->offset[strspn(row->offset, "0")]) {
        return is_length ? HEX_NO_ROW : HEX_FIRST_ROW;
    }
    if (!block->open || block->bare) {
        return is_length ? HEX_NO_ROW : HEX_STRAY_ROW;
    }
    block->has_gap = block->has_gap || !move_to_offset(block);
    return append_row(block);
}

HexLine hex_block_add(HexBlock *block, const char *line)
{
    HexRow *row = &block->row;
    g_byte_array_set_size(row->octets, 0);
    if (block->open && g_str_equal(line, "*")) {
        /* Without offsets, nothing says how many rows it stands for. */
        block->has_gap |= block->bare;
        block->repeats = true;
        return HEX_NEXT_ROW;
    }
    if (block->open && block->bare && read_bare_row(row, line)) {
        return append_row(block);
    }
    g_byte_array_set_size(row->octets, 0);
    if (read_numbered_row(row, line)) {
        return add_numbered_row(block);
    }
    block->open &= !block->bare;
    return read_bare_row(row, line) && row->octets->len >= USUAL_ROW_SIZE ? HEX_FIRST_ROW
                                                                          : HEX_NO_ROW;
}

void hex_block_close(HexBlock *block)
{
    g_byte_array_set_size(block->octets, 0);
    block->open = block->has_gap = false;
}

void hex_block_restart(HexBlock *block)
{
    const size_t offset_digits = strlen(block->row.offset);
    hex_block_close(block);
    block->bare = offset_digits == 0;
    block->of_file = block->bare || offset_digits >= SHORTEST_FILE_OFFSET;
    block->radixes = !block->of_file ? 1U : block->row.octal ? ~1U : ~0U;
    block->row_size = block->row.octets->len;
    (void)append_row(block);
}
