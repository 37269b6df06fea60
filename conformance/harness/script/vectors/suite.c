#include "conformance/harness/script/vectors/suite.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/base/nearest.h"
#include "conformance/harness/script/profiles/bundle.h"

enum {
    DIGEST_LENGTH = 12
};

void suite_free(Suite *suite)
{
    g_ptr_array_unref(suite->chosen);
    g_ptr_array_unref(suite->vectors);
    g_hash_table_unref(suite->preambles);
    g_ptr_array_unref(suite->documents);
    g_clear_pointer(&suite->catalogue, catalogue_free);
    g_free(suite->version);
    g_free(suite);
}

static bool load_file(Suite *suite, const char *path, GError **error)
{
    Document *document = document_load(path, error);
    if (document) {
        g_ptr_array_add(suite->documents, document);
        node_check_format(document->root, VECTOR_FORMAT);
        node_check_keys(document->root, "format preambles vectors");
    }
    return document && document_check(document, error);
}

static bool load_path(Suite *suite, const char *path, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        return load_file(suite, path, error);
    }
    g_autoptr(GPtrArray) paths = yaml_files_in(path, error);
    for (guint i = 0; paths && i < paths->len; i++) {
        if (!load_file(suite, paths->pdata[i], error)) {
            return false;
        }
    }
    return paths != NULL;
}

static const Vector *find_vector(const GPtrArray *vectors, guint first, const char *id)
{
    for (guint i = first; i < vectors->len; i++) {
        if (strcmp(((const Vector *)vectors->pdata[i])->id, id) == 0) {
            return vectors->pdata[i];
        }
    }
    return NULL;
}

/* A preamble may be used anywhere among these documents, and replaces a bundled one. */
static void read_preambles(Suite *suite, guint first_document)
{
    g_autoptr(GHashTable) fresh = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = first_document; i < suite->documents->len; i++) {
        const YamlNode *map = node_get(((Document *)suite->documents->pdata[i])->root, "preambles");
        for (guint j = 0; j < node_pair_count(map); j++) {
            const YamlNode *name = node_key_at(map, j);
            if (!g_hash_table_add(fresh, name->text)) {
                node_fail(name, "another file has a preamble called '%s' too", name->text);
            }
            g_hash_table_insert(suite->preambles, name->text, without_const(node_value_at(map, j)));
        }
    }
}

static void read_vectors(Suite *suite, guint first_document)
{
    const guint first_vector = suite->vectors->len;
    g_autoptr(Profile) blank = profile_new_blank();
    read_preambles(suite, first_document);
    for (guint i = first_document; i < suite->documents->len; i++) {
        const YamlNode *list = node_get(((Document *)suite->documents->pdata[i])->root, "vectors");
        for (guint j = 0; j < node_count(list) && documents_check(suite->documents, NULL); j++) {
            Vector *vector = vector_read(node_item(list, j), suite->catalogue, suite->preambles);
            const Vector *duplicate = find_vector(suite->vectors, first_vector, vector->id);
            if (duplicate) {
                node_fail(vector->node, "the id '%s' is taken by %s:%u", vector->id,
                          duplicate->node->document->path, duplicate->node->line);
            }
            g_ptr_array_add(suite->vectors, vector);
            g_free(vector_dry_run(vector, blank).skip_reason);
        }
    }
}

static char *version_of(const GPtrArray *documents)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    FOR_EACH (const Document, document, documents) {
        for (const char *at = document->text; *at; at++) {
            g_checksum_update(checksum, (const uint8_t *)at, *at != '\r');
        }
    }
    return g_strdup_printf(RSPFSCOPE_VERSION "+%.*s", DIGEST_LENGTH,
                           g_checksum_get_string(checksum));
}

static bool matches(const Vector *vector, const char *pattern)
{
    FOR_EACH (const Requirement, requirement, vector->requirements) {
        if (g_pattern_match_simple(pattern, requirement->id)) {
            return true;
        }
    }
    return g_pattern_match_simple(pattern, vector->id);
}

