/* The `list` and `check` commands, which run no vector. */
#include "analyzer/base/json.h"
#include "analyzer/base/table.h"
#include "conformance/harness/cli/commands.h"

static json_t *json_of_vector(const Vector *vector, const Profile *profile)
{
    g_autofree char *skip_reason = profile ? vector_dry_run(vector, profile).skip_reason : NULL;
    json_t *requirements = json_array();
    FOR_EACH (const Requirement, requirement, vector->requirements) {
        json_push(requirements, json_string(requirement->id));
    }
    return json_pack("{ss ss so so sI so ss?}", "vector", vector->id, "title", vector->title,
                     "requirements", requirements, "file",
                     json_of_text(bytes_of_string(vector->node->document->path)), "line",
                     (json_int_t)vector->node->line, "applies",
                     profile ? json_boolean(!skip_reason) : json_null(), "reason", skip_reason);
}

static void add_row(Table *table, const Vector *vector, const Profile *profile)
{
    g_autofree char *skip_reason = profile ? vector_dry_run(vector, profile).skip_reason : NULL;
    g_autoptr(GString) title = g_string_new(NULL);
    text_append_escaped(title, bytes_of_string(vector->title));
    if (skip_reason) {
        g_string_append_printf(title, " [not applicable: %s]", skip_reason);
    }
    for (guint i = 0; i < vector->requirements->len; i++) {
        table_add(table, i == 0 ? vector->id : "");
        table_add(table, ((const Requirement *)vector->requirements->pdata[i])->id);
        table_add_styled(table, skip_reason ? STYLE_FAINT : STYLE_PLAIN, i == 0 ? title->str : "");
    }
}

ExitCode command_list(const CertOptions *options, const Suite *suite, const Profile *profile)
{
    const Output output = output_on(stdout);
    if (options->json) {
        JsonDocument document = json_document_start(&output);
        json_document_start_list(&document, "vectors");
        FOR_EACH (const Vector, vector, suite->chosen) {
            json_document_push(&document, json_of_vector(vector, profile));
        }
        json_document_end(&document);
        return EXIT_DONE;
    }
    Table *table = table_new("VECTOR|REQUIREMENTS|TITLE");
    FOR_EACH (const Vector, vector, suite->chosen) {
        add_row(table, vector, profile);
    }
    table_print(table, &output);
    return EXIT_DONE;
}

/* The files were checked as they were loaded, so this only reports. */
ExitCode command_check(const CertOptions *options, const Suite *suite, const Profile *profile)
{
    const Output output = output_on(stdout);
    const guint count = suite->chosen->len;
    guint applicable = 0;
    FOR_EACH (const Vector, vector, suite->chosen) {
        g_autofree char *skip_reason = profile ? vector_dry_run(vector, profile).skip_reason : NULL;
        applicable += !skip_reason;
    }
    if (options->json) {
        json_print_line(&output,
                        json_pack("{si sI so}", "schema", JSON_SCHEMA, "vectors", (json_int_t)count,
                                  "applicable", profile ? json_integer(applicable) : json_null()));
    } else if (profile) {
        output_line(&output, STYLE_PLAIN, "The profile and %u vector%s are valid; %u will run.",
                    count, plural(count), applicable);
    } else {
        output_line(&output, STYLE_PLAIN, "%u vector%s valid.", count,
                    count == 1 ? " is" : "s are");
    }
    return EXIT_DONE;
}
