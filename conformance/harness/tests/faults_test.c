/* Every vector catches a faulty router, at a step of its own and not in a preamble. */
#include "conformance/harness/tests/workdir.h"
#include "conformance/yaml/node.h"

#define FAULTS "conformance/harness/tests/faults.yaml"

static bool is_named(const YamlNode *faults, const char *vector)
{
    for (guint i = 0; i < node_pair_count(faults); i++) {
        for (guint j = 0; j < node_count(node_value_at(faults, i)); j++) {
            if (g_str_equal(node_item(node_value_at(faults, i), j)->text, vector)) {
                return true;
            }
        }
    }
    return false;
}

TEST(each_vector_for_the_reference_router_has_a_fault_to_catch)
{
    g_autoptr(Document) faults = document_load(FAULTS, NULL);
    REQUIRE(faults);
    json_auto_t *list = run_json("rspfcert list --json --profile reference");
    size_t index;
    json_t *vector;
    size_t applicable = 0;
    json_array_foreach (json_object_get(list, "vectors"), index, vector) {
        if (json_is_true(json_object_get(vector, "applies"))) {
            test_context("%s", text_at(vector, "vector"));
            CHECK(is_named(faults->root, text_at(vector, "vector")));
            applicable++;
        }
    }
    CHECK(applicable >= 60);
}

TEST(each_fault_is_caught_by_its_vectors)
{
    g_autoptr(Document) faults = document_load(FAULTS, NULL);
    REQUIRE(faults);
    g_autoptr(Workdir) workdir = workdir_new();
    /* The wrappers alone must do no harm, or a vector might be catching them. */
    workdir_queue(workdir, "sound", "base: reference\nstart: faulty_router none router.yaml", "");
    for (guint i = 0; i < node_pair_count(faults->root); i++) {
        const char *fault = node_key_at(faults->root, i)->text;
        const YamlNode *vectors = node_value_at(faults->root, i);
        g_autofree char *profile =
            g_strdup_printf("base: reference\nstart: faulty_router %s router.yaml", fault);
        g_autoptr(GString) ids = g_string_new(NULL);
        for (guint j = 0; j < node_count(vectors); j++) {
            g_string_append_printf(ids, " %s", node_item(vectors, j)->text);
        }
        workdir_queue(workdir, fault, profile, ids->str);
    }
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
