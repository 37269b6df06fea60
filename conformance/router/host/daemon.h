/* Joins the router's logic to the sockets, the route table and the clock. */
#pragma once

#include "conformance/router/logic/config.h"

/* Runs until a signal ends it, and undoes its changes to the host. */
bool ref_daemon_run(const RefConfig *config, GError **error);
