#include "conformance/router/host/command.h"

#include <stdio.h>

#include "conformance/router/host/daemon.h"
#include "conformance/router/host/interfaces.h"
#include "conformance/router/host/log.h"

enum {
    EXIT_UNUSABLE = 2
};

static const char usage[] =
    "Usage: rspfref [--check] CONFIG.yaml\n"
    "Runs an RSPF router in the foreground, until SIGINT, SIGTERM or SIGHUP.\n"
    "It needs CAP_NET_ADMIN and CAP_NET_RAW. docs/router.md describes the file.\n"
    "\n"
    "  --check    validate the file, and stop\n"
    "  --help     show this text\n"
    "  --version  show the version\n";

static bool run_file(const char *path, bool check_only, GError **error)
{
    g_autoptr(RefConfig) config = ref_config_load(path, error);
    return config &&
           (check_only || (ref_interfaces_resolve(config, error) && ref_daemon_run(config, error)));
}

static bool run_command(char ***words, GError **error)
{
    gboolean check = false;
    gboolean help = false;
    gboolean version = false;
    const GOptionEntry entries[] = {
        {"check", 0, 0, G_OPTION_ARG_NONE, &check, NULL, NULL},
        {"help", 'h', 0, G_OPTION_ARG_NONE, &help, NULL, NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, NULL, NULL},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, false);
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse_strv(context, words, error)) {
        return false;
    }
    if (help || version) {
        (void)fputs(help ? usage : "rspfref " RSPFSCOPE_VERSION "\n", stdout);
        return true;
    }
    if (g_strv_length(*words) != 2) {
        SET_ERROR(error, "expected one configuration file; see rspfref --help");
        return false;
    }
    return run_file((*words)[1], check, error);
}

int rspfref_main(int argc, char **argv)
{
    g_auto(GStrv) words = g_new0(char *, (size_t)argc + 1);
    for (int i = 0; i < argc; i++) {
        words[i] = g_strdup(argv[i]);
    }
    g_autoptr(GError) error = NULL;
    if (!run_command(&words, &error)) {
        ref_say("%s", error->message);
        return EXIT_UNUSABLE;
    }
    return 0;
}
