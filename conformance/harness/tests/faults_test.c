/* Faulty routers are caught in real time and through a real kernel, at a step of the vector's own
 * and not in a preamble. `./run mutants` measures the suite more widely, on a virtual clock. */
#include "conformance/harness/tests/workdir.h"
#include "conformance/yaml/node.h"

#define FAULTS "conformance/harness/tests/faults.yaml"

static void queue_fault(Workdir *workdir, const char *fault, const YamlNode *vectors)
{
    g_autofree char *profile =
        g_strdup_printf("base: reference\nstart: faulty_router %s router.yaml", fault);
    g_autoptr(GString) ids = g_string_new(NULL);
    for (guint i = 0; i < node_count(vectors); i++) {
        g_string_append_printf(ids, " %s", node_item(vectors, i)->text);
    }
    workdir_queue(workdir, fault, profile, ids->str);
}

/* So many runs at once can hold each other up, which rspfcert rightly refuses to judge. Those
 * faults are played again when the rest have ended. */
static void play_faults(Workdir *workdir, const YamlNode *faults)
{
    for (guint i = 0; i < node_pair_count(faults); i++) {
        queue_fault(workdir, node_key_at(faults, i)->text, node_value_at(faults, i));
    }
    workdir_run_queue(workdir);
    for (guint i = 0; i < node_pair_count(faults); i++) {
        json_auto_t *report = workdir_report(workdir, node_key_at(faults, i)->text);
        if (number_at(json_object_get(report, "counts"), "inconclusive") > 0) {
            queue_fault(workdir, node_key_at(faults, i)->text, node_value_at(faults, i));
        }
    }
    workdir_run_queue(workdir);
}

TEST(each_fault_is_caught_by_its_vectors)
{
    g_autoptr(Document) faults = document_load(FAULTS, NULL);
    REQUIRE(faults);
    g_autoptr(Workdir) workdir = workdir_new();
    play_faults(workdir, faults->root);
    /* The wrappers alone must do no harm, or a vector might be catching them. */
    workdir_queue(workdir, "sound", "base: reference\nstart: faulty_router none router.yaml", "");
    workdir_run_queue(workdir);
    for (guint i = 0; i < node_pair_count(faults->root); i++) {
        const YamlNode *vectors = node_value_at(faults->root, i);
        json_auto_t *report = workdir_report(workdir, node_key_at(faults->root, i)->text);
        for (guint j = 0; j < node_count(vectors); j++) {
            const char *verdict =
                text_at(result_of(report, node_item(vectors, j)->text), "verdict");
            CHECK_TEXT(g_str_equal(verdict, "warn") ? "fail" : verdict, "fail");
        }
    }
    json_auto_t *sound = workdir_report(workdir, "sound");
    const json_t *counts = json_object_get(sound, "counts");
    CHECK_NUMBER(number_at(counts, "pass") + number_at(counts, "not-applicable"),
                 json_array_size(json_object_get(sound, "results")));
}
