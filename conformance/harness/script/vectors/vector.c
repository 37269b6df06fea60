#include "conformance/harness/script/vectors/vector.h"

#include "conformance/harness/script/vectors/value_set.h"
#include "dissector/rspf/bulletin.h"

enum {
    PREAMBLE_DEPTH_LIMIT = 8,
    STEP_LIMIT = 1000,
    REQUIREMENT_LIMIT = 32, /* a result has a bit for each */
    ID_LENGTH_LIMIT = 64
};

static void add_steps(GPtrArray *steps, const YamlNode *list, GHashTable *preambles, unsigned depth)
{
    for (guint i = 0; i < node_count(list) && !list->document->error; i++) {
        const YamlNode *item = node_item(list, i);
        const YamlNode *preamble = item->text ? g_hash_table_lookup(preambles, item->text) : NULL;
        if (steps->len >= STEP_LIMIT) {
            node_fail(item, "a vector has at most %d steps", STEP_LIMIT);
        } else if (!item->text) {
            g_ptr_array_add(steps, without_const(item));
        } else if (!preamble) {
            g_autofree void *keys = g_hash_table_get_keys_as_array(preambles, NULL);
            g_autofree char *names = g_strjoinv(" ", keys);
            node_fail_unknown(item, "preamble", item->text, names);
        } else if (depth >= PREAMBLE_DEPTH_LIMIT || node_count(preamble) == 0) {
            node_fail(item, "the preamble '%s' is empty, or includes itself", item->text);
        } else {
            add_steps(steps, preamble, preambles, depth + 1);
        }
    }
}

static void read_requirements(Vector *vector, const YamlNode *list, const Catalogue *catalogue)
{
    if (list && (node_count(list) == 0 || node_count(list) > REQUIREMENT_LIMIT)) {
        node_fail(list, "name from 1 to %d requirements", REQUIREMENT_LIMIT);
    }
    for (guint i = 0; i < MIN(node_count(list), (guint)REQUIREMENT_LIMIT); i++) {
        const YamlNode *id = node_item(list, i);
        const Requirement *requirement = catalogue_find(catalogue, node_text(id, ""));
        if (requirement) {
            g_ptr_array_add(vector->requirements, without_const(requirement));
        } else {
            node_fail_unknown(id, "requirement", node_text(id, ""), catalogue->ids->str);
        }
    }
}

static void check_ruling(const YamlNode *owner, const Catalogue *catalogue)
{
    const YamlNode *node = node_get(owner, "ruling");
    if (node && word_position(catalogue->rulings->str, node_text(node, "")) < 0) {
        node_fail_unknown(node, "ruling", node_text(node, ""), catalogue->rulings->str);
    }
}

static void check_marks(const GPtrArray *steps, const Catalogue *catalogue)
{
    FOR_EACH (const YamlNode, step, steps) {
        check_ruling(step, catalogue);
        (void)step_is_twin(step);
    }
}

Vector *vector_read(const YamlNode *node, const Catalogue *catalogue, GHashTable *preambles)
{
    node_check_keys(node, "id title requirements ruling when device given steps");
    Vector *vector = g_new(Vector, 1);
    *vector = (Vector){.node = node,
                       .id = node_text(node_need(node, "id"), "x"),
                       .title = node_text(node_need(node, "title"), ""),
                       .requirements = g_ptr_array_new(),
                       .given = g_ptr_array_new(),
                       .steps = g_ptr_array_new()};
    /* The id names the vector's files. */
    if (!g_regex_match_simple("^[a-z0-9][a-z0-9-]*\\z", vector->id, 0, 0) ||
        strlen(vector->id) > ID_LENGTH_LIMIT) {
        node_fail(node_get(node, "id"), "an id is up to %d lower-case letters, digits and dashes",
                  ID_LENGTH_LIMIT);
    }
    read_requirements(vector, node_need(node, "requirements"), catalogue);
    add_steps(vector->given, node_get(node, "given"), preambles, 0);
    add_steps(vector->steps, node_need(node, "steps"), preambles, 0);
    check_ruling(node, catalogue);
    check_marks(vector->given, catalogue);
    check_marks(vector->steps, catalogue);
    return vector;
}

void vector_free(Vector *vector)
{
    g_ptr_array_unref(vector->requirements);
    g_ptr_array_unref(vector->given);
    g_ptr_array_unref(vector->steps);
    g_free(vector);
}

