#include "analyzer/cli/command_table.h"

#include "analyzer/base/nearest.h"
#include "analyzer/cli/commands/commands.h"
#include "analyzer/monitor/monitor.h"
#include "analyzer/options/option_table.h"

enum {
    SUMMARY_COLUMN = 18,
    HELP_WIDTH = 80,
    TYPO_EDITS = 2
};

static ExitCode command_monitor(const Invocation *invocation)
{
    return monitor_run(invocation->options, invocation->captures, invocation->output.stream);
}

static ExitCode command_help(const Invocation *invocation)
{
    const char *word = invocation->operands[0];
    const Command *command = word ? command_named(word) : NULL;
    if (word && !command) {
        return TROUBLE("no command is called '%s'; rspfscope help lists them", word);
    }
    command_print_help(&invocation->output, command);
    return EXIT_DONE;
}

/* clang-format off */
static const Command commands[] = {
    {"summary", command_summary, READS_CAPTURES, 0, "",
     "What is wrong, and the stations, routers and routes. This is the default.",
     "It shows the routes of up to 16 routers, and the routers and links whose loss would split "
     "the network.",
     "capture.pcap"},
    {"audit", command_audit, READS_CAPTURES, 0, "",
     "What is wrong, since when, and what to do.",
     "The causes come first. Each explains some of the findings that follow, which name the frames "
     "that show them. The exit status is 1 if there is an error.",
     "--from 03:25 --to 03:30 capture.pcap"},
    {"path", command_path, READS_CAPTURES, 2, " FROM TO",
     "A datagram's way out and back, and when it last worked.",
     "FROM is a router. TO is a router, or any address. Each hop goes as its router was last seen "
     "to forward, or else by that router's own table.",
     "N0AAA N0EEE capture.pcap"},
    {"routes", command_routes, READS_CAPTURES, 0, "",
     "Each router's predicted routes, and their health.",
     "A route is good, doubtful or broken, by the whole way that its datagrams take.",
     "--router N0AAA --at +5m capture.pcap"},
    {"neighbours", command_neighbours, READS_CAPTURES, 0, "",
     "Each router's neighbours, and the state of each link.",
     "A link is tentative, good, suspect or lost. The command may also be spelled neighbors.",
     "--router N0AAA capture.pcap"},
    {"lsdb", command_lsdb, READS_CAPTURES, 0, "",
     "Each router's neighbours and link-state database.",
     "Each bulletin is marked as proven, inferred or assumed, by how we know that the router "
     "holds it.",
     "--router N0AAA capture.pcap"},
    {"decode", command_decode, READS_CAPTURES, 0, "",
     "A monitor line for each frame.",
     "What came in fragments is shown at the frame that completes it.",
     "--from frame:120 --to frame:130 -v capture.pcap"},
    {"events", command_events, READS_CAPTURES, 0, "",
     "The network's history, a line for each change.",
     "The kinds of event are router, restart, adjacency, cost, group, route and spread.",
     "--kind router,adjacency capture.pcap"},
    {"diff", command_diff, READS_CAPTURES, 0, "",
     "What changed in databases and routes between two moments.",
     "It needs --from. Without --to, it compares that moment with the end.",
     "--from +2m --to +5m capture.pcap"},
    {"stats", command_stats, READS_CAPTURES, 0, "",
     "Frames, timers, airtime and loss, by channel, router and link.",
     "It tells what the monitor missed from what each router lost of its neighbours' updates.",
     "--baud 9600 capture.pcap"},
    {"graph", command_graph, READS_CAPTURES, 0, "",
     "The map, as DOT or as a picture.",
     "A file that ends in .svg, .png, .pdf, .jpg, .jpeg, .gif, .webp, .ps or .eps is drawn by "
     "Graphviz in that format. Any other gets DOT.",
     "-o map.png capture.pcap"},
    {"report", command_report, READS_CAPTURES, 0, "",
     "One web page with the causes, the map and its history.",
     "It needs -o. The page is a single file, which loads nothing else.",
     "-o network.html capture.pcap"},
    {"annotate", command_annotate, READS_CAPTURES, 0, "",
     "A pcapng for Wireshark, with the causes and findings as packet comments.",
     "It needs -o. Notes are left out, unless -v is given.",
     "-o annotated.pcapng capture.pcap"},
    {"monitor", command_monitor, READS_SOURCES, 0, "",
     "Follow live sources. It never transmits.",
     "A source is a network interface, kiss://HOST:PORT, agw://HOST:PORT, serial:DEVICE[:BAUD], "
     "axudp://ADDRESS:PORT, trace:FILE for a JNOS trace as it grows, or a capture to replay. Beside "
     "the kinds that events has, it tells of each cause and finding.",
     "--dashboard kiss://localhost:8001"},
    {"explain", command_explain, READS_NOTHING, 0, " [RULE]",
     "What a rule means, and what to do about it.",
     "Without a rule it lists them, and with all it prints every rule's page.",
     "black-hole"},
    {"help", command_help, READS_NOTHING, 0, " [COMMAND]",
     "How to use a command.",
     "Without a command it lists them.",
     "path"},
};
/* clang-format on */

const Command *command_default(void)
{
    return commands;
}

const Command *command_named(const char *word)
{
    word = g_str_equal(word, "neighbors") ? "neighbours" : word;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (g_str_equal(commands[i].name, word)) {
            return &commands[i];
        }
    }
    return NULL;
}

const Command *command_nearly_named(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (edit_distance(commands[i].name, word) <= TYPO_EDITS) {
            return &commands[i];
        }
    }
    return NULL;
}

static void print_paragraph(const Output *output, const char *text)
{
    print_wrapped(output, STYLE_PLAIN, 0, HELP_WIDTH, text);
    output_line(output, STYLE_PLAIN, "%s", "");
}

static void print_program_help(const Output *output)
{
    output_line(output, STYLE_PLAIN, "Usage: rspfscope [COMMAND] [OPTION...] CAPTURE...");
    print_paragraph(output, "Shows what each RSPF router believes, where it will send packets, and "
                            "why they do not arrive.");
    output_line(output, STYLE_PLAIN, "Commands:");
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++) {
        g_autofree char *usage = g_strconcat(command->name, command->usage, NULL);
        print_defined(output, usage, SUMMARY_COLUMN, HELP_WIDTH, command->summary);
    }
    output_line(output, STYLE_PLAIN, "%s", "");
    print_paragraph(
        output, "A capture is pcap, pcapng, a raw KISS log, a JNOS trace or a hex dump. It may be "
                "compressed, or in an archive or a folder; - is standard input. Several captures "
                "are merged by time.");
    options_print_help(output, NULL);
    output_line(output, STYLE_PLAIN, "%s", "");
    print_wrapped(output, STYLE_PLAIN, 0, HELP_WIDTH,
                  "Exit status: 0 done; 1 the audit failed, or --compare found a difference; 2 bad "
                  "usage or unreadable input.");
}

void command_print_help(const Output *output, const Command *command)
{
    static const char *const inputs[] = {
        [READS_CAPTURES] = " CAPTURE...", [READS_SOURCES] = " SOURCE...", [READS_NOTHING] = ""};
    if (!command) {
        print_program_help(output);
        return;
    }
    g_autofree char *about = g_strjoin(" ", command->summary, command->details, NULL);
    output_line(output, STYLE_PLAIN, "Usage: rspfscope %s [OPTION...]%s%s", command->name,
                command->usage, inputs[command->input]);
    print_paragraph(output, about);
    options_print_help(output, command->name);
    output_line(output, STYLE_PLAIN, "\nExample: rspfscope %s %s", command->name, command->example);
}
