/* Random traffic that judges nothing. It shows whether a mutant behaves differently at all, in
 * cases that no vector was written for. */
#pragma once

#include "analyzer/base/common.h"

/* The text of a file with one vector. */
char *noise_vector(uint32_t seed);