static Prefix read_routable(Scope *scope, const YamlNode *node)
{
    const Prefix prefix = scope_prefix(scope, node);
    if (prefix.bits > IPV4_HOST_BITS) {
        node_fail(node, "a prefix has at most 32 bits");
    }
    return prefix;
}

static void read_routes(Scope *scope, const YamlNode *device)
{
    const YamlNode *groups = node_get(device, "groups");
    const YamlNode *routes = node_get(device, "manual_routes");
    for (guint i = 0; i < node_count(groups); i++) {
        const YamlNode *item = node_item(groups, i);
        const YamlNode *map = item->kind == NODE_MAP ? item : NULL;
        node_check_keys(map, "prefix cost");
        const NodeGroup group = {
            read_routable(scope, map ? node_need(map, "prefix") : item),
            (uint8_t)scope_field(scope, node_get(map, "cost"), RSPF_MAXIMUM_COST, 0)};
        g_array_append_val(scope->groups, group);
    }
    for (guint i = 0; i < node_count(routes); i++) {
        const YamlNode *item = node_item(routes, i);
        node_check_keys(item, "prefix via");
        const ManualRoute route = {read_routable(scope, node_need(item, "prefix")),
                                   scope_address(scope, node_need(item, "via"), 0)};
        g_array_append_val(scope->manual_routes, route);
    }
}

Scope *vector_scope(const Vector *vector, const Profile *profile, uint32_t block)
{
    Scope *scope = scope_new(&profile->plan, profile->values);
    scope->plan.block = block;
    const YamlNode *device = node_get(vector->node, "device");
    node_check_keys(device, "mode ports groups manual_routes " SETTING_NAMES);
    scope->mode = (Mode)node_choice(node_get(device, "mode"), MODE_NAMES, MODE_DATAGRAM);
    scope->ports = (uint8_t)node_integer(node_get(device, "ports"), 1, PORT_LIMIT, 1);
    for (guint i = 0; i < node_pair_count(device); i++) {
        const char *name = node_key_at(device, i)->text;
        if (word_position(SETTING_NAMES, name) >= 0) {
            values_set(scope->values, name, setting_read(name, node_value_at(device, i)));
        }
    }
    read_routes(scope, device);
    return scope;
}

/* A profile supports a setting if it uses that setting's placeholder. */
static const char *unsupported_setting(const Vector *vector, const Profile *profile,
                                       const Scope *scope)
{
    GHashTable *used = profile->placeholders;
    const YamlNode *device = node_get(vector->node, "device");
    for (guint i = 0; i < node_pair_count(device); i++) {
        const char *name = node_key_at(device, i)->text;
        const bool by_port = word_position("cost cost2", name) >= 0;
        if (word_position(SETTING_NAMES, name) >= 0 && !g_hash_table_contains(used, name) &&
            !(by_port && g_hash_table_contains(used, "port_cost")) &&
            values_get(profile->values, name, -1) != values_get(scope->values, name, 0)) {
            return name;
        }
    }
    FOR_EACH_VALUE (const NodeGroup, group, scope->groups) {
        if (!g_hash_table_contains(used, group->cost ? "costed_group" : "group")) {
            return group->cost ? "a node group with a cost" : "a node group";
        }
    }
    const bool has_routes = g_hash_table_contains(used, "manual_prefix");
    return scope->manual_routes->len > 0 && !has_routes ? "a manual route" : NULL;
}

static char *unmet_condition(const YamlNode *when, const Profile *profile, Scope *scope)
{
    node_check_keys(when, "version link option");
    const uint32_t missing =
        node_choices(node_get(when, "option"), OPTION_NAMES) & ~profile->options;
    const int link =
        node_choice(node_get(when, "link"), "ethernet ax25", profile_speaks_ax25(profile));
    const YamlNode *version = node_get(when, "version");
    g_autoptr(ValueSet) versions = version ? value_set_read(scope, FIELD_VERSION, version) : NULL;
    if (versions && !value_set_has(versions, profile_version(profile))) {
        return g_strdup_printf("it is for version %s", versions->text->str);
    }
    if (link != profile_speaks_ax25(profile)) {
        return g_strdup_printf("it needs %s", link ? "AX.25" : "Ethernet");
    }
    return missing == 0 ? NULL
                        : g_strdup_printf("the profile does not claim the option %s",
                                          word_at(OPTION_NAMES, g_bit_nth_lsf(missing, -1)));
}

