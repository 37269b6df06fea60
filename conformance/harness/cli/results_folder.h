/* The folder of a run's captures, logs and reports. */
#pragma once

#include "analyzer/base/descriptor.h"

#define USUAL_RESULTS_FOLDER "rspfcert-results"

/* Makes it and locks it, since two runs would overwrite each other's captures. */
bool results_folder_take(const char *folder, Descriptor *lock, GError **error);
