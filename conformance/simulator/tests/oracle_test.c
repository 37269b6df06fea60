/* The databases and findings of a monitor, against the truth of the simulated routers. */
#include "analyzer/pipeline/analysis.h"
#include "analyzer/protocols/rspf/beliefs/databases.h"
#include "analyzer/stations/router.h"
#include "conformance/simulator/scenario.h"
#include "conformance/simulator/tests/true_faults.h"
#include "dissector/tests/test.h"

enum {
    NETWORKS = 200,
    DISTURBANCES = 6
};

typedef struct {
    unsigned all;
    unsigned same_list;
    unsigned same_number; /* and the same list */
} MatchCounts;

typedef struct {
    MatchCounts by_evidence[EVIDENCE_PROVEN + 1];
    unsigned missed;         /* really held, but not predicted */
    unsigned wrong_in_sight; /* wrong, though a router that held it would have relayed it */
    unsigned accusations;    /* warnings and errors */
} Accuracy;

typedef struct {
    Analysis *analysis;
    const Simulation *simulation;
    TrueFaults faults;
    Accuracy *score;
} Trial;

static void hear(void *context, const Frame *frame)
{
    Trial *trial = context;
    true_faults_follow(&trial->faults, trial->simulation);
    analysis_add_frame(trial->analysis, frame);
}

static void check_accusation(void *context, const Finding *finding)
{
    Trial *trial = context;
    if (finding->active && finding->severity > SEVERITY_NOTE) {
        trial->score->accusations++;
        test_context("seed %u, frame %u: %s %s: %s", trial->simulation->options.seed,
                     trial->simulation->frames_heard, finding->rule->name,
                     address_text(finding->router).text, finding->message);
        CHECK(true_faults_bear_out(&trial->faults, trial->simulation, finding));
    }
}

static bool lists_all_of(const Bulletin *a, const Bulletin *b)
{
    for (uint32_t i = 0; i < b->count; i++) {
        const RspfEntry *entry = bulletin_find(a, rspf_entry_prefix(&b->entries[i]));
        if (!entry || entry->cost != b->entries[i].cost) {
            return false;
        }
    }
    return true;
}

static void score_database(Accuracy *score, const GArray *predicted, const GArray *real)
{
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, predicted) {
        const Bulletin *ours = lsdb_entry->bulletin;
        const LsdbEntry *theirs = lsdb_find(real, ours->origin);
        const bool same_list =
            theirs && lists_all_of(ours, theirs->bulletin) && lists_all_of(theirs->bulletin, ours);
        const bool same = same_list && bulletin_same_number(ours, theirs->bulletin);
        MatchCounts *counts = &score->by_evidence[lsdb_entry->evidence];
        counts->all++;
        counts->same_list += same_list;
        counts->same_number += same;
        score->wrong_in_sight += !same && ours->count > 0;
    }
    FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, real) {
        score->missed += !lsdb_find(predicted, lsdb_entry->bulletin->origin);
    }
}

static void score_moment(Accuracy *score, const Simulation *simulation, Analysis *analysis)
{
    analysis_advance(analysis, simulation->now);
    g_autoptr(View) view = view_new(analysis->network, (SpfOptions){0});
    g_autoptr(GArray) nothing = lsdb_new();
    for (guint i = 0; i < simulation->options.routers; i++) {
        const SimulatedRouter *station = &simulation->routers[i];
        const Router *router = router_find(analysis->network, station->config->address);
        if (station->router) {
            score_database(score,
                           router ? database_of(view_router_find(view, router->address)) : nothing,
                           ref_router_database(station->router));
        }
    }
}

static void score_network(Accuracy *score, SimulationOptions options)
{
    g_autoptr(Analysis) analysis = analysis_new((AnalysisOptions){.audit = true});
    options.routers = 3 + options.seed % 8;
    options.version = options.seed % 3 == 0 ? 21 : 22;
    options.mtu = options.seed % 5 == 0 ? 80 : 256;
    options.on_frame = hear;
    Trial trial = {analysis, .score = score};
    options.context = &trial;
    g_autoptr(Simulation) simulation = simulation_new(options);
    trial.simulation = simulation;
    audit_watch_live(analysis->audit, check_accusation, &trial);
    scenario_connect(simulation);
    for (int i = 0; i <= DISTURBANCES; i++) {
        simulation_run(simulation, g_rand_int_range(simulation->random, 3600, 7200) * SECOND);
        score_moment(score, simulation, analysis);
        scenario_disturb(simulation);
    }
}

static double percent(unsigned part, unsigned all)
{
    return all > 0 ? 100.0 * part / all : 0;
}

static Accuracy score_networks(const char *title, SimulationOptions options)
{
    Accuracy score = {0};
    for (options.seed = 1; options.seed <= NETWORKS; options.seed++) {
        score_network(&score, options);
    }
    printf("\n    %s; held but not predicted: %u\n", title, score.missed);
    for (int evidence = EVIDENCE_PROVEN; evidence >= EVIDENCE_ASSUMED; evidence--) {
        const MatchCounts *counts = &score.by_evidence[evidence];
        printf("      %-9s %6u: list %5.1f%%, and number %5.1f%%\n",
               evidence_name((Evidence)evidence), counts->all,
               percent(counts->same_list, counts->all), percent(counts->same_number, counts->all));
    }
    printf("      warnings and errors: %u\n", score.accusations);
    test_context("%s", title);
    CHECK(score.accusations > NETWORKS / 2);
    return score;
}

static void check_floor(const Accuracy *score, Evidence evidence, double lists, double numbers)
{
    const MatchCounts *counts = &score->by_evidence[evidence];
    test_context("%s", evidence_name(evidence));
    CHECK(percent(counts->same_list, counts->all) >= lists);
    CHECK(percent(counts->same_number, counts->all) >= numbers);
}

/* A bulletin without links is not relayed. If it is sent over a link that has just been cut,
 * nothing on the air ever shows that it did not arrive. */
TEST(without_loss_the_databases_are_equal)
{
    const Accuracy score = score_networks("no loss", (SimulationOptions){0});
    CHECK(score.by_evidence[EVIDENCE_PROVEN].all > 10000);
    CHECK_NUMBER(score.missed, 0);
    CHECK_NUMBER(score.wrong_in_sight, 0);
    check_floor(&score, EVIDENCE_PROVEN, 100, 100);
}

TEST(when_the_routers_lose_frames)
{
    const Accuracy score =
        score_networks("routers lose 10%", (SimulationOptions){.receiver_loss = 10});
    check_floor(&score, EVIDENCE_PROVEN, 99.9, 99.9);
    /* What is still only inferred was lost, and so has the same list under an older number. */
    check_floor(&score, EVIDENCE_INFERRED, 98, 0);
}

TEST(when_the_monitor_loses_frames)
{
    const Accuracy score =
        score_networks("monitor loses 10%", (SimulationOptions){.monitor_loss = 10});
    check_floor(&score, EVIDENCE_PROVEN, 99.9, 99.5);
    check_floor(&score, EVIDENCE_INFERRED, 99, 98);
}

TEST(when_the_monitor_hears_only_what_one_router_does)
{
    const Accuracy score =
        score_networks("one router's view", (SimulationOptions){.monitor_is_local = true});
    check_floor(&score, EVIDENCE_PROVEN, 99, 98);
    check_floor(&score, EVIDENCE_ASSUMED, 97, 92);
}
