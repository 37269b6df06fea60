/* Reads and checks a profile's files. docs/profiles.md has the format. */
#pragma once

#include "conformance/harness/script/profiles/profile.h"

/* Takes a file, or the name of a bundled profile. */
Profile *profile_load(const char *name, GError **error);
