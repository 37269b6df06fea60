/* The reference router with one deliberate fault. The linker diverts calls between its parts to the
 * wrappers here, so the router itself knows nothing of them. ../faults.yaml lists the faults. */
#pragma once

#include "conformance/router/logic/router.h"
#include "conformance/router/logic/stations.h"

/* Declares real_NAME, and starts the definition of what is called in place of NAME. */
#define WRAP(Type, name, ...)                                                                      \
    Type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    Type wrap_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                        \
    Type wrap_##name(__VA_ARGS__)

bool fault_is(const char *name);

/* NULL until the router has been made. */
RefRouter *faulty_router(void);

bool has_station_in(RefState state, uint32_t address);

/* As a bug in a parser would end it. */
_Noreturn void crash(void);