static char *skip_reason(const Vector *vector, const Profile *profile, Scope *scope)
{
    char *reason = unmet_condition(node_get(vector->node, "when"), profile, scope);
    const char *setting = unsupported_setting(vector, profile, scope);
    if (reason) {
        return reason;
    }
    const char *skipped = node_text(node_get(profile->skipped, vector->id), NULL);
    if (skipped) {
        return g_strdup_printf("the profile skips it: %s", skipped);
    }
    if (!profile->mode_words[scope->mode]) {
        return g_strdup_printf("the profile has no %s mode", word_at(MODE_NAMES, (int)scope->mode));
    }
    if (scope->ports > profile->ports) {
        return g_strdup("it needs two ports");
    }
    if (scope->needs_six_bits && profile->prefix_bits == TEXT_PREFIX_BITS) {
        return g_strdup("it needs a prefix length that five bits cannot hold");
    }
    if (setting) {
        return g_strdup_printf("the profile cannot set %s", setting);
    }
    return scope->missing_name ? g_strdup_printf("the profile gives no '%s'", scope->missing_name)
                               : NULL;
}

static bool step_cites(const YamlNode *step, const Requirement *requirement)
{
    const YamlNode *cited = node_get(step, "requirement");
    for (guint i = 0; i < node_count(cited); i++) {
        if (strcmp(node_text(node_item(cited, i), ""), requirement->id) == 0) {
            return true;
        }
    }
    return node_count(cited) == 0;
}

uint32_t vector_cited_by(const Vector *vector, const YamlNode *step)
{
    uint32_t cited = 0;
    for (guint i = 0; i < vector->requirements->len; i++) {
        cited |= (uint32_t)step_cites(step, vector->requirements->pdata[i]) << i;
    }
    return cited;
}

uint32_t vector_tested_by(const Vector *vector, const YamlNode *step)
{
    const bool judges =
        node_get(step, "expect") || node_get(step, "expect_nothing") || node_get(step, "route");
    return judges ? vector_cited_by(vector, step) : 0;
}

const char *vector_ruling(const Vector *vector, const YamlNode *step)
{
    return node_text(node_get(step, "ruling"), node_text(node_get(vector->node, "ruling"), NULL));
}

char *vector_requirement_ids(const Vector *vector, uint32_t chosen, const char *separator)
{
    GString *ids = g_string_new(NULL);
    for (guint i = 0; i < vector->requirements->len; i++) {
        if (chosen >> i & 1) {
            add_phrase(ids, separator, "%s", ((Requirement *)vector->requirements->pdata[i])->id);
        }
    }
    return g_string_free(ids, false);
}

static void check_citations(const Vector *vector, const YamlNode *step)
{
    g_autofree char *ids = vector_requirement_ids(vector, UINT32_MAX, " ");
    const YamlNode *cited = node_get(step, "requirement");
    for (guint i = 0; i < node_count(cited); i++) {
        const YamlNode *id = node_item(cited, i);
        if (word_position(ids, node_text(id, "")) < 0) {
            node_fail_unknown(id, "requirement of this vector", node_text(id, ""), ids);
        }
    }
}

/* Returns the longest time that they take. */
static Time check_steps(const Vector *vector, const GPtrArray *nodes, const Profile *profile,
                        Scope *scope)
{
    Time longest = 0;
    FOR_EACH (const YamlNode, node, nodes) {
        g_autoptr(Step) step = step_read(scope, profile, node);
        check_citations(vector, node);
        const Time forwarding =
            step->kind == STEP_ROUTE ? 2 * values_timer(scope->values, "reaction") : 0;
        longest += step->within + step->duration + forwarding;
        FOR_EACH_VALUE (const CapturedField, capture, step->captures) {
            values_set(scope->values, capture->name, 1);
        }
    }
    return longest;
}

DryRun vector_dry_run(const Vector *vector, const Profile *profile)
{
    g_autoptr(Scope) scope = vector_scope(vector, profile, 0);
    Time longest = check_steps(vector, vector->given, profile, scope);
    longest += check_steps(vector, vector->steps, profile, scope);
    uint32_t tested = 0;
    FOR_EACH (const YamlNode, step, vector->steps) {
        tested |= step_is_twin(step) ? 0 : vector_tested_by(vector, step);
    }
    for (guint i = 0; i < vector->requirements->len; i++) {
        const Requirement *requirement = vector->requirements->pdata[i];
        if (!(tested >> i & 1)) {
            node_fail(vector->node, "no expect, expect_nothing or route step tests %s",
                      requirement->id);
        }
    }
    return (DryRun){skip_reason(vector, profile, scope), longest, scope->ports};
}
