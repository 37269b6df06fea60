#include "conformance/router/host/command.h"

#include <stdio.h>

#include "analyzer/base/program.h"
#include "conformance/router/host/daemon.h"
#include "conformance/router/host/interfaces.h"

static const char usage[] =
    "Usage: rspfref [--check] CONFIG.yaml\n"
    "Runs an RSPF router in the foreground, until SIGINT, SIGTERM or SIGHUP.\n"
    "It needs CAP_NET_ADMIN and CAP_NET_RAW. docs/router.md describes the file.\n"
    "\n"
    "  --check    validate the file, and stop\n"
    "  --help     show this text\n"
    "  --version  show the version\n";

static bool run_command(char **arguments, GError **error)
{
    g_auto(GStrv) words = NULL;
    gboolean check = false;
    gboolean help = false;
    gboolean version = false;
    const GOptionEntry entries[] = {
        {"check", 0, 0, G_OPTION_ARG_NONE, &check, NULL, NULL},
        {"help", 'h', 0, G_OPTION_ARG_NONE, &help, NULL, NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, NULL, NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words, NULL, NULL},
        {0},
    };
    if (!program_parse(entries, arguments, error)) {
        return false;
    }
    if (help || version) {
        (void)fputs(help ? usage : "rspfref " RSPFSCOPE_VERSION "\n", stdout);
        return true;
    }
    if (!words || words[1]) {
        return FAIL_WITH(error, "expected one configuration file; see rspfref --help");
    }
    g_autoptr(RefConfig) config = ref_config_load(words[0], error);
    return config &&
           (check || (ref_interfaces_resolve(config, error) && ref_daemon_run(config, error)));
}

int rspfref_main(char **argv)
{
    g_set_prgname("rspfref");
    g_autoptr(GError) error = NULL;
    if (!run_command(argv, &error)) {
        return (int)TROUBLE("%s", error->message);
    }
    return (int)program_finish(EXIT_DONE);
}
