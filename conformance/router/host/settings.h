/* The kernel settings that a router needs: forwarding on, and no redirects, because two stations
 * that hear the router need not hear each other (2.1 III). */
#pragma once

#include "conformance/router/logic/config.h"

/* The current values, in the order in which to restore them. */
GArray *ref_settings_save(const RefConfig *config);

bool ref_settings_apply(const RefConfig *config, GError **error);

/* Puts the noted values back, and frees them. */
void ref_settings_restore(GArray *settings);
