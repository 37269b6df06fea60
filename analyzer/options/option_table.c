#include "analyzer/options/option_table.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/base/program.h"

enum {
    HELP_COLUMN = 24,
    HELP_WIDTH = 80
};

typedef struct {
    const char *name;
    char letter;
    GOptionArg kind;
    size_t offset;        /* of its value in Options */
    const char *argument; /* as the help calls it, or NULL */
    const char *users;    /* the commands that use it; NULL for all */
    const char *refusers; /* of the others, those that fail on it. The rest ignore it. */
    const char *help;
} OptionInfo;

/* "Filename" arguments are the ones that GLib passes on without converting them. */
#define FLAG(member) G_OPTION_ARG_NONE, offsetof(Options, member), NULL
#define VALUE(member, argument) G_OPTION_ARG_FILENAME, offsetof(Options, member), argument
#define LIST(member, argument) G_OPTION_ARG_FILENAME_ARRAY, offsetof(Options, member), argument

#define ALL_OTHERS "*"
#define WITH_FINDINGS "summary, audit, report, annotate, monitor"
#define WITH_ROUTES "summary, routes, path, events, diff, graph, report, monitor"
#define WITH_WHAT_IF "routes, path, graph"
#define BUT(commands) "all but " commands

/* clang-format off */
static const OptionInfo infos[] = {
    {"json", 0, FLAG(json), BUT("graph, report, annotate"), "graph, report",
     "Print JSON; where the output is a stream, one object a line."},
    {"router", 0, LIST(routers, "ROUTER"), BUT("path, explain"), "",
     "Show only this router, given by address or callsign. May be repeated."},
    {"at", 0, VALUE(typed.at, "WHEN"), BUT("monitor, explain"), "monitor",
     "Stop reading at that moment."},
    {"from", 0, VALUE(typed.from, "WHEN"), "decode, audit, events, diff", ALL_OTHERS,
     "Begin after that moment."},
    {"to", 0, VALUE(typed.to, "WHEN"), "decode, audit, events, diff", ALL_OTHERS,
     "End at that moment."},
    {"local-time", 0, FLAG(local_time), BUT("explain"), "",
     "Show and take times in the local zone, instead of UTC."},
    {"dialect", 0, LIST(typed.dialects, "[ROUTER=]NAME"), BUT("decode, explain"), "",
     "Take all routers, or one, to be spec, nos or rspfd."},
    {"max-cost", 0, VALUE(typed.maximum_cost, "N"), WITH_ROUTES, "",
     "The routers compute no path dearer than this."},
    {"erp", 0, FLAG(typed.erp), WITH_ROUTES, "",
     "The routers use ERP factors as routes of last resort."},
    {"ignore", 0, LIST(typed.ignored, "RULE"), WITH_FINDINGS, "",
     "Leave out this rule's findings. May be a list, or repeated."},
    {"fail-on", 0, VALUE(typed.fail_on, "LEVEL"), WITH_FINDINGS, "",
     "Exit 1 for a finding of at least note, warning or error; or never."},
    {"explain", 0, VALUE(typed.explained, "RULE"), "audit", "",
     "The same as the command explain."},
    {"verbose", 'v', FLAG(verbose), "summary, decode, audit, annotate, monitor", "",
     "Show more: every note and harmless habit, or every field of a frame."},
    {"kind", 0, LIST(typed.kinds, "KIND"), "events, monitor", ALL_OTHERS,
     "Show only events of this kind, such as router, adjacency or route. May be a list."},
    {"without", 0, LIST(without, "ROUTER"), WITH_WHAT_IF, ALL_OTHERS,
     "Suppose that this router is gone. May be repeated."},
    {"cut", 0, LIST(cuts, "A,B"), WITH_WHAT_IF, ALL_OTHERS,
     "Suppose that this link is cut. May be repeated."},
    {"cost", 0, LIST(costs, "A,B=N"), WITH_WHAT_IF, ALL_OTHERS,
     "Suppose that A charges N for its link to B. May be repeated."},
    {"compare", 0, VALUE(compare, "FILE"), "routes", ALL_OTHERS,
     "Check the routes against the router's own table, pasted into this file."},
    {"baud", 0, VALUE(typed.baud, "N"), "stats", ALL_OTHERS,
     "The channel's speed; 1200 by default."},
    {"output", 'o', VALUE(output, "FILE"), "annotate, graph, report", ALL_OTHERS,
     "Write to this file."},
    {"svg", 0, FLAG(svg), "graph", ALL_OTHERS,
     "Draw SVG, whatever the file is called."},
    {"dashboard", 0, FLAG(monitor.dashboard), "monitor", ALL_OTHERS,
     "Show a full-screen view."},
    {"write", 'w', VALUE(monitor.write, "FILE"), "monitor", ALL_OTHERS,
     "Record the frames as pcapng."},
    {"rotate-size", 0, VALUE(monitor.typed.size, "SIZE"), "monitor", ALL_OTHERS,
     "Begin a new recording at this size, such as 10M."},
    {"rotate-time", 0, VALUE(monitor.typed.time, "TIME"), "monitor", ALL_OTHERS,
     "Begin a new recording after this time, such as 1d."},
    {"resume", 0, LIST(monitor.resume, "PATH"), "monitor", ALL_OTHERS,
     "First read this recording, or those of this folder's last day."},
    {"wait", 0, FLAG(monitor.wait), "monitor", ALL_OTHERS,
     "Keep trying sources that are absent at the start."},
    {"speed", 0, VALUE(monitor.typed.speed, "N|max"), "monitor", ALL_OTHERS,
     "Replay a capture this many times faster."},
    {"forget", 0, VALUE(monitor.typed.forget, "TIME"), "monitor", ALL_OTHERS,
     "Drop what has been gone this long; 7d by default."},
    {"user", 0, VALUE(monitor.user, "NAME"), "monitor", ALL_OTHERS,
     "The user to become after starting as root; by default SUDO_USER, or nobody."},
    {"help", 'h', FLAG(help), NULL, "", "Show this text."},
    {"version", 0, FLAG(version), NULL, "", "Show the version."},
};
/* clang-format on */

