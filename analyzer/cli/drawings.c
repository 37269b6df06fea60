#include "analyzer/cli/command.h"

ExitCode command_graph(const Invocation *invocation)
{
    (void)invocation;
    return EXIT_TROUBLE;
}

ExitCode command_report(const Invocation *invocation)
{
    (void)invocation;
    return EXIT_TROUBLE;
}
