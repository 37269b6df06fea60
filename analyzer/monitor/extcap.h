/* Wireshark's extcap protocol, by which it lists our sources as interfaces and captures. */
#pragma once

#include "analyzer/base/program.h"

/* True if it is Wireshark that is calling. */
bool extcap_is_wanted(char **arguments);

ExitCode extcap_run(char **arguments);
