#include "dissector/link/callsign.h"

#include <stdlib.h>

enum {
    SSID_MASK = 0x1E,
    SSID_MAXIMUM = 15
};

bool callsign_read(Reader *reader, Callsign *callsign, uint8_t *flags)
{
    const Bytes octets = read_bytes(reader, CALLSIGN_WIRE_SIZE);
    if (octets.length == 0) {
        *callsign = (Callsign){{0}, 0};
        *flags = 0;
        return false;
    }
    /* All six characters are shifted at once. The mask makes that right in either byte order. */
    const uint64_t low_bits = UINT64_C(0x0101010101010101);
    uint32_t front;
    uint16_t back;
    memcpy(&front, octets.data, sizeof front);
    memcpy(&back, octets.data + sizeof front, sizeof back);
    const bool is_address = ((front | back) & low_bits) == 0;
    front = (uint32_t)((front & ~low_bits) >> 1);
    back = (uint16_t)((back & ~low_bits) >> 1);
    memcpy(callsign->characters, &front, sizeof front);
    memcpy(callsign->characters + sizeof front, &back, sizeof back);
    callsign->ssid = (uint8_t)((octets.data[CALLSIGN_CHARACTERS] & SSID_MASK) >> 1);
    *flags = (uint8_t)(octets.data[CALLSIGN_CHARACTERS] & ~SSID_MASK);
    return is_address;
}

void callsign_write(Writer *writer, Callsign callsign, uint8_t flags)
{
    for (size_t i = 0; i < CALLSIGN_CHARACTERS; i++) {
        write_u8(writer, (uint8_t)(callsign.characters[i] << 1));
    }
    write_u8(writer, (uint8_t)(callsign.ssid << 1 | flags));
}

static size_t unpadded_length(const Callsign *callsign)
{
    size_t length = CALLSIGN_CHARACTERS;
    while (length > 0 && callsign->characters[length - 1] == ' ') {
        length--;
    }
    return length;
}

static uint8_t capital_of(uint8_t character)
{
    return character >= 'a' && character <= 'z' ? (uint8_t)(character - 'a' + 'A') : character;
}

Callsign callsign_in_capitals(Callsign callsign)
{
    for (size_t i = 0; i < CALLSIGN_CHARACTERS; i++) {
        callsign.characters[i] = capital_of(callsign.characters[i]);
    }
    return callsign;
}

bool callsign_is_regular(Callsign callsign)
{
    const size_t length = unpadded_length(&callsign);
    for (size_t i = 0; i < length; i++) {
        const uint8_t character = capital_of(callsign.characters[i]);
        if ((character < '0' || character > '9') && (character < 'A' || character > 'Z')) {
            return false;
        }
    }
    return length > 0;
}

static bool ssid_from_text(const char *text, uint8_t *ssid)
{
    const size_t digits = strspn(text, "0123456789");
    *ssid = (uint8_t)strtoul(text, NULL, 10);
    return digits > 0 && digits <= 2 && text[digits] == '\0' && *ssid <= SSID_MAXIMUM;
}

bool callsign_from_text(const char *text, Callsign *callsign)
{
    const size_t length = strcspn(text, "-");
    if (length > CALLSIGN_CHARACTERS) {
        return false;
    }
    memset(callsign->characters, ' ', sizeof callsign->characters);
    callsign->ssid = 0;
    for (size_t i = 0; i < length; i++) {
        callsign->characters[i] = capital_of((uint8_t)text[i]);
    }
    return callsign_is_regular(*callsign) &&
           (text[length] == '\0' || ssid_from_text(text + length + 1, &callsign->ssid));
}

CallsignText callsign_text(Callsign callsign)
{
    static const char hex[] = "0123456789abcdef";
    CallsignText result = {{0}};
    char *out = result.text;
    const size_t length = unpadded_length(&callsign);
    for (size_t i = 0; i < length; i++) {
        const uint8_t character = callsign.characters[i];
        if (character > ' ' && character <= '~' && character != '\\') {
            *out++ = (char)character;
        } else {
            *out++ = '\\';
            *out++ = 'x';
            *out++ = hex[character >> 4];
            *out++ = hex[character & 0x0F];
        }
    }
    if (callsign.ssid > 0) {
        *out++ = '-';
        if (callsign.ssid >= 10) {
            *out++ = '1';
        }
        *out = (char)('0' + callsign.ssid % 10);
    }
    return result;
}
