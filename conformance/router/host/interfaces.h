/* What the host knows of the configured interfaces. */
#pragma once

#include "conformance/router/logic/config.h"

/* Fills in the addresses, broadcast addresses and MTUs that the file leaves open. */
bool ref_interfaces_resolve(RefConfig *config, GError **error);

bool ref_address_is_local(uint32_t address);
