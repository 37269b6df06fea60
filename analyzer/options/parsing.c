#include "analyzer/options/parsing.h"

#include "analyzer/base/nearest.h"
#include "analyzer/base/program.h"
#include "analyzer/options/option_table.h"
#include "analyzer/protocols/protocols.h"
#include "analyzer/report/events.h"
#include "dissector/rspf/dialect.h"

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

const Rule *options_find_rule(const Options *options, const char *name, GError **error)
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

static bool parse_ignored(Options *options, const char *name, GError **error)
{
    const Rule *rule = options_find_rule(options, name, error);
    if (rule) {
        g_ptr_array_add(options->ignored, without_const(rule));
    }
    return rule;
}

static bool parse_kind(Options *options, const char *name, GError **error)
{
    g_autoptr(GString) all = g_string_new(NULL);
    for (unsigned kind = 0; kind < EVENT_KIND_COUNT; kind++) {
        if (g_ascii_strcasecmp(name, event_kind_names[kind]) == 0) {
            options->kinds |= 1U << kind;
            return true;
        }
        g_string_append_printf(all, "%s%s", kind > 0 ? ", " : "", event_kind_names[kind]);
    }
    return FAIL_WITH(error, "no kind of event is called '%s'; they are %s", name, all->str);
}

/* For an option that may be repeated, and may be a list with commas. */
static bool parse_each(Options *options, char **lists,
                       bool (*parse)(Options *options, const char *name, GError **error),
                       GError **error)
{
    for (; lists && *lists; lists++) {
        g_auto(GStrv) names = g_strsplit(*lists, ",", -1);
        for (char **name = names; *name; name++) {
            if (!parse(options, g_strstrip(*name), error)) {
                return false;
            }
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
    options->words = options->words ? options->words : g_new0(char *, 1);
    options->spf.use_erp = typed->erp;
    if (options->local_time) {
        time_use_local_zone();
    }
    return parse_count(typed->baud, UINT32_MAX, &options->baud,
                       "--baud takes a number of bits a second", error) &&
           (!typed->from || moment_from_text(typed->from, &options->from, error)) &&
           (!typed->to || moment_from_text(typed->to, &options->at, error)) &&
           parse_lists(options, typed->dialects, error) &&
           (!typed->at || moment_from_text(typed->at, &options->at, error)) &&
           parse_count(typed->maximum_cost, UINT32_MAX, &options->spf.maximum_cost,
                       "--max-cost takes a whole number above 0", error) &&
           parse_each(options, typed->ignored, parse_ignored, error) &&
           parse_fail_on(options, typed->fail_on, error) &&
           parse_each(options, typed->kinds, parse_kind, error);
}

bool options_parse(Options *options, char **arguments, GError **error)
{
    *options = (Options){
        .baud = 1200,
        .rules = rules_all(all_protocols),
        .ignored = g_ptr_array_new(),
        .router_names = g_array_new(false, false, sizeof(RouterName)),
        .dialect_choices = g_array_new(false, false, sizeof(DialectChoice)),
        .entries = option_entries(options),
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
