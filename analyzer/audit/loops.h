/* Datagrams that were seen to go round in a circle. */
#pragma once

#include "analyzer/audit/fault.h"

/* Reports the latest packet, if it has completed a lap. */
void check_for_loop(Audit *audit);
