#include "analyzer/pipeline/tests/disturbance.h"

#include <sys/mman.h>
#include <unistd.h>

#include "analyzer/base/auto_new.h"
#include "analyzer/base/descriptor.h"
#include "analyzer/capture/write/pcapng_writer.h"
#include "analyzer/protocols/protocols.h"
#include "analyzer/stations/liveness.h"
#include "analyzer/view/view.h"

enum {
    MOST_FILES = 4
};

Recording *recording_load(const char *path)
{
    Recording *recording = g_new(Recording, 1);
    *recording =
        (Recording){.merge = merge_open((const char *const[]){path, NULL}, all_protocols, NULL),
                    .frames = g_array_new(false, false, sizeof(Frame))};
    REQUIRE(recording->merge);
    for (Frame frame; merge_next(recording->merge, &frame);) {
        frame.bytes.data = g_memdup2(frame.bytes.data, frame.bytes.length);
        g_array_append_val(recording->frames, frame);
        recording->start = frame.number == 1 ? frame.time : recording->start;
        recording->end = frame.time;
    }
    return recording;
}

void recording_free(Recording *recording)
{
    FOR_EACH_VALUE (Frame, frame, recording->frames) {
        g_free(without_const(frame->bytes.data));
    }
    g_array_unref(recording->frames);
    merge_close(recording->merge);
    g_free(recording);
}

/* Returns the descriptor of a file in memory. */
static int write_file(const Excerpt *first, const Excerpt *end)
{
    g_autoptr(GByteArray) content = g_byte_array_new();
    g_autoptr(PcapngWriter) writer = pcapng_writer_new_in_memory(content);
    for (const Excerpt *excerpt = first; excerpt < end; excerpt++) {
        FOR_EACH_VALUE (const Frame, frame, excerpt->recording->frames) {
            Frame copy = *frame;
            copy.time += excerpt->shift;
            if (frame->time >= excerpt->from && frame->time < excerpt->until) {
                REQUIRE(pcapng_writer_add(writer, &copy, NULL, NULL, NULL));
            }
        }
    }
    const int descriptor = memfd_create("excerpts", MFD_CLOEXEC);
    REQUIRE(write_fully(descriptor, (Bytes){content->data, content->len}) == content->len);
    return descriptor;
}

static guint rank_in(const Outcome *outcome, const char *finding)
{
    const guint *rank = g_hash_table_lookup(outcome->findings, finding);
    return rank ? *rank : 0;
}

static void add_finding(Outcome *outcome, const char *finding, guint rank)
{
    if (rank > rank_in(outcome, finding)) {
        g_hash_table_insert(outcome->findings, g_strdup(finding), g_memdup2(&rank, sizeof rank));
    }
}

static GString *routes_text(const Network *network)
{
    GString *text = g_string_new(NULL);
    g_autoptr(View) view = view_new(network, (SpfOptions){0});
    FOR_EACH_VALUE (const ViewRouter, router, view->routers) {
        FOR_EACH_VALUE (const Route, route, view_routes(router)->routes) {
            g_string_append_printf(text, "%s: %s via %s, %u\n", address_text(router->address).text,
                                   prefix_text(route->prefix).text,
                                   address_text(route->next_hop).text, route->cost);
        }
    }
    return text;
}

static Outcome *outcome_of_files(const char *const *paths)
{
    g_autoptr(Analysis) analysis = analysis_new((AnalysisOptions){.audit = true});
    REQUIRE(analysis_read(analysis, paths, (Moment){0}, NULL));
    Outcome *outcome = AUTO_NEW(Outcome, 1);
    *outcome = (Outcome){g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                         routes_text(analysis->network), g_array_copy(analysis->clock_events.kept),
                         network_hello_period(analysis->network),
                         network_update_period(analysis->network)};
    g_autoptr(GPtrArray) findings = findings_sorted(analysis->audit->findings);
    FOR_EACH (const Finding, finding, findings) {
        /* That one is about a channel, and names any of its busier routers. */
        const bool of_channel = g_str_equal(finding->rule->name, "high-airtime");
        g_autofree char *name = g_strdup_printf("%s %s>%s", finding->rule->name,
                                                address_text(of_channel ? 0 : finding->router).text,
                                                address_text(finding->other).text);
        add_finding(outcome, name, finding->severity + 1);
    }
    return outcome;
}

Outcome *outcome_of(const Excerpt *excerpts, size_t count)
{
    int descriptors[MOST_FILES];
    g_auto(GStrv) paths = g_new0(char *, MOST_FILES + 1);
    size_t files = 0;
    for (size_t first = 0, end = 1; first < count; end++) {
        if (end == count || excerpts[end].new_file) {
            REQUIRE(files < MOST_FILES);
            descriptors[files] = write_file(&excerpts[first], &excerpts[end]);
            paths[files] = g_strdup_printf("/proc/self/fd/%d", descriptors[files]);
            files++;
            first = end;
        }
    }
    Outcome *outcome = outcome_of_files((const char *const *)paths);
    for (size_t i = 0; i < files; i++) {
        (void)close(descriptors[i]);
    }
    return outcome;
}

void outcome_free(Outcome *outcome)
{
    g_hash_table_unref(outcome->findings);
    g_string_free(outcome->routes, true);
    g_array_unref(outcome->clock_events);
    g_free(outcome);
}

char *findings_beyond(const Outcome *outcome, const Outcome *other, Severity least)
{
    GString *text = g_string_new(NULL);
    g_autofree void **names = g_hash_table_get_keys_as_array(outcome->findings, NULL);
    for (void **name = names; *name; name++) {
        if (rank_in(outcome, *name) > MAX(rank_in(other, *name), (guint)least)) {
            g_string_append_printf(text, "%s (severity %u); ", (const char *)*name,
                                   rank_in(outcome, *name) - 1);
        }
    }
    return g_string_free(text, false);
}

static void include_findings(Outcome *outcome, const Outcome *other)
{
    g_autofree void **names = g_hash_table_get_keys_as_array(other->findings, NULL);
    for (void **name = names; *name; name++) {
        add_finding(outcome, *name, rank_in(other, *name));
    }
}

Outcome *outcome_at_any_moment(const Recording *recording)
{
    Outcome *outcome = OUTCOME_OF({.recording = recording, .until = TIME_LIMIT});
    FOR_EACH_VALUE (const Frame, frame, recording->frames) {
        g_autoptr(Outcome) part = OUTCOME_OF({.recording = recording, .until = frame->time + 1});
        include_findings(outcome, part);
    }
    return outcome;
}

void outcome_drop_monitor_losses(Outcome *outcome)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, outcome->findings);
    for (void *name; g_hash_table_iter_next(&each, &name, NULL);) {
        if (g_regex_match_simple("^(high-loss|long-updates-lost|fragment-missing) ", name, 0, 0)) {
            g_hash_table_iter_remove(&each);
        }
    }
}

Time outcome_total(const Outcome *outcome, ClockEventKind kind)
{
    Time total = 0;
    FOR_EACH_VALUE (const ClockEvent, event, outcome->clock_events) {
        total += event->kind == kind ? event->size : 0;
    }
    return total;
}
