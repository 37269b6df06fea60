/* Measures the vector suite by mutation. `./run mutants` starts it from the project's top. */
#include "analyzer/base/program.h"
#include "conformance/harness/explore/conversation_vector.h"
#include "conformance/harness/script/profiles/profile_file.h"
#include "conformance/harness/script/vectors/suite.h"
#include "conformance/mutants/campaign.h"
#include "conformance/mutants/noise.h"
#include "conformance/mutants/survivors.h"
#include "conformance/posix/system.h"

#define SURVIVORS_PATH "conformance/mutants/survivors.yaml"

enum {
    NOISE_VECTORS = 24,
    CONVERSATIONS = 60,
    TARGET_PERCENT = 95
};

static const char usage[] =
    "Usage: rspfmutate [OPTION...] FOLDER SOURCE...\n"
    "Changes the reference router's sources in many small ways, and plays the vectors at\n"
    "each mutant. FOLDER is for its files. The exit status is 1 if a mutant behaves\n"
    "differently, passes, and is not in " SURVIVORS_PATH ", or if fewer\n"
    "than 95% of those that break the text are caught.\n"
    "\n"
    "  --sample N     try only N mutants, the same ones each time\n"
    "  --only REGEX   try only those whose line in the report would match\n"
    "  -v, --verbose  report every mutant, and not only the survivors\n";

typedef struct {
    gboolean verbose;
    char *only;
    uint32_t sample;
    char **words;
} Options;

static char *name_of(const Mutation *mutation)
{
    return g_strdup_printf("%s:%u: %s: %s", mutation->path, mutation->line, mutation->function,
                           mutation->description);
}

static void narrow(GArray *mutations, const Options *options)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = mutations->len; options->only && i > 0; i--) {
        g_autofree char *name = name_of(&g_array_index(mutations, Mutation, i - 1));
        if (!g_regex_match_simple(options->only, name, 0, 0)) {
            g_array_remove_index(mutations, i - 1);
        }
    }
    while (options->sample > 0 && mutations->len > options->sample) {
        g_array_remove_index(mutations, (guint)g_rand_int_range(random, 0, (gint32)mutations->len));
    }
}

/* The conversations of `rspfcert explore` serve as further noise. The router must pass them, which
 * checks their model too. */
static char *noise_or_conversation(uint32_t number, const Profile *profile)
{
    if (number <= NOISE_VECTORS) {
        return noise_vector(number);
    }
    const Conversation conversation = conversation_random(number);
    g_autofree char *id = g_strdup_printf("explore-%u", number);
    return conversation_vector(&conversation, profile, id).text;
}

static Suite *load_noise(const char *folder, const Profile *profile, GError **error)
{
    g_autofree char *noise_folder = g_build_filename(folder, "noise", NULL);
    (void)g_mkdir_with_parents(noise_folder, 0700);
    for (uint32_t seed = 1; seed <= NOISE_VECTORS + CONVERSATIONS; seed++) {
        g_autofree char *path = g_strdup_printf("%s/%02u.yaml", noise_folder, seed);
        g_autofree char *text = noise_or_conversation(seed, profile);
        if (!g_file_set_contents(path, text, -1, error)) {
            return NULL;
        }
    }
    return suite_load((const char *[]){noise_folder, NULL}, error);
}

static void add_plays(GPtrArray *plays, const Suite *suite, const Profile *profile, bool judges)
{
    FOR_EACH (const Vector, vector, suite->chosen) {
        g_autofree char *skip_reason = vector_dry_run(vector, profile).skip_reason;
        const Play play = {.vector = vector, .profile = profile, .judges = judges};
        if (!skip_reason) {
            g_ptr_array_add(plays, g_memdup2(&play, sizeof play));
        }
    }
}

/* `entry` is the mutant's in survivors.yaml, or NULL. */
static void print_outcome(const Mutation *mutation, Outcome outcome, const YamlNode *entry,
                          bool verbose)
{
    static const char *const statuses[] = {"not built", "unchanged",    "survived",
                                           "warned",    "inconclusive", "caught"};
    g_autofree char *name = name_of(mutation);
    if (verbose || outcome.status == STATUS_SURVIVED) {
        printf("%s: %s", statuses[outcome.status], name);
        if (outcome.play) {
            printf("  (%s, %s)", outcome.play->vector->id, outcome.play->profile->name);
        }
        printf("\n");
    }
    if (outcome.status == STATUS_SURVIVED) {
        printf("    %s\n", node_text(node_get(entry, "reason"), "NO REASON IS GIVEN"));
    }
}

static void print_idle_vectors(const Suite *suite, const GPtrArray *plays)
{
    g_autoptr(GString) idle = g_string_new(NULL);
    FOR_EACH (const Vector, vector, suite->chosen) {
        bool played = false;
        uint32_t catches = 0;
        FOR_EACH (const Play, play, plays) {
            played |= play->vector == vector;
            catches += play->vector == vector ? play->catches : 0;
        }
        if (played && catches == 0) {
            add_phrase(idle, ", ", "%s", vector->id);
        }
    }
    printf("Vectors that caught no mutant: %s.\n", idle->len > 0 ? idle->str : "none");
}

static void print_stale_entries(const GArray *mutations, const Outcome *outcomes,
                                const Document *survivors)
{
    g_autoptr(GPtrArray) survived = g_ptr_array_new();
    for (guint i = 0; i < mutations->len; i++) {
        if (outcomes[i].status == STATUS_SURVIVED) {
            g_ptr_array_add(survived, &g_array_index(mutations, Mutation, i));
        }
    }
    g_autofree char *stale = survivors_unused(survivors, survived);
    printf("Lines of " SURVIVORS_PATH " that name no survivor: %s.\n", *stale ? stale : "none");
}