static bool choose_by_pattern(Suite *suite, const char *pattern, GError **error)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new();
    bool found = false;
    for (guint i = 0; i < suite->bundled_count; i++) {
        Vector *vector = suite->vectors->pdata[i];
        g_ptr_array_add(ids, without_const(vector->id));
        found |= matches(vector, pattern);
        if (matches(vector, pattern) && !find_vector(suite->chosen, 0, vector->id)) {
            g_ptr_array_add(suite->chosen, vector);
        }
    }
    if (!found) {
        g_autofree char *nearest = nearest_names(pattern, ids, 3);
        SET_ERROR(error,
                  "'%s' is no file, vector or tested requirement; the nearest vectors are %s",
                  pattern, nearest);
    }
    return found;
}

/* A bundled id takes precedence over a file of that name, such as a run's own results. */
static bool is_path(const Suite *suite, const char *word)
{
    return !find_vector(suite->vectors, 0, word) &&
           (g_file_test(word, G_FILE_TEST_EXISTS) || strchr(word, '/') ||
            g_str_has_suffix(word, ".yaml"));
}

static bool choose(Suite *suite, const char *const *words, GError **error)
{
    const guint first_document = suite->documents->len;
    g_autoptr(GPtrArray) patterns = g_ptr_array_new();
    for (const char *const *word = words; *word; word++) {
        if (!is_path(suite, *word)) {
            g_ptr_array_add(patterns, without_const(*word));
        } else if (!load_path(suite, *word, error)) {
            return false;
        }
    }
    read_vectors(suite, first_document);
    for (guint i = words[0] ? suite->bundled_count : 0; i < suite->vectors->len; i++) {
        g_ptr_array_add(suite->chosen, suite->vectors->pdata[i]);
    }
    if (!documents_check(suite->documents, error)) {
        return false;
    }
    FOR_EACH (const char, pattern, patterns) {
        if (!choose_by_pattern(suite, pattern, error)) {
            return false;
        }
    }
    return suite->chosen->len > 0 ||
           FAIL_WITH(error, "there is no vector in %s", words[0] ? words[0] : "the bundled suite");
}

static gint compare_by_requirement(const void *a, const void *b)
{
    const Requirement *first = (*(Vector *const *)a)->requirements->pdata[0];
    const Requirement *second = (*(Vector *const *)b)->requirements->pdata[0];
    return COMPARE(first->position, second->position);
}

static bool load_bundle(Suite *suite, GError **error)
{
    g_autofree char *catalogue_path = bundle_path("requirements.yaml");
    g_autofree char *vectors_path = bundle_path("vectors");
    suite->catalogue = catalogue_load(catalogue_path, error);
    if (!suite->catalogue || !load_path(suite, vectors_path, error)) {
        return false;
    }
    read_vectors(suite, 0);
    suite->bundled_count = suite->vectors->len;
    suite->version = version_of(suite->documents);
    return documents_check(suite->documents, error);
}

Suite *suite_load(const char *const *words, GError **error)
{
    g_autoptr(Suite) suite = AUTO_NEW(Suite, 1);
    *suite = (Suite){.documents = g_ptr_array_new_with_free_func((GDestroyNotify)document_free),
                     .preambles = g_hash_table_new(g_str_hash, g_str_equal),
                     .vectors = g_ptr_array_new_with_free_func((GDestroyNotify)vector_free),
                     .chosen = g_ptr_array_new()};
    if (!load_bundle(suite, error) || !choose(suite, words, error)) {
        return NULL;
    }
    g_ptr_array_sort(suite->chosen, compare_by_requirement);
    return g_steal_pointer(&suite);
}

static void check_reasons(const YamlNode *reasons, const char *ids)
{
    for (guint i = 0; i < node_pair_count(reasons); i++) {
        const YamlNode *id = node_key_at(reasons, i);
        (void)node_text(node_value_at(reasons, i), "");
        if (word_position(ids, id->text) < 0) {
            node_fail_unknown(id, "vector", id->text, ids);
        }
    }
}

bool suite_check_profile(const Suite *suite, const Profile *profile, GError **error)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    FOR_EACH (const Vector, vector, suite->vectors) {
        add_phrase(ids, " ", "%s", vector->id);
    }
    check_reasons(profile->known_failures, ids->str);
    check_reasons(profile->skipped, ids->str);
    FOR_EACH (const Vector, vector, suite->chosen) {
        g_free(vector_dry_run(vector, profile).skip_reason);
    }
    return documents_check(profile->documents, error) && documents_check(suite->documents, error);
}
