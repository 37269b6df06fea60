/* The command that says what a rule means. */
#include "analyzer/cli/commands/commands.h"
#include "analyzer/options/parsing.h"
#include "analyzer/report/rules.h"

ExitCode command_explain(const Invocation *invocation)
{
    const Options *options = invocation->options;
    const Output *output = &invocation->output;
    const char *name = invocation->operands[0];
    g_autoptr(GError) error = NULL;
    const Rule *wanted =
        name && !g_str_equal(name, "all") ? options_find_rule(options, name, &error) : NULL;
    if (error) {
        return TROUBLE("%s", error->message);
    }
    if (options->json) {
        rules_print_json(output, options->rules, wanted);
    } else if (wanted) {
        rule_print(output, wanted);
    } else {
        (name ? rules_print : rules_print_list)(output, options->rules);
    }
    return EXIT_DONE;
}
