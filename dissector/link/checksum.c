#include "dissector/link/checksum.h"

/* One octet through the reflected CCITT polynomial 0x8408, in closed form. */
static uint16_t ccitt_step(uint8_t octet)
{
    const unsigned folded = (uint8_t)(octet ^ (octet << 4));
    return (uint16_t)(folded << 8 ^ folded << 3 ^ folded >> 4);
}

uint16_t checksum_fcs(Bytes bytes)
{
    uint16_t crc = 0xFFFF;
    for (size_t i = 0; i < bytes.length; i++) {
        crc = (uint16_t)(crc >> 8 ^ ccitt_step((uint8_t)(crc ^ bytes.data[i])));
    }
    return (uint16_t)~crc;
}

bool checksum_fcs_holds(Bytes bytes)
{
    const uint16_t inverted_residue = 0x0F47;
    return bytes.length > 2 && checksum_fcs(bytes) == inverted_residue;
}

uint16_t checksum_smack(Bytes bytes)
{
    uint16_t crc = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        crc ^= bytes.data[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = (uint16_t)(crc >> 1 ^ ((crc & 1) ? 0xA001 : 0));
        }
    }
    return crc;
}

uint16_t checksum_flexnet(Bytes bytes)
{
    uint16_t crc = 0xFFFF;
    for (size_t i = 0; i < bytes.length; i++) {
        crc = (uint16_t)(crc << 8 ^ ccitt_step((uint8_t)(crc >> 8 ^ bytes.data[i])) ^ 0x0F87);
    }
    return crc;
}

uint8_t checksum_xor(Bytes bytes)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        sum ^= bytes.data[i];
    }
    return sum;
}

uint16_t checksum_internet(Bytes bytes, uint32_t earlier_sum)
{
    uint64_t sum = earlier_sum;
    size_t i = 0;
    for (; i + 8 <= bytes.length; i += 8) {
        sum += (uint64_t)be32_at(bytes.data + i) + be32_at(bytes.data + i + 4);
    }
    for (; i + 2 <= bytes.length; i += 2) {
        sum += be16_at(bytes.data + i);
    }
    if (i < bytes.length) {
        sum += (uint32_t)bytes.data[i] << 8;
    }
    while (sum > 0xFFFF) {
        sum = (sum & 0xFFFF) + (sum >> 16);
    }
    return (uint16_t)~sum;
}
