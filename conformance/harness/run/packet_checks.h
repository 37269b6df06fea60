/* What the checks on single packets and envelopes find in the device's frames. */
#pragma once

#include "conformance/harness/medium/medium.h"
#include "conformance/harness/verdict/result.h"

/* Lists the findings, once the vector is over. A fault in every packet would fail every vector, so
 * each changes the verdict only of one that cites its requirement. */
void apply_packet_checks(Result *result, const Medium *medium);
