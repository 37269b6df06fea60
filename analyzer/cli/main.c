#include <unistd.h>

#include "analyzer/base/nearest.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/monitor/extcap.h"
#include "analyzer/monitor/monitor.h"

typedef struct {
    const char *name;
    ExitCode (*run)(const Invocation *invocation);
    unsigned operands;
} Command;

static ExitCode command_monitor(const Invocation *invocation)
{
    return monitor_run(invocation->options, invocation->captures, invocation->output.stream);
}

static const Command commands[] = {
    {"summary", command_summary, 0}, {"decode", command_decode, 0},
    {"lsdb", command_lsdb, 0},       {"routes", command_routes, 0},
    {"audit", command_audit, 0},     {"annotate", command_annotate, 0},
    {"monitor", command_monitor, 0}, {"graph", command_graph, 0},
    {"report", command_report, 0},   {"path", command_path, 2},
    {"events", command_events, 0},   {"diff", command_diff, 0},
    {"stats", command_stats, 0},
};

static const char usage[] =
    "Usage: rspfscope [COMMAND] [OPTION...] CAPTURE...\n"
    "Shows what each RSPF router believes, and where it will send packets.\n"
    "\n"
    "Commands:\n"
    "  summary   stations, routers, routes and findings (the default)\n"
    "  decode    a monitor line for each frame\n"
    "  lsdb      each router's adjacency table and link-state database\n"
    "  routes    each router's predicted routes\n"
    "  audit     what is wrong, who did it, and what to do\n"
    "  path FROM TO\n"
    "            a datagram's way, out and back, by each router's own table\n"
    "  events    the network's history, a line for each change\n"
    "  diff      what changed in databases and routes: --from WHEN [--to WHEN]\n"
    "  stats     frames, intervals, loss and airtime, by channel and router\n"
    "  graph     the map as DOT, or with --svg as SVG\n"
    "  report    one web page with findings, map and history: -o FILE.html\n"
    "  annotate  write a pcapng with each finding as a packet comment\n"
    "  monitor   follow live sources in place of captures, and never transmit\n"
    "\n"
    "A capture is pcap, pcapng or a raw KISS log, plain or gzipped; - is standard\n"
    "input. Several captures are merged by time.\n"
    "\n"
    "Options:\n"
    "  --json             print JSON (decode, events, monitor: JSON Lines)\n"
    "  --router ROUTER    only this router, by address or callsign; may be repeated\n"
    "  --at WHEN          stop at frame:N, at +SECONDS, or at a UTC date and time\n"
    "  --dialect [ROUTER=]NAME\n"
    "                     take all routers, or one, to be spec, nos or rspfd\n"
    "  --max-cost N       the routers compute no path dearer than this\n"
    "  --erp              the routers use ERP factors as routes of last resort\n"
    "  --ignore RULE      leave out this rule's findings; may be a list, or repeated\n"
    "  --fail-on LEVEL    exit 1 for a finding of at least note, warning or error;\n"
    "                     or never. audit does so for an error anyway\n"
    "  --explain RULE     audit: print this rule's page, or all\n"
    "  --without ROUTER, --cut A,B, --cost A,B=N\n"
    "                     routes, path, graph: what if; each may be repeated\n"
    "  --compare FILE     routes: check against the router's own table, pasted\n"
    "  --from WHEN, --to WHEN\n"
    "                     diff, events: the two moments\n"
    "  --baud N           stats: the channel's speed (1200)\n"
    "  -o, --output FILE  annotate, graph, report: where to write\n"
    "  -v, --verbose      decode: show every field; audit: show harmless habits\n"
    "  -h, --help         show this text\n"
    "  --version          show the version\n"
    "\n"
    "A monitor's sources are an interface, kiss://HOST:PORT, agw://HOST:PORT,\n"
    "serial:DEVICE[:BAUD], axudp://ADDRESS:PORT, or a capture to replay.\n"
    "  --dashboard        a full-screen view\n"
    "  -w, --write FILE   record pcapng; --rotate-size 10M or --rotate-time 1d\n"
    "  --resume PATH      first read this recording, or this folder's last day\n"
    "  --wait             keep trying sources that are absent at the start\n"
    "  --speed N|max      replay this many times faster\n"
    "  --forget TIME      drop what has been gone this long (7d)\n"
    "  --user NAME        the user to become after root (SUDO_USER, or nobody)\n"
    "\n"
    "Exit status: 0 done; 1 the audit failed, or --compare found a difference;\n"
    "2 bad usage or unreadable input.\n";

static const Command *command_named(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i].name, word) == 0) {
            return &commands[i];
        }
    }
    return NULL;
}

/* A first word that is no file, but nearly a command, is a typo and not a missing capture. */
static const Command *command_nearly_named(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(commands) && access(word, F_OK) != 0; i++) {
        if (edit_distance(commands[i].name, word) <= 2) {
            return &commands[i];
        }
    }
    return NULL;
}

/* These two return what is wrong with the command line, or NULL. */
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
    return !sources[0]                      ? "no source given; see rspfscope --help"
           : options->at.kind != MOMENT_END ? "monitor takes no --at"
           : options->monitor.dashboard &&
                   (options->json || g_strcmp0(options->monitor.write, "-") == 0)
               ? "--dashboard needs the terminal to itself, so it goes with neither --json nor -w -"
               : NULL;
}

static ExitCode run(const Options *options)
{
    if (options->help || options->version) {
        (void)fputs(options->help ? usage : "rspfscope " RSPFSCOPE_VERSION "\n", stdout);
        return EXIT_DONE;
    }
    const char *const *words = (const char *const *)options->words;
    const Command *command = words[0] ? command_named(words[0]) : NULL;
    const Command *nearly = words[0] && !command ? command_nearly_named(words[0]) : NULL;
    if (nearly) {
        return TROUBLE("'%s' is neither a command nor a file; did you mean '%s'?", words[0],
                       nearly->name);
    }
    const char *const *operands = command ? words + 1 : words;
    if (command && g_strv_length(without_const(operands)) <= command->operands &&
        command->operands > 0) {
        return TROUBLE("%s takes FROM, TO and a capture; see rspfscope --help", command->name);
    }
    const Invocation invocation = {.options = options,
                                   .captures = operands + (command ? command->operands : 0),
                                   .output = output_on(stdout),
                                   .operands = operands};
    if (options->typed.explained) {
        return command_audit(&invocation);
    }
    command = command ? command : commands;
    g_autoptr(GError) error = NULL;
    if (!options_check_command(options, command->name, &error)) {
        return TROUBLE("%s", error->message);
    }
    const char *mistake = command->run == command_monitor
                              ? mistake_in_sources(options, invocation.captures)
                              : mistake_in_captures(invocation.captures);
    return mistake ? TROUBLE("%s", mistake) : command->run(&invocation);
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
