/* The checksums of the layers under RSPF. */
#pragma once

#include "dissector/bytes.h"

enum {
    FCS_SIZE = 2
};

/* AX.25's frame check sequence, sent low octet first. */
uint16_t checksum_fcs(Bytes bytes);

/* True if the last two octets are the FCS of the rest. */
bool checksum_fcs_holds(Bytes bytes);

/* KISS variants. Each covers the type octet. */
uint16_t checksum_smack(Bytes bytes);
uint16_t checksum_flexnet(Bytes bytes);
uint8_t checksum_xor(Bytes bytes);

/* The Internet checksum (RFC 1071) of `bytes`, on top of a sum of other 16-bit words.
 * It is 0 for data that includes its own correct checksum. */
uint16_t checksum_internet(Bytes bytes, uint32_t earlier_sum);
