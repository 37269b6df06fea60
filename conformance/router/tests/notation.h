/* Bulletins as short text, for tests to send and to expect: "9#5.1 2:3:8 44.129.0.0/24:255:8".
 * That is origin, sequence and subsequence, then each adjacency with its cost and horizon. A bare
 * number N is the host N places after 44.128.0.0. Semicolons separate bulletins. */
#pragma once

#include "analyzer/protocols/rspf/routing/bulletin.h"

static inline uint32_t host(unsigned number)
{
    return UINT32_C(0x2C800000) + number;
}

/* The body of an envelope. It lasts until the program exits. */
Bytes notation_parse(const char *text);

void notation_append_prefix(GString *text, Prefix prefix);
void notation_append(GString *text, const Bulletin *bulletin);
