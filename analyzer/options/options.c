#include "analyzer/options/options.h"

#include "analyzer/base/nearest.h"
#include "analyzer/base/program.h"
#include "analyzer/protocols/protocols.h"
#include "dissector/rspf/dialect.h"

#define WHAT_IF_COMMANDS "routes, path, graph"

static bool parse_name(const char *text, RouterName *name, GError **error)
{
    return name_from_text(text, name) ||
           FAIL_WITH(error, "'%s' is neither an IP address nor a callsign", text);
}

static bool parse_dialect(const char *text, GArray *choices, GError **error)
{
    const char *equals = strchr(text, '=');
    g_autofree char *name = g_ascii_strdown(equals ? equals + 1 : text, -1);
    DialectChoice choice = {.for_all = !equals, .dialect = g_intern_string(name)};
    if (!dialect_named(name)) {
        return FAIL_WITH(error, "unknown dialect '%s': choose spec, nos or rspfd", name);
    }
    g_autofree char *router = equals ? g_strndup(text, (gsize)(equals - text)) : NULL;
    if (router && !parse_name(router, &choice.name, error)) {
        return false;
    }
    g_array_append_val(choices, choice);
    return true;
}

static bool parse_lists(Options *options, char **dialects, GError **error)
{
    for (char **text = options->routers; text && *text; text++) {
        RouterName name;
        if (!parse_name(*text, &name, error)) {
            return false;
        }
        g_array_append_val(options->router_names, name);
    }
    for (char **text = dialects; text && *text; text++) {
        if (!parse_dialect(*text, options->dialect_choices, error)) {
            return false;
        }
    }
    return true;
}

static const Rule *parse_rule(const Options *options, const char *name, GError **error)
{
    const Rule *named = rule_named(options->rules, name);
    if (!named) {
        g_autoptr(GPtrArray) names = g_ptr_array_new();
        FOR_EACH (const Rule, rule, options->rules) {
            g_ptr_array_add(names, without_const(rule->name));
        }
        g_autofree char *nearest = nearest_names(name, names, 3);
        SET_ERROR(error, "no rule is called '%s'; the nearest are %s", name, nearest);
    }
    return named;
}

static bool parse_ignored(Options *options, char **lists, GError **error)
{
    for (; lists && *lists; lists++) {
        g_auto(GStrv) names = g_strsplit(*lists, ",", -1);
        for (char **name = names; *name; name++) {
            const Rule *rule = parse_rule(options, g_strstrip(*name), error);
            if (!rule) {
                return false;
            }
            g_ptr_array_add(options->ignored, without_const(rule));
        }
    }
    return true;
}

static bool parse_fail_on(Options *options, const char *level, GError **error)
{
    static const char *const levels[] = {"note", "warning", "error", "never"};
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        if (g_ascii_strcasecmp(level ? level : "error", levels[i]) == 0) {
            options->fail_on = (int)i;
            return true;
        }
    }
    return FAIL_WITH(error, "--fail-on takes note, warning, error or never, not '%s'", level);
}

static bool parse_general(Options *options, GError **error)
{
    const TypedOptions *typed = &options->typed;
    const bool names_rule = typed->explained && strcmp(typed->explained, "all") != 0;
    options->words = options->words ? options->words : g_new0(char *, 1);
    options->spf.use_erp = typed->erp;
    return parse_count(typed->baud, UINT32_MAX, &options->baud,
                       "--baud takes a number of bits a second", error) &&
           (!typed->from || moment_from_text(typed->from, &options->from, error)) &&
           (!typed->to || moment_from_text(typed->to, &options->at, error)) &&
           parse_lists(options, typed->dialects, error) &&
           (!typed->at || moment_from_text(typed->at, &options->at, error)) &&
           parse_count(typed->maximum_cost, UINT32_MAX, &options->spf.maximum_cost,
                       "--max-cost takes a whole number above 0", error) &&
           parse_ignored(options, typed->ignored, error) &&
           parse_fail_on(options, typed->fail_on, error) &&
           (!names_rule || (options->explained = parse_rule(options, typed->explained, error)));
}

