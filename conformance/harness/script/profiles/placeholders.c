#include "conformance/harness/script/profiles/placeholders.h"

#define SINGLE_NAMES                                                                               \
    TIMER_NAMES " " SETTING_NAMES " version checksum mode address callsign folder "                \
                "profile_folder pid"
#define PORT_NAMES                                                                                 \
    "port interface device device_name port_address port_bits port_network port_cost broadcast "   \
    "local_port remote_port"

typedef enum {
    EACH_PORT,
    EACH_GROUP,
    EACH_COSTED_GROUP,
    EACH_MANUAL_ROUTE,
    ONCE, /* has one member, without values */
    SERIES_COUNT
} Series;

static const char *const series_names[] = {PORT_NAMES, "group", "costed_group group_cost",
                                           "manual_prefix manual_via"};

struct Placeholders {
    GHashTable *single;
    GPtrArray *series[SERIES_COUNT]; /* a table of values for each member */
    GHashTable *used;
    GRegex *syntax;
};

static void put(GHashTable *table, const char *name, const char *value)
{
    g_hash_table_insert(table, g_strdup(name), g_strdup(value));
}

static void put_number(GHashTable *table, const char *name, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    put(table, name, g_ascii_formatd(text, sizeof text, "%.10g", value));
}

static void put_value(void *name, void *value, void *table)
{
    put_number(table, name, *(const double *)value);
}

static GHashTable *add_member(Placeholders *placeholders, Series series)
{
    GHashTable *member = values_new();
    g_ptr_array_add(placeholders->series[series], member);
    return member;
}

static void add_port(Placeholders *placeholders, const Profile *profile, const Scope *scope,
                     uint8_t port)
{
    GHashTable *member = add_member(placeholders, EACH_PORT);
    const Prefix address = scope->plan.ports[port];
    put_number(member, "port", port + 1);
    put(member, "port_address", address_text(address.address).text);
    put(member, "broadcast", address_text(scope->plan.broadcasts[port]).text);
    put_number(member, "port_bits", address.bits);
    put(member, "port_network", prefix_text(prefix_masked(address)).text);
    put_number(member, "port_cost", values_get(scope->values, port == 0 ? "cost" : "cost2", 0));
    if (profile->attachment.local.port != 0) {
        put_number(member, "local_port", profile->attachment.local.port + port);
    }
    if (profile->attachment.remote.port != 0) {
        put_number(member, "remote_port", profile->attachment.remote.port + port);
    }
}

static void add_routes(Placeholders *placeholders, const Scope *scope)
{
    FOR_EACH_VALUE (const NodeGroup, group, scope->groups) {
        GHashTable *member = add_member(placeholders, group->cost ? EACH_COSTED_GROUP : EACH_GROUP);
        put(member, group->cost ? "costed_group" : "group", prefix_text(group->prefix).text);
        put_number(member, "group_cost", group->cost);
    }
    FOR_EACH_VALUE (const ManualRoute, route, scope->manual_routes) {
        GHashTable *member = add_member(placeholders, EACH_MANUAL_ROUTE);
        put(member, "manual_prefix", prefix_text(route->prefix).text);
        put(member, "manual_via", address_text(route->via).text);
    }
}

Placeholders *placeholders_new(const Profile *profile, const Scope *scope, const char *folder)
{
    Placeholders *placeholders = g_new0(Placeholders, 1);
    GHashTable *single = placeholders->single = values_new();
    placeholders->used = g_hash_table_ref(profile->placeholders);
    placeholders->syntax = g_regex_new("\\$(?|(\\$)|\\{(\\w*)\\}|(\\w*))", 0, 0, NULL);
    for (Series series = 0; series < SERIES_COUNT; series++) {
        placeholders->series[series] =
            g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    }
    g_hash_table_foreach(scope->values, put_value, single);
    put(single, "$", "$");
    put(single, "checksum", rspf_checksum_name(profile->checksum));
    put(single, "mode", profile->mode_words[scope->mode] ? profile->mode_words[scope->mode] : "");
    put(single, "address", address_text(scope->plan.ports[0].address).text);
    put(single, "callsign", callsign_text(scope->plan.device_callsign).text);
    put(single, "folder", folder);
    put(single, "profile_folder", profile->folder);
    for (uint8_t port = 0; port < scope->ports; port++) {
        add_port(placeholders, profile, scope, port);
    }
    add_routes(placeholders, scope);
    (void)add_member(placeholders, ONCE);
    return placeholders;
}

