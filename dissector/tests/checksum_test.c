#include "dissector/link/checksum.h"
#include "dissector/tests/wire.h"

TEST(the_fcs_has_the_published_check_value_of_crc_16_x25)
{
    CHECK_NUMBER(checksum_fcs(wire_text("123456789")), 0x906E);
}

TEST(the_fcs_holds_only_with_its_low_octet_first)
{
    CHECK(checksum_fcs_holds(wire_text("123456789\x6E\x90")));
    CHECK(!checksum_fcs_holds(wire_text("123456789\x90\x6E")));
    CHECK(!checksum_fcs_holds(hex("00 00")));
}

TEST(smack_has_the_published_check_value_of_crc_16_arc)
{
    CHECK_NUMBER(checksum_smack(wire_text("123456789")), 0xBB3D);
}

/* From FFFF, one octet leaves FF00 XOR the table entry for its complement. */
TEST(flexnet_agrees_with_the_table_in_linux_mkiss)
{
    static const uint16_t entries[][2] = {{0, 0x0F87},  {1, 0x1E0E}, {2, 0x2C95},  {4, 0x49A3},
                                          {7, 0x7B38},  {8, 0x83CF}, {15, 0xF770}, {16, 0x1F06},
                                          {32, 0x2E85}, {47, 0xD672}};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        const uint8_t octet = (uint8_t)~entries[i][0];
        CHECK_NUMBER(checksum_flexnet((Bytes){&octet, 1}) ^ 0xFF00, entries[i][1]);
    }
}

TEST(the_bpq_checksum_is_the_xor_of_all_octets)
{
    CHECK_NUMBER(checksum_xor(hex("01 02 f4")), 0xF7);
}

TEST(the_internet_checksum_matches_the_example_in_rfc_1071)
{
    CHECK_NUMBER(checksum_internet(hex("0001 f203 f4f5 f6f7"), 0), 0xFFFF - 0xDDF2);
    CHECK_NUMBER(checksum_internet(hex("f4f5 f6f7"), 0x0001 + 0xF203), 0xFFFF - 0xDDF2);
}

TEST(an_odd_final_octet_is_the_high_half_of_a_word)
{
    CHECK_NUMBER(checksum_internet(hex("12"), 0), 0xFFFF - 0x1200);
    CHECK_NUMBER(checksum_internet(hex("0001 0002 0003 12"), 0), 0xFFFF - 0x1206);
}
