/* What version 1 read, wrote and printed stays valid. traces/README.md describes the samples. */
#include "conformance/harness/tests/workdir.h"

#define RELEASED "traces/released/1/"

TEST(its_vectors_and_profiles_are_read)
{
    g_auto(GStrv) profiles = files_matching(RELEASED "profiles/*.yaml");
    for (char **profile = profiles; *profile; profile++) {
        g_autoptr(Run) checked = run("rspfcert check -p %s " RELEASED "vectors.yaml", *profile);
        CHECK_TEXT(checked->err, "");
        CHECK_CONTAINS(checked->out, "The profile and 3 vectors are valid");
    }
}

TEST(its_router_configuration_is_read)
{
    g_autoptr(Run) checked = run("rspfref --check " RELEASED "router.yaml");
    CHECK_TEXT(checked->err, "");
    CHECK_NUMBER(checked->status, 0);
}

TEST(its_recording_is_read_with_the_marks_of_an_outage)
{
    json_auto_t *summary = run_json("rspfscope --json " RELEASED "recording.pcapng");
    const json_t *capture = json_object_get(summary, "capture");
    CHECK_NUMBER(number_at(capture, "frames"), 86);
    CHECK_NUMBER(json_array_size(json_object_get(capture, "warnings")), 0);
    CHECK_NUMBER(json_array_size(json_object_get(summary, "routers")), 5);

    /* Frame 69 is the first after the outage. Without the marks, this router would be silent. */
    json_auto_t *routes =
        run_json("rspfscope routes --json --at frame:69 " RELEASED "recording.pcapng");
    const json_t *router = find_by(json_object_get(routes, "routers"), "address", "44.128.2.5");
    CHECK_TEXT(text_at(router, "status"), "unknown");
}

/* Adds the path of each value, such as ".routers[].cost", and again with its type unless it is
 * null: a later release may know what an earlier one did not. */
static void add_keys(GHashTable *keys, const char *path, json_t *value)
{
    static const char *const types[] = {
        [JSON_OBJECT] = "object",   [JSON_ARRAY] = "array", [JSON_STRING] = "string",
        [JSON_INTEGER] = "integer", [JSON_REAL] = "real",   [JSON_TRUE] = "boolean",
        [JSON_FALSE] = "boolean"};
    g_hash_table_add(keys, g_strdup(path));
    if (!json_is_null(value)) {
        g_hash_table_add(keys, g_strconcat(path, ": ", types[json_typeof(value)], NULL));
    }
    const char *key;
    json_t *member;
    json_object_foreach (value, key, member) {
        g_autofree char *inner = g_strconcat(path, ".", key, NULL);
        add_keys(keys, inner, member);
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        g_autofree char *inner = g_strconcat(path, "[]", NULL);
        add_keys(keys, inner, json_array_get(value, i));
    }
}

/* Of one document or of JSON Lines. Each kind of event has keys of its own. */
static GHashTable *keys_of(const char *text)
{
    GHashTable *keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (json_error_t end; *(text += strspn(text, "\n")); text += end.position) {
        json_auto_t *document = json_loads(text, JSON_DISABLE_EOF_CHECK, &end);
        REQUIRE(document);
        add_keys(keys, text_at(document, "event"), document);
    }
    return keys;
}

static void check_keys(const Workdir *workdir, const char *sample, const char *command)
{
    g_autofree char *path = g_strconcat(RELEASED "json/", sample, NULL);
    g_autofree char *text = NULL;
    REQUIRE(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(Run) result = workdir_run(workdir, "%s", command);
    g_autoptr(GHashTable) released = keys_of(text);
    g_autoptr(GHashTable) current = keys_of(result->out);
    g_autoptr(GList) keys = g_hash_table_get_keys(released);
    CHECK(keys);
    for (const GList *key = keys; key; key = key->next) {
        test_context("%s has %s", sample, (const char *)key->data);
        CHECK(g_hash_table_contains(current, key->data));
    }
}

TEST(its_json_keys_are_printed_with_the_same_types)
{
    g_autoptr(Workdir) workdir = workdir_new();
    run_free(run("ln -s \"$PWD/traces\" '%s'", workdir->folder));
    g_autofree char *manifest = NULL;
    REQUIRE(g_file_get_contents(RELEASED "json/commands.txt", &manifest, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strchomp(manifest), "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) fields = g_strsplit(*line, " ", 2);
        check_keys(workdir, fields[0], fields[1]);
    }
}