void placeholders_free(Placeholders *placeholders)
{
    for (Series series = 0; series < SERIES_COUNT; series++) {
        g_ptr_array_unref(placeholders->series[series]);
    }
    g_hash_table_unref(placeholders->single);
    g_hash_table_unref(placeholders->used);
    g_regex_unref(placeholders->syntax);
    g_free(placeholders);
}

void placeholders_set(Placeholders *placeholders, const char *name, const char *value)
{
    put(placeholders->single, name, value);
}

void placeholders_set_for_port(Placeholders *placeholders, uint8_t port, const char *name,
                               const char *value)
{
    put(placeholders->series[EACH_PORT]->pdata[port], name, value);
}

typedef struct {
    Placeholders *placeholders;
    const YamlNode *node;
    GHashTable *member;
} Substitution;

static void fail_to_fill(const YamlNode *node, const char *name)
{
    g_autofree char *all = g_strjoin(" ", SINGLE_NAMES, series_names[0], series_names[1],
                                     series_names[2], series_names[3], NULL);
    if (!*name) {
        node_fail(node, "a '$' has no name after it; write '$$' for the sign itself");
    } else if (word_position(all, name) < 0) {
        node_fail_unknown(node, "placeholder", name, all);
    } else {
        node_fail(node,
                  "$%s has no value here: the profile or its attachment gives none, or the "
                  "line mixes ports, groups and routes",
                  name);
    }
}

static gboolean substitute(const GMatchInfo *match, GString *result, void *context)
{
    const Substitution *substitution = context;
    g_autofree char *name = g_match_info_fetch(match, 1);
    const char *value = g_hash_table_lookup(substitution->placeholders->single, name);
    if (!value) {
        value = g_hash_table_lookup(substitution->member, name);
    }
    if (!value) {
        fail_to_fill(substitution->node, name);
    }
    g_string_append(result, value ? value : "");
    g_hash_table_add(substitution->placeholders->used, g_steal_pointer(&name));
    return false;
}

static char *fill(Placeholders *placeholders, const YamlNode *node, const char *text,
                  GHashTable *member)
{
    Substitution substitution = {placeholders, node, member};
    return g_regex_replace_eval(placeholders->syntax, text, -1, 0, 0, substitute, &substitution,
                                NULL);
}

static Series series_of(const Placeholders *placeholders, const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(placeholders->syntax, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        for (Series series = 0; series < ONCE; series++) {
            if (word_position(series_names[series], name) >= 0) {
                return series;
            }
        }
    }
    return ONCE;
}

static void fill_each(Placeholders *placeholders, const YamlNode *node, const char *text,
                      GPtrArray *results)
{
    const Series series = series_of(placeholders, text);
    FOR_EACH (GHashTable, member, placeholders->series[series]) {
        g_ptr_array_add(results, fill(placeholders, node, text, member));
    }
}

static GStrv finish_strings(GPtrArray *strings)
{
    g_ptr_array_add(strings, NULL);
    return (GStrv)g_ptr_array_free(strings, false);
}

char *placeholders_fill_file(Placeholders *placeholders, const YamlNode *node)
{
    g_auto(GStrv) lines = g_strsplit(node_text(node, ""), "\n", -1);
    GPtrArray *results = g_ptr_array_new();
    YamlNode place = *node;
    for (char **line = lines; *line; line++) {
        place.line += node->is_block;
        fill_each(placeholders, &place, *line, results);
    }
    g_auto(GStrv) filled = finish_strings(results);
    return g_strjoinv("\n", filled);
}

char *placeholders_fill_for_port(Placeholders *placeholders, const YamlNode *node, uint8_t port)
{
    return fill(placeholders, node, node_text(node, ""),
                placeholders->series[EACH_PORT]->pdata[port]);
}

