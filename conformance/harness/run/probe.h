/* A first, short run of the device, which finds how it writes RSPF and what it costs to run. */
#pragma once

#include "conformance/harness/run/schedule.h"

/* Call it after schedule_check, once the folder exists. It returns a copy of the profile that suits
 * the device, with `notes` of what was found, and points `settings` at that; the caller frees it
 * after the run. NULL if the profile contradicts the device, so that a run would show nothing. */
Profile *probe_device(ScheduleSettings *settings, const Catalogue *catalogue, GError **error);
