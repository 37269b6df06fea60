#include "conformance/harness/cli/commands.h"
#include "conformance/harness/script/profiles/profile_file.h"

static const char usage[] =
    "Usage: rspfcert run|list|check [--profile FILE|NAME] [OPTION...] [VECTOR...]\n"
    "       rspfcert explore --profile FILE|NAME [--seed N] [--count N] [OPTION...]\n"
    "Tests an RSPF router against the specification, by the frames that it sends.\n"
    "\n"
    "Commands:\n"
    "  run      play the vectors at the device that the profile describes\n"
    "  explore  play random conversations at it, and shrink a failure to a vector\n"
    "  list     show the vectors, and with a profile which of them apply\n"
    "  check    find mistakes in the profile and the vectors; nothing is run\n"
    "\n"
    "A vector is named by its id or a requirement's, with * as a wildcard, or by a\n"
    "file or folder of your own. Without any, the bundled suite is used.\n"
    "\n"
    "Options:\n"
    "  -p, --profile FILE|NAME  the device: a file, or reference, reference-21, jnos,\n"
    "                           jnos-tap or silent\n"
    "  -o, --output FOLDER      for captures, logs and reports (rspfcert-results)\n"
    "  --html FILE              the certificate (FOLDER/certificate.html)\n"
    "  --junit FILE             JUnit XML (FOLDER/junit.xml)\n"
    "  --json                   print JSON\n"
    "  -j, --jobs N             run at most N vectors at a time\n"
    "  --seed N, --count N      explore this many conversations (40) from this seed (1)\n"
    "  -v, --verbose            give details of known and repeated failures too\n"
    "  -h, --help               show this text\n"
    "  --version                show the version\n"
    "\n"
    "Exit status: 0 done; 1 a vector failed unexpectedly, was inconclusive or met an\n"
    "error; 2 bad usage, a mistake in a file, or something missing on this machine.\n";

static ExitCode run_command(const CertOptions *options, GError **error)
{
    static ExitCode (*const commands[])(const CertOptions *, const Suite *, const Profile *) = {
        command_run, command_explore, command_list, command_check};
    if (options->help || options->version) {
        (void)fputs(options->help ? usage : "rspfcert " RSPFSCOPE_VERSION "\n", stdout);
        return EXIT_DONE;
    }
    const int command =
        options->words ? word_position("run explore list check", options->words[0]) : -1;
    if (command < 0) {
        SET_ERROR(error, "the command must be run, explore, list or check; see rspfcert --help");
        return EXIT_TROUBLE;
    }
    if ((commands[command] == command_run || commands[command] == command_explore) &&
        !options->profile) {
        SET_ERROR(error, "%s needs a device to test; try --profile reference", options->words[0]);
        return EXIT_TROUBLE;
    }
    if (commands[command] != command_explore && (options->seed || options->count)) {
        SET_ERROR(error, "--seed and --count are for explore");
        return EXIT_TROUBLE;
    }
    g_autoptr(Profile) profile = options->profile ? profile_load(options->profile, error) : NULL;
    g_autoptr(Suite) suite =
        *error ? NULL : suite_load((const char *const *)options->words + 1, error);
    if (!suite || (profile && !suite_check_profile(suite, profile, error))) {
        return EXIT_TROUBLE;
    }
    return commands[command](options, suite, profile);
}

int main(int argc, char **argv)
{
    (void)argc;
    g_set_prgname("rspfcert");
    CertOptions options = {0};
    char *jobs = NULL;
    char *seed = NULL;
    char *count = NULL;
    const GOptionEntry entries[] = {
        {"help", 'h', 0, G_OPTION_ARG_NONE, &options.help, NULL, NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options.version, NULL, NULL},
        {"profile", 'p', 0, G_OPTION_ARG_FILENAME, &options.profile, NULL, NULL},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output, NULL, NULL},
        {"html", 0, 0, G_OPTION_ARG_FILENAME, &options.html, NULL, NULL},
        {"junit", 0, 0, G_OPTION_ARG_FILENAME, &options.junit, NULL, NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &options.json, NULL, NULL},
        {"jobs", 'j', 0, G_OPTION_ARG_FILENAME, &jobs, NULL, NULL},
        {"seed", 0, 0, G_OPTION_ARG_FILENAME, &seed, NULL, NULL},
        {"count", 0, 0, G_OPTION_ARG_FILENAME, &count, NULL, NULL},
        {"verbose", 'v', 0, G_OPTION_ARG_NONE, &options.verbose, NULL, NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.words, NULL, NULL},
        {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
    };
    g_autoptr(GError) error = NULL;
    const ExitCode code = program_parse(entries, argv, &error) &&
                                  parse_count(jobs, 256, &options.jobs,
                                              "--jobs takes a number from 1 to 256", &error) &&
                                  parse_count(seed, INT32_MAX, &options.seed,
                                              "--seed takes a number from 1", &error) &&
                                  parse_count(count, 1000, &options.count,
                                              "--count takes a number from 1 to 1000", &error)
                              ? run_command(&options, &error)
                              : EXIT_TROUBLE;
    if (error) {
        complain("%s", error->message);
    }
    program_free_values(entries);
    return (int)program_finish(code);
}
