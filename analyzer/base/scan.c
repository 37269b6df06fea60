#include "analyzer/base/scan.h"

/* A longer number keeps its low bits, as one that was printed from a sign-extended long needs. */
static const char *scan_number(const char *text, uint32_t base, uint32_t *value)
{
    const char *at = text;
    *value = 0;
    for (; g_ascii_isxdigit(*at) && (uint32_t)g_ascii_xdigit_value(*at) < base; at++) {
        *value = *value * base + (uint32_t)g_ascii_xdigit_value(*at);
    }
    return at > text ? at : NULL;
}

static const char *scan_address(const char *text, uint32_t *address)
{
    AddressText copy;
    const size_t length = strspn(text, G_CSET_DIGITS ".");
    g_strlcpy(copy.text, text, MIN(length + 1, sizeof copy.text));
    return address_from_text(copy.text, address) ? text + length : NULL;
}

const char *scan(const char *text, const char *pattern, uint32_t *values)
{
    for (; text && *pattern; pattern++) {
        if (*pattern == '#' || *pattern == '$') {
            text = scan_number(text, *pattern == '#' ? 10 : 16, values++);
        } else if (*pattern == '@') {
            text = scan_address(text, values++);
        } else if (*pattern == ' ') {
            text += strspn(text, " ");
        } else {
            text = *text == *pattern ? text + 1 : NULL;
        }
    }
    return text;
}

const char *scan_anywhere(const char *text, const char *pattern, uint32_t *values)
{
    for (; text && (text = strchr(text, pattern[0])); text++) {
        const char *rest = scan(text, pattern, values);
        if (rest) {
            return rest;
        }
    }
    return NULL;
}

uint32_t scan_field(const char *text, const char *pattern, uint32_t otherwise)
{
    uint32_t value = 0;
    return scan_anywhere(text, pattern, &value) ? value : otherwise;
}
