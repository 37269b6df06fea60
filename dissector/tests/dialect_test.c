#include "dissector/rspf/dialect.h"
#include "dissector/tests/test.h"

static bool beats(const Dialect *dialect, uint16_t newer, uint16_t older)
{
    return dialect_is_newer(dialect, newer, older) && !dialect_is_newer(dialect, older, newer);
}

TEST(by_the_text_below_100_beats_above_65400_and_otherwise_the_larger_wins)
{
    CHECK(beats(&dialect_spec, 99, 65401));
    CHECK(beats(&dialect_spec, 0, 65535));
    CHECK(beats(&dialect_spec, 65401, 100));
    CHECK(beats(&dialect_spec, 65400, 99));
    CHECK(beats(&dialect_spec, 20000, 13));
}

TEST(nos_starts_at_0x8001_and_then_circles_from_0_to_32767)
{
    CHECK(beats(&dialect_nos, 0x8002, 0x8001));
    CHECK(beats(&dialect_nos, 0, 0x8001));
    CHECK(beats(&dialect_nos, 32767, 32768));
    CHECK(beats(&dialect_nos, 0, 32767));
    CHECK(beats(&dialect_nos, 16000, 13));
    CHECK(beats(&dialect_nos, 13, 20000));
    CHECK(dialect_is_boot_sequence(&dialect_nos, 0x8001) &&
          !dialect_is_boot_sequence(&dialect_spec, 0x8001));
}

TEST(rspfd_never_wraps)
{
    CHECK(beats(&dialect_rspfd, 65535, 1));
    CHECK(beats(&dialect_rspfd, 0x8001, 0));
}

TEST(no_dialect_holds_each_of_two_numbers_to_be_the_newer)
{
    const Dialect *const dialects[] = {&dialect_spec, &dialect_nos, &dialect_rspfd};
    Random random = {1};
    for (int i = 0; i < 30000; i++) {
        const uint16_t a = (uint16_t)random_next(&random);
        const uint16_t b = (uint16_t)(i % 10 ? random_next(&random) : a);
        CHECK(!dialect_is_newer(dialects[i % 3], a, b) || beats(dialects[i % 3], a, b));
    }
}

TEST(only_version_21_without_last_flags_is_recognised_as_nos)
{
    CHECK(dialect_recognise(21, false) == &dialect_nos);
    CHECK(dialect_recognise(21, true) == &dialect_spec);
    CHECK(dialect_recognise(22, false) == &dialect_spec);
    CHECK(dialect_recognise(1, false) == &dialect_spec);
}

TEST(dialects_are_found_by_their_exact_names)
{
    CHECK(dialect_named("spec") == &dialect_spec && dialect_named("nos") == &dialect_nos);
    CHECK(dialect_named("rspfd") == &dialect_rspfd && dialect_named("jnos") == NULL);
}

TEST(real_routers_refuse_the_plain_checksum_and_nos_any_other_version)
{
    CHECK(dialect_accepts(&dialect_spec, 1, RSPF_CHECKSUM_PLAIN));
    CHECK(dialect_accepts(&dialect_nos, 21, RSPF_CHECKSUM_PSEUDO_HEADER));
    CHECK(!dialect_accepts(&dialect_nos, 22, RSPF_CHECKSUM_PSEUDO_HEADER));
    CHECK(!dialect_accepts(&dialect_nos, 21, RSPF_CHECKSUM_PLAIN));
    CHECK(!dialect_accepts(&dialect_rspfd, 22, RSPF_CHECKSUM_PLAIN));
}
