/* An AX.25 address: six characters and an SSID. */
#pragma once

#include "dissector/bytes.h"

enum {
    CALLSIGN_CHARACTERS = 6,
    CALLSIGN_WIRE_SIZE = 7
};

/* All zero means "none". */
typedef struct {
    /* Padded with spaces. The alignment makes the struct one word, which is far cheaper to pass. */
    _Alignas(8) uint8_t characters[CALLSIGN_CHARACTERS];
    uint8_t ssid;
} Callsign;

/* Holds six escaped characters, "-15" and the terminator. */
typedef struct {
    char text[28];
} CallsignText;

/* `flags` gets the bits that share the seventh octet with the SSID. Returns false if the octets
 * cannot be an address. */
bool callsign_read(Reader *reader, Callsign *callsign, uint8_t *flags);
void callsign_write(Writer *writer, Callsign callsign, uint8_t flags);

/* Accepts "N0CALL" or "n0call-7". */
bool callsign_from_text(const char *text, Callsign *callsign);

/* Always printable ASCII: anything else from the air is written as \xNN. */
CallsignText callsign_text(Callsign callsign);

Callsign callsign_in_capitals(Callsign callsign);

/* Letters and digits only. AX.25 requires capitals, but some nodes send lower case. Used to
 * recognise AX.25 by content. */
bool callsign_is_regular(Callsign callsign);

/* A number that is unique to the callsign, and 0 for none. */
static inline uint64_t callsign_key(Callsign callsign)
{
    return (uint64_t)be32_at(callsign.characters) << 24 |
           (uint64_t)be16_at(callsign.characters + 4) << 8 | callsign.ssid;
}

static inline bool callsign_is_set(Callsign callsign)
{
    return callsign_key(callsign) != 0;
}

static inline bool callsign_same_holder(Callsign a, Callsign b)
{
    return memcmp(a.characters, b.characters, sizeof a.characters) == 0;
}

static inline bool callsign_equal(Callsign a, Callsign b)
{
    return callsign_same_holder(a, b) && a.ssid == b.ssid;
}