bool options_check_command(const Options *options, const char *command, GError **error)
{
    for (const GOptionEntry *entry = options->entries; entry->long_name; entry++) {
        const bool given = entry->arg == G_OPTION_ARG_NONE ? *(gboolean *)entry->arg_data
                                                           : *(void **)entry->arg_data != NULL;
        g_auto(GStrv) commands =
            entry->description ? g_strsplit(entry->description, ", ", -1) : NULL;
        if (given && commands && !g_strv_contains((const char *const *)commands, command)) {
            return FAIL_WITH(error, "--%s is only for %s", entry->long_name, entry->description);
        }
    }
    return !options->typed.to || !options->typed.at ||
           FAIL_WITH(error, "--to and --at mean the same here; give one of them");
}

/* "Filename" arguments are the ones that GLib passes on without converting them. */
static GOptionEntry *declare_options(Options *options)
{
    TypedOptions *typed = &options->typed;
    MonitorOptions *monitor = &options->monitor;
    const GOptionEntry entries[] = {
        {"help", 'h', 0, G_OPTION_ARG_NONE, &options->help, NULL, NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, NULL, NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &options->json, NULL, NULL},
        {"verbose", 'v', 0, G_OPTION_ARG_NONE, &options->verbose, NULL, NULL},
        {"router", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->routers, NULL, NULL},
        {"dialect", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->dialects, NULL, NULL},
        {"at", 0, 0, G_OPTION_ARG_FILENAME, &typed->at, NULL, NULL},
        {"max-cost", 0, 0, G_OPTION_ARG_FILENAME, &typed->maximum_cost, NULL, NULL},
        {"erp", 0, 0, G_OPTION_ARG_NONE, &typed->erp, NULL, NULL},
        {"ignore", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->ignored, NULL, NULL},
        {"fail-on", 0, 0, G_OPTION_ARG_FILENAME, &typed->fail_on, NULL, NULL},
        {"explain", 0, 0, G_OPTION_ARG_FILENAME, &typed->explained, NULL, NULL},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output, "annotate, graph, report",
         NULL},
        {"without", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->without, WHAT_IF_COMMANDS, NULL},
        {"cut", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->cuts, WHAT_IF_COMMANDS, NULL},
        {"cost", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->costs, WHAT_IF_COMMANDS, NULL},
        {"compare", 0, 0, G_OPTION_ARG_FILENAME, &options->compare, "routes", NULL},
        {"svg", 0, 0, G_OPTION_ARG_NONE, &options->svg, "graph", NULL},
        {"from", 0, 0, G_OPTION_ARG_FILENAME, &typed->from, "diff, events", NULL},
        {"to", 0, 0, G_OPTION_ARG_FILENAME, &typed->to, "diff, events", NULL},
        {"baud", 0, 0, G_OPTION_ARG_FILENAME, &typed->baud, "stats", NULL},
        {"dashboard", 0, 0, G_OPTION_ARG_NONE, &monitor->dashboard, "monitor", NULL},
        {"wait", 0, 0, G_OPTION_ARG_NONE, &monitor->wait, "monitor", NULL},
        {"write", 'w', 0, G_OPTION_ARG_FILENAME, &monitor->write, "monitor", NULL},
        {"user", 0, 0, G_OPTION_ARG_FILENAME, &monitor->user, "monitor", NULL},
        {"resume", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &monitor->resume, "monitor", NULL},
        {"rotate-size", 0, 0, G_OPTION_ARG_FILENAME, &monitor->typed.size, "monitor", NULL},
        {"rotate-time", 0, 0, G_OPTION_ARG_FILENAME, &monitor->typed.time, "monitor", NULL},
        {"forget", 0, 0, G_OPTION_ARG_FILENAME, &monitor->typed.forget, "monitor", NULL},
        {"speed", 0, 0, G_OPTION_ARG_FILENAME, &monitor->typed.speed, "monitor", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->words, NULL, NULL},
        {0},
    };
    return g_memdup2(entries, sizeof entries);
}

bool options_parse(Options *options, char **arguments, GError **error)
{
    *options = (Options){
        .baud = 1200,
        .rules = rules_all(all_protocols),
        .ignored = g_ptr_array_new(),
        .router_names = g_array_new(false, false, sizeof(RouterName)),
        .dialect_choices = g_array_new(false, false, sizeof(DialectChoice)),
        .entries = declare_options(options),
    };
    return program_parse(options->entries, arguments, error) &&
           monitor_options_parse(&options->monitor, error) && parse_general(options, error);
}

void options_clear(Options *options)
{
    g_ptr_array_unref(options->rules);
    g_ptr_array_unref(options->ignored);
    g_array_unref(options->router_names);
    g_array_unref(options->dialect_choices);
    program_free_values(options->entries);
    g_free(options->entries);
}
