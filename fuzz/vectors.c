/* A file of vectors, read and given a dry run with the reference profile. */
#include "conformance/harness/script/profiles/profile_file.h"
#include "conformance/harness/script/vectors/suite.h"
#include "fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Suite *suite;
    static Profile *profile;
    if (!suite) {
        suite = suite_load((const char *const[]){NULL}, NULL);
        profile = profile_load("reference", NULL);
        g_assert(suite && profile);
    }
    g_autoptr(Document) document = document_load(fuzz_file((Bytes){data, size}), NULL);
    const YamlNode *list = document ? node_get(document->root, "vectors") : NULL;
    for (guint i = 0; i < node_count(list) && document_check(document, NULL); i++) {
        Vector *vector = vector_read(node_item(list, i), suite->catalogue, suite->preambles);
        g_free(vector_dry_run(vector, profile).skip_reason);
        vector_free(vector);
    }
    return 0;
}