static bool report(const GArray *mutations, const Outcome *outcomes, const Document *survivors,
                   bool verbose)
{
    uint32_t counts[STATUS_COUNT] = {0};
    uint32_t allowed = 0;
    uint32_t unexplained = 0;
    for (guint i = 0; i < mutations->len; i++) {
        const Mutation *mutation = &g_array_index(mutations, Mutation, i);
        const bool survived = outcomes[i].status == STATUS_SURVIVED;
        const YamlNode *entry = survived ? survivors_find(survivors, mutation) : NULL;
        counts[outcomes[i].status]++;
        allowed += node_flag(node_get(entry, "allowed"), false);
        unexplained += survived && !entry;
        print_outcome(mutation, outcomes[i], entry, verbose);
    }
    const uint32_t caught =
        counts[STATUS_CAUGHT] + counts[STATUS_INCONCLUSIVE] + counts[STATUS_WARNED];
    const uint32_t changed = caught + counts[STATUS_SURVIVED];
    printf("%u mutants: %u did not compile, %u behaved as the router does, and %u did not.\n"
           "Of those, %u were caught (%.1f%%): %u only by a warning, and %u with no failure but an "
           "inconclusive vector.\n"
           "%u survived: %u that the text allows, %u that it does not, and %u without a reason.\n"
           "Without those that the text allows, %.1f%% were caught.\n",
           mutations->len, counts[STATUS_NOT_BUILT], counts[STATUS_UNCHANGED], changed, caught,
           100.0 * caught / MAX(changed, 1U), counts[STATUS_WARNED], counts[STATUS_INCONCLUSIVE],
           counts[STATUS_SURVIVED], allowed, counts[STATUS_SURVIVED] - allowed - unexplained,
           unexplained, 100.0 * caught / MAX(changed - allowed, 1U));
    return unexplained == 0 && 100 * caught >= TARGET_PERCENT * MAX(changed - allowed, 1U);
}

/* The control: a change that changes nothing must not be caught, nor even noticed. */
static bool check_method(GPtrArray *plays, const char *folder, GError **error)
{
    g_autoptr(GArray) none = g_array_new(false, false, sizeof(Mutation));
    char nothing[] = "";
    g_array_append_val(none, ((Mutation){.source = nothing, .replacement = nothing}));
    g_autofree Outcome *outcome = campaign_run(none, plays, folder, 1);
    return outcome->status == STATUS_UNCHANGED ||
           FAIL_WITH(error, "the unchanged router does not behave the same twice");
}

static ExitCode measure(const Options *options, const GArray *mutations, GError **error)
{
    const char *folder = options->words[0];
    g_autoptr(Document) survivors = survivors_load(SURVIVORS_PATH, error);
    g_autoptr(Profile) newer = survivors ? profile_load("reference", error) : NULL;
    g_autoptr(Profile) older = newer ? profile_load("reference-21", error) : NULL;
    g_autoptr(Suite) suite = older ? suite_load((const char *[]){NULL}, error) : NULL;
    g_autoptr(Suite) noise = suite ? load_noise(folder, newer, error) : NULL;
    if (!noise) {
        return EXIT_TROUBLE;
    }
    g_autoptr(GPtrArray) plays = g_ptr_array_new_with_free_func(play_free);
    add_plays(plays, suite, newer, true);
    add_plays(plays, suite, older, true);
    add_plays(plays, noise, newer, false);
    add_plays(plays, noise, older, false);
    if (!trial_of_original(plays, folder, error) || !check_method(plays, folder, error)) {
        return EXIT_TROUBLE;
    }
    g_autofree Outcome *outcomes = campaign_run(mutations, plays, folder, usable_processors());
    const bool passed = report(mutations, outcomes, survivors, options->verbose);
    if (!options->only && options->sample == 0) {
        print_idle_vectors(suite, plays);
        print_stale_entries(mutations, outcomes, survivors);
    }
    return passed ? EXIT_DONE : EXIT_FINDINGS;
}

static ExitCode run_command(const Options *options, GError **error)
{
    if (!options->words || !options->words[1]) {
        (void)fputs(usage, stderr);
        return EXIT_TROUBLE;
    }
    g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) mutations = g_array_new(false, false, sizeof(Mutation));
    g_array_set_clear_func(mutations, mutation_clear);
    for (char **path = options->words + 1; *path; path++) {
        char *source = NULL;
        if (!g_file_get_contents(*path, &source, NULL, error)) {
            return EXIT_TROUBLE;
        }
        g_ptr_array_add(sources, source);
        mutations_find(*path, source, mutations);
    }
    narrow(mutations, options);
    return measure(options, mutations, error);
}

int main(int argc, char **argv)
{
    (void)argc;
    g_set_prgname("rspfmutate");
    Options options = {0};
    char *sample = NULL;
    const GOptionEntry entries[] = {
        {"sample", 0, 0, G_OPTION_ARG_FILENAME, &sample, NULL, NULL},
        {"only", 0, 0, G_OPTION_ARG_FILENAME, &options.only, NULL, NULL},
        {"verbose", 'v', 0, G_OPTION_ARG_NONE, &options.verbose, NULL, NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.words, NULL, NULL},
        {NULL, 0, 0, G_OPTION_ARG_NONE, NULL, NULL, NULL},
    };
    g_autoptr(GError) error = NULL;
    const ExitCode code =
        program_parse(entries, argv, &error) &&
                parse_count(sample, UINT16_MAX, &options.sample, "--sample takes a number", &error)
            ? run_command(&options, &error)
            : EXIT_TROUBLE;
    if (error) {
        complain("%s", error->message);
    }
    program_free_values(entries);
    return (int)program_finish(code);
}