static GStrv split_command(const YamlNode *node)
{
    GStrv words = NULL;
    if (node->kind == NODE_LIST && node_count(node) > 0) {
        GPtrArray *items = g_ptr_array_new();
        for (guint i = 0; i < node_count(node); i++) {
            g_ptr_array_add(items, g_strdup(node_text(node_item(node, i), "")));
        }
        words = finish_strings(items);
    } else if (!g_shell_parse_argv(node_text(node, ""), NULL, &words, NULL)) {
        node_fail(node, "the command is empty, or a quotation mark is not closed");
        words = finish_strings(g_ptr_array_new());
    }
    return words;
}

GStrv placeholders_fill_command(Placeholders *placeholders, const YamlNode *node)
{
    g_auto(GStrv) words = split_command(node);
    GPtrArray *results = g_ptr_array_new();
    for (char **word = words; *word; word++) {
        if (node->kind == NODE_TEXT && word_position("| || & && ; < > >> 2>&1", *word) >= 0) {
            node_fail(node,
                      "no shell runs a command, so '%s' would be an argument; use "
                      "[sh, -c, SCRIPT], or a script of your own",
                      *word);
        }
        fill_each(placeholders, node, *word, results);
    }
    return finish_strings(results);
}

static void add_repeated_command(Placeholders *placeholders, const YamlNode *node,
                                 GPtrArray *commands)
{
    g_auto(GStrv) words = split_command(node);
    g_autofree char *joined = g_strjoinv(" ", words);
    const Series series = series_of(placeholders, joined);
    if (series == ONCE) {
        g_ptr_array_add(commands, placeholders_fill_command(placeholders, node));
        return;
    }
    FOR_EACH (GHashTable, member, placeholders->series[series]) {
        GPtrArray *results = g_ptr_array_new();
        for (char **word = words; *word; word++) {
            g_ptr_array_add(results, fill(placeholders, node, *word, member));
        }
        g_ptr_array_add(commands, finish_strings(results));
    }
}

GPtrArray *placeholders_fill_commands(Placeholders *placeholders, const YamlNode *list)
{
    GPtrArray *commands = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (guint i = 0; i < node_count(list); i++) {
        add_repeated_command(placeholders, node_item(list, i), commands);
    }
    return commands;
}

static void check_files(Placeholders *placeholders, const YamlNode *files)
{
    for (guint i = 0; i < node_pair_count(files); i++) {
        const YamlNode *name = node_key_at(files, i);
        g_autofree char *bounded = g_strconcat("/", name->text, "/", NULL);
        if (g_str_has_prefix(bounded, "//") || strstr(bounded, "/../")) {
            node_fail(name, "a file must lie inside the device's folder");
        }
        g_free(placeholders_fill_file(placeholders, node_value_at(files, i)));
    }
}

void placeholders_check(Profile *profile)
{
    g_autoptr(Scope) scope = scope_new(&profile->plan, profile->values);
    const NodeGroup groups[] = {{.cost = 0}, {.cost = 1}};
    g_array_append_vals(scope->groups, groups, COUNT_OF(groups));
    g_array_append_vals(scope->manual_routes, &(ManualRoute){.via = 0}, 1);
    g_autoptr(Placeholders) placeholders = placeholders_new(profile, scope, "");
    const AttachmentKind kind = profile->attachment.kind;
    if (kind == ATTACH_SERIAL && profile->attachment.device) {
        g_free(placeholders_fill_for_port(placeholders, profile->attachment.device, 0));
    }
    if (kind == ATTACH_TAP) {
        placeholders_set_for_port(placeholders, 0, "interface", "");
    } else if (kind == ATTACH_PTY || kind == ATTACH_SERIAL) {
        placeholders_set_for_port(placeholders, 0, "device", "");
        placeholders_set_for_port(placeholders, 0, "device_name", "");
    }
    check_files(placeholders, profile->files);
    g_ptr_array_unref(placeholders_fill_commands(placeholders, profile->setup));
    const YamlNode *const commands[] = {profile->start, profile->reset, profile->stop};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (commands[i] && commands[i] == profile->stop) {
            placeholders_set(placeholders, "pid", "");
        }
        g_strfreev(commands[i] ? placeholders_fill_command(placeholders, commands[i]) : NULL);
    }
}
