/* What every test program shares: CUnit without its boilerplate, and seeded random numbers. */
#pragma once

#include <CUnit/CUnit.h>

#include "dissector/bytes.h"

/* Defines a test and adds it to the program's suite. */
#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        test_register(#name, name);                                                                \
    }                                                                                              \
    static void name(void)

/* These report both values, and return whether the check held. */
#define CHECK(condition) test_check((condition), #condition, __FILE__, __LINE__)
#define CHECK_NUMBER(seen, expected)                                                               \
    test_check_number((int64_t)(seen), (int64_t)(expected), #seen, __FILE__, __LINE__)
#define CHECK_TEXT(seen, expected) test_check_text(seen, expected, true, #seen, __FILE__, __LINE__)
#define CHECK_CONTAINS(seen, part) test_check_text(seen, part, false, #seen, __FILE__, __LINE__)
#define CHECK_BYTES(seen, expected) test_check_bytes(seen, expected, #seen, __FILE__, __LINE__)

/* Ends the test if the rest of it cannot go on. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            test_abandon(#condition, __FILE__, __LINE__);                                          \
        }                                                                                          \
    } while (0)

void test_register(const char *name, void (*function)(void));
bool test_check(bool held, const char *what, const char *file, unsigned line);
bool test_check_number(int64_t seen, int64_t expected, const char *what, const char *file,
                       unsigned line);
bool test_check_text(const char *seen, const char *expected, bool whole, const char *what,
                     const char *file, unsigned line);
bool test_check_bytes(Bytes seen, Bytes expected, const char *what, const char *file,
                      unsigned line);
_Noreturn void test_abandon(const char *what, const char *file, unsigned line);

/* Names the case in hand, such as a file or a seed, in the failures that follow. */
void test_context(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Octets from hex digits, with any spaces between. They last until the test ends. */
Bytes hex(const char *digits);

typedef struct {
    uint64_t state; /* start it with the seed */
} Random;

uint32_t random_next(Random *random);

/* From `low` to `high`, both included. */
uint32_t random_between(Random *random, uint32_t low, uint32_t high);
