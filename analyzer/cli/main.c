#include <unistd.h>

#include "analyzer/cli/command_table.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/monitor/extcap.h"
#include "analyzer/options/option_table.h"
#include "analyzer/options/parsing.h"

/* These return what is wrong with the command line, or NULL. */
static const char *mistake_in_captures(const char *const *captures)
{
    if (!captures[0]) {
        return "no capture given; see rspfscope --help";
    }
    unsigned from_input = 0;
    for (; *captures; captures++) {
        from_input += strcmp(*captures, "-") == 0;
    }
    return from_input > 1 ? "standard input can be read only once" : NULL;
}

static const char *mistake_in_sources(const Options *options, const char *const *sources)
{
    if (!sources[0]) {
        return "no source given; see rspfscope help monitor";
    }
    return options->monitor.dashboard &&
                   (options->json || g_strcmp0(options->monitor.write, "-") == 0)
               ? "--dashboard needs the terminal to itself, so it goes with neither --json nor -w -"
               : NULL;
}

static ExitCode run_command(const Command *command, Invocation invocation)
{
    const Options *options = invocation.options;
    g_autoptr(GError) error = NULL;
    if (command->operands > 0 &&
        g_strv_length(without_const(invocation.operands)) <= command->operands) {
        return TROUBLE("%s takes FROM, TO and a capture; see rspfscope help %s", command->name,
                       command->name);
    }
    if (!options_check_command(options, command->name, &error)) {
        return TROUBLE("%s", error->message);
    }
    invocation.captures = invocation.operands + command->operands;
    const char *mistake =
        command->input == READS_CAPTURES  ? mistake_in_captures(invocation.captures)
        : command->input == READS_SOURCES ? mistake_in_sources(options, invocation.captures)
                                          : NULL;
    return mistake ? TROUBLE("%s", mistake) : command->run(&invocation);
}

static ExitCode run(const Options *options)
{
    const char *const *words = (const char *const *)options->words;
    const Command *command = words[0] ? command_named(words[0]) : NULL;
    Invocation invocation = {
        .options = options, .output = output_on(stdout), .operands = command ? words + 1 : words};
    if (options->help) {
        command_print_help(&invocation.output, command);
        return EXIT_DONE;
    }
    if (options->version) {
        (void)puts("rspfscope " RSPFSCOPE_VERSION);
        return EXIT_DONE;
    }
    /* A first word that is no file, but nearly a command, is a typo and not a missing capture. */
    const Command *nearly =
        words[0] && !command && access(words[0], F_OK) != 0 ? command_nearly_named(words[0]) : NULL;
    if (nearly) {
        return TROUBLE("'%s' is neither a command nor a file; did you mean '%s'?", words[0],
                       nearly->name);
    }
    if (options->typed.explained) {
        const char *const rule[] = {options->typed.explained, NULL};
        invocation.operands = rule;
        return command_explain(&invocation);
    }
    return run_command(command ? command : command_default(), invocation);
}

int main(int argc, char **argv)
{
    (void)argc;
    g_set_prgname("rspfscope");
    if (extcap_is_wanted(argv)) {
        return (int)program_finish(extcap_run(argv));
    }
    g_auto(Options) options;
    g_autoptr(GError) error = NULL;
    if (!options_parse(&options, argv, &error)) {
        return TROUBLE("%s", error->message);
    }
    return (int)program_finish(run(&options));
}