GOptionEntry *option_entries(Options *options)
{
    GOptionEntry *entries = AUTO_NEW(GOptionEntry, COUNT_OF(infos) + 2);
    for (size_t i = 0; i < COUNT_OF(infos); i++) {
        entries[i] = (GOptionEntry){infos[i].name, infos[i].letter, .arg = infos[i].kind,
                                    .arg_data = (char *)options + infos[i].offset};
    }
    entries[COUNT_OF(infos)] = (GOptionEntry){
        G_OPTION_REMAINING, .arg = G_OPTION_ARG_FILENAME_ARRAY, .arg_data = &options->words};
    return entries;
}

static bool list_has(const char *list, const char *command)
{
    if (!list || g_str_equal(list, ALL_OTHERS)) {
        return true;
    }
    g_auto(GStrv) words = g_strsplit_set(list, ", ", -1);
    return g_strv_contains((const char *const *)words, command) != g_str_has_prefix(list, BUT(""));
}

static bool is_given(const GOptionEntry *entry)
{
    return entry->arg == G_OPTION_ARG_NONE ? *(gboolean *)entry->arg_data
                                           : *(void **)entry->arg_data != NULL;
}

bool options_check_command(const Options *options, const char *command, GError **error)
{
    for (size_t i = 0; i < COUNT_OF(infos); i++) {
        const OptionInfo *info = &infos[i];
        if (!is_given(&options->entries[i]) || list_has(info->users, command)) {
            continue;
        }
        if (g_str_equal(info->refusers, ALL_OTHERS)) {
            return FAIL_WITH(error, "--%s is only for %s", info->name, info->users);
        }
        if (list_has(info->refusers, command)) {
            return FAIL_WITH(error, "%s takes no --%s", command, info->name);
        }
        complain("warning: %s ignores --%s", command, info->name);
    }
    return !options->typed.to || !options->typed.at ||
           FAIL_WITH(error, "--to and --at mean the same here; give one of them");
}

static void print_option(const Output *output, const OptionInfo *info, bool names_users)
{
    g_autoptr(GString) usage = g_string_new(NULL);
    if (info->letter) {
        g_string_printf(usage, "-%c, ", info->letter);
    }
    g_string_append_printf(usage, "--%s %s", info->name, info->argument ? info->argument : "");
    g_autofree char *text = names_users && g_str_equal(info->refusers, ALL_OTHERS)
                                ? g_strdup_printf("%s: %s", info->users, info->help)
                                : g_strdup(info->help);
    print_defined(output, g_strchomp(usage->str), HELP_COLUMN, HELP_WIDTH, text);
}

void options_print_help(const Output *output, const char *command)
{
    bool takes_moment = false;
    output_line(output, STYLE_PLAIN, "Options:");
    for (const OptionInfo *info = infos; info < infos + COUNT_OF(infos); info++) {
        if (!command || list_has(info->users, command)) {
            print_option(output, info, !command);
            takes_moment |= g_strcmp0(info->argument, "WHEN") == 0;
        }
    }
    if (takes_moment) {
        output_line(output, STYLE_PLAIN, "%s", "");
        print_wrapped(output, STYLE_PLAIN, 0, HELP_WIDTH,
                      "WHEN is a frame (frame:120), a time after the first frame (+90, +5m, "
                      "+1h30m), a time of day (14:30) or a date and time (2025-03-01T14:30).");
    }
}
