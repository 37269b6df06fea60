#include "dissector/tests/test.h"

#include <CUnit/Basic.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_TESTS = 256,
    HEX_SPACE = 65536,
    MESSAGE_SIZE = 8192
};

static struct {
    const char *name;
    void (*function)(void);
} tests[MOST_TESTS];
static size_t test_count;

static char context[256];
static uint8_t hex_space[HEX_SPACE];
static size_t hex_used;

void test_register(const char *name, void (*function)(void))
{
    if (test_count == MOST_TESTS) {
        abort();
    }
    tests[test_count].name = name;
    tests[test_count++].function = function;
}

void test_context(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
}

static bool report(bool held, const char *what, const char *detail, const char *file, unsigned line)
{
    char message[MESSAGE_SIZE + 1024];
    message[0] = '\0';
    if (!held) {
        (void)snprintf(message, sizeof message, "%s%s%s%s", context, context[0] ? ": " : "", what,
                       detail);
    }
    (void)CU_assertImplementation(held, line, message, file, "", CU_FALSE);
    return held;
}

bool test_check(bool held, const char *what, const char *file, unsigned line)
{
    return report(held, what, "", file, line);
}

bool test_check_number(int64_t seen, int64_t expected, const char *what, const char *file,
                       unsigned line)
{
    char detail[80] = "";
    if (seen != expected) {
        (void)snprintf(detail, sizeof detail, " is %" PRId64 ", expected %" PRId64, seen, expected);
    }
    return report(seen == expected, what, detail, file, line);
}

bool test_check_text(const char *seen, const char *expected, bool whole, const char *what,
                     const char *file, unsigned line)
{
    char detail[MESSAGE_SIZE];
    const bool held =
        seen && (whole ? strcmp(seen, expected) == 0 : strstr(seen, expected) != NULL);
    (void)snprintf(detail, sizeof detail, " should %s \"%s\", but is \"%s\"",
                   whole ? "be" : "contain", expected, seen ? seen : "(null)");
    return report(held, what, detail, file, line);
}

bool test_check_bytes(Bytes seen, Bytes expected, const char *what, const char *file, unsigned line)
{
    size_t same = 0;
    while (same < seen.length && same < expected.length && seen.data[same] == expected.data[same]) {
        same++;
    }
    char detail[120];
    (void)snprintf(detail, sizeof detail, " has %zu octets, expected %zu; the first %zu agree",
                   seen.length, expected.length, same);
    return report(bytes_equal(seen, expected), what, detail, file, line);
}

void test_abandon(const char *what, const char *file, unsigned line)
{
    (void)report(false, what, "", file, line);
    (void)CU_assertImplementation(CU_FALSE, line, "the test cannot go on", file, "", CU_TRUE);
    abort();
}

Bytes hex(const char *digits)
{
    const size_t start = hex_used;
    for (digits += strspn(digits, " "); *digits; digits += strspn(digits, " ")) {
        const char pair[] = {digits[0], digits[1], '\0'};
        char *end = NULL;
        REQUIRE(hex_used < HEX_SPACE);
        hex_space[hex_used++] = (uint8_t)strtoul(pair, &end, 16);
        REQUIRE(end == pair + 2);
        digits += 2;
    }
    return (Bytes){hex_space + start, hex_used - start};
}

/* SplitMix64: the same numbers from the same seed on every machine. */
uint32_t random_next(Random *random)
{
    uint64_t value = random->state += UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ value >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    value = (value ^ value >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((value ^ value >> 31) >> 32);
}

uint32_t random_between(Random *random, uint32_t low, uint32_t high)
{
    return low + (uint32_t)(random_next(random) % ((uint64_t)high - low + 1));
}

static void start_test(void)
{
    context[0] = '\0';
    hex_used = 0;
}

/* An argument runs only the tests whose names contain it. */
int main(int argc, char **argv)
{
    if (CU_initialize_registry() != CUE_SUCCESS) {
        return EXIT_FAILURE;
    }
    CU_pSuite suite = CU_add_suite_with_setup_and_teardown(argv[0], NULL, NULL, start_test, NULL);
    for (size_t i = 0; i < test_count; i++) {
        if (argc < 2 || strstr(tests[i].name, argv[1])) {
            (void)CU_add_test(suite, tests[i].name, tests[i].function);
        }
    }
    CU_basic_set_mode(CU_BRM_VERBOSE);
    (void)CU_basic_run_tests();
    const bool passed = CU_get_number_of_asserts() > 0 && CU_get_number_of_failure_records() == 0;
    CU_cleanup_registry();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
