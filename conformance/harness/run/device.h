/* The device's processes and files. */
#pragma once

#include "conformance/harness/script/profiles/placeholders.h"

typedef struct Device Device;

/* Writes the profile's files into `folder`, runs its setup commands, and starts it; or, for a
 * running device, runs the reset command. All their output goes to device.log there. */
Device *device_start(const Profile *profile, Placeholders *placeholders, const char *folder,
                     GError **error);

/* NULL while it runs, and also after an exit with 0, which may have left a daemon running. */
const char *device_exit_reason(Device *device);

void device_stop(Device *device);

/* Fails if the profile needs libfaketime and it is absent. */
bool device_check_clock(const Profile *profile, GError **error);
