/* The commands, but for monitor and help. */
#pragma once

#include "analyzer/cli/commands/invocation.h"

ExitCode command_summary(const Invocation *invocation);
ExitCode command_decode(const Invocation *invocation);
ExitCode command_lsdb(const Invocation *invocation);
ExitCode command_neighbours(const Invocation *invocation);
ExitCode command_explain(const Invocation *invocation);
ExitCode command_routes(const Invocation *invocation);
ExitCode command_compare(const Invocation *invocation);
ExitCode command_path(const Invocation *invocation);
ExitCode command_events(const Invocation *invocation);
ExitCode command_diff(const Invocation *invocation);
ExitCode command_stats(const Invocation *invocation);
ExitCode command_audit(const Invocation *invocation);
ExitCode command_annotate(const Invocation *invocation);
ExitCode command_graph(const Invocation *invocation);
ExitCode command_report(const Invocation *invocation);
