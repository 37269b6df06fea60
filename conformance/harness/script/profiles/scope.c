#include "conformance/harness/script/profiles/scope.h"

#include <math.h>

#include "analyzer/base/table_limits.h"
#include "dissector/rspf/bulletin.h"

enum {
    LONGEST_WAIT_SECONDS = 7 * 24 * 3600
};

static const double largest_value = 1e12;

GHashTable *values_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

void values_set(GHashTable *values, const char *name, double value)
{
    g_hash_table_insert(values, g_strdup(name), g_memdup2(&value, sizeof value));
}

double values_get(GHashTable *values, const char *name, double fallback)
{
    const double *value = g_hash_table_lookup(values, name);
    return value ? *value : fallback;
}

static void copy_value(void *name, void *value, void *to)
{
    values_set(to, name, *(const double *)value);
}

GHashTable *values_copy(GHashTable *values)
{
    GHashTable *copy = values_new();
    g_hash_table_foreach(values, copy_value, copy);
    return copy;
}

Scope *scope_new(const AddressPlan *plan, GHashTable *values)
{
    Scope *scope = g_new(Scope, 1);
    *scope = (Scope){.plan = *plan,
                     .values = values_copy(values),
                     .groups = g_array_new(false, false, sizeof(NodeGroup)),
                     .manual_routes = g_array_new(false, false, sizeof(ManualRoute)),
                     .ports = 1};
    return scope;
}

void scope_free(Scope *scope)
{
    g_hash_table_unref(scope->values);
    g_array_unref(scope->groups);
    g_array_unref(scope->manual_routes);
    g_free(scope->missing_name);
    g_free(scope);
}

Time values_timer(GHashTable *values, const char *name)
{
    return (Time)(values_get(values, name, 1) * (double)SECOND);
}

static double value_named(Scope *scope, const YamlNode *node, const char *name)
{
    if (g_hash_table_contains(scope->values, name)) {
        return values_get(scope->values, name, 0);
    }
    if (word_position(TIMER_NAMES " " SETTING_NAMES, name) >= 0) {
        scope->missing_name = scope->missing_name ? scope->missing_name : g_strdup(name);
        return 1;
    }
    g_autoptr(GString) known = g_string_new(TIMER_NAMES " " SETTING_NAMES);
    g_autoptr(GList) captured = g_hash_table_get_keys(scope->values);
    for (const GList *each = captured; each; each = each->next) {
        g_string_append_printf(known, " %s", (const char *)each->data);
    }
    node_fail_unknown(node, "name", name, known->str);
    return 1;
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t\n");
}

static double read_operand(Scope *scope, const YamlNode *node, const char **at)
{
    const char *start = skip_spaces(*at);
    if (g_ascii_isdigit(*start)) {
        char *end;
        const double number = g_ascii_strtod(start, &end);
        *at = skip_spaces(end);
        return number;
    }
    g_autofree char *name =
        g_strndup(start, strspn(start, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"));
    *at = skip_spaces(start + strlen(name));
    if (!*name) {
        node_fail(node, "expected a number or a name in '%s'", node->text);
        return 1;
    }
    return value_named(scope, node, name);
}

static double read_product(Scope *scope, const YamlNode *node, const char **at)
{
    double product = read_operand(scope, node, at);
    while (**at == '*' || **at == '/') {
        const bool divide = *(*at)++ == '/';
        const double operand = read_operand(scope, node, at);
        product = !divide ? product * operand : operand != 0 ? product / operand : (double)NAN;
    }
    return product;
}

double scope_evaluate(Scope *scope, const YamlNode *node, const char *text)
{
    const char *at = skip_spaces(text);
    double sum = *at == '-' ? 0 : read_product(scope, node, &at);
    while (*at == '+' || *at == '-') {
        const double sign = *at++ == '-' ? -1 : 1;
        sum += sign * read_product(scope, node, &at);
    }
    if (*at) {
        node_fail(node, "expected + - * or / before '%s'", at);
    } else if (!(fabs(sum) <= largest_value)) {
        node_fail(node, "'%s' is too large, or divides by 0", text);
        return 1;
    }
    return *at ? 1 : sum;
}

uint32_t scope_field(Scope *scope, const YamlNode *node, uint32_t highest, uint32_t fallback)
{
    const char *text = node_text(node, NULL);
    if (!text || g_str_has_prefix(text, "0x") || !text[strspn(text, "-.0123456789")]) {
        return (uint32_t)node_integer(node, 0, highest, fallback);
    }
    const int64_t modulus = (int64_t)highest + 1;
    const int64_t value = llround(scope_evaluate(scope, node, text));
    if ((value < 0 || value > highest) && highest != UINT16_MAX && !scope->missing_name) {
        node_fail(node, "'%s' comes to %" G_GINT64_FORMAT ", outside 0 to %u", text, value,
                  highest);
    }
    return (uint32_t)((value % modulus + modulus) % modulus);
}

Time scope_duration(Scope *scope, const YamlNode *node, Time fallback)
{
    const char *text = node_text(node, NULL);
    if (!text) {
        return fallback;
    }
    const double seconds = scope_evaluate(scope, node, text);
    if (seconds > LONGEST_WAIT_SECONDS) {
        node_fail(node, "'%s' comes to more than a week", text);
        return fallback;
    }
    return (Time)(MAX(seconds, 0) * (double)SECOND);
}

static void note_port(Scope *scope, const char *name)
{
    if (word_position(STATION_NAMES, name) >= STATIONS_ON_FIRST_PORT ||
        word_position("dut.2 all.2", name) >= 0) {
        scope->ports = PORT_LIMIT;
    }
}

uint8_t scope_station(Scope *scope, const YamlNode *node, uint8_t fallback)
{
    const char *name = node_text(node, NULL);
    const int station = name ? word_position(STATION_NAMES, name) : fallback;
    if (station < 0) {
        node_fail(node, "unknown station '%s'; they are A to H, and K and L on port 2", name);
        return fallback;
    }
    note_port(scope, name ? name : "");
    return (uint8_t)station;
}

uint32_t scope_resolve(Scope *scope, const YamlNode *node, const char *name)
{
    uint32_t address = 0;
    if (!plan_resolve(&scope->plan, name, &address)) {
        node_fail(node,
                  "unknown address '%s'; use dut, dut.2, all, a station (A to H, K, L), a remote "
                  "router (W to Z), or net.0 to net.255",
                  name);
    }
    note_port(scope, name);
    return address;
}

uint32_t scope_address(Scope *scope, const YamlNode *node, uint32_t fallback)
{
    const char *name = node_text(node, NULL);
    return name ? scope_resolve(scope, node, name) : fallback;
}

Prefix scope_prefix(Scope *scope, const YamlNode *node)
{
    g_auto(GStrv) parts = g_strsplit(node_text(node, "dut"), "/", 2);
    guint64 bits = IPV4_HOST_BITS;
    /* Lengths over 32 are wrong, but a vector may send one on purpose. */
    if (parts[0] && parts[1] &&
        !g_ascii_string_to_unsigned(parts[1], 10, 0, RSPF_BITS_MASK, &bits, NULL)) {
        node_fail(node, "'%s' is not a prefix length", parts[1]);
    }
    scope->needs_six_bits |= bits == 0 || bits > IPV4_HOST_BITS;
    return (Prefix){scope_resolve(scope, node, parts[0] ? parts[0] : ""), (uint8_t)bits};
}

static void append_run(Scope *scope, const YamlNode *node, const char *dash, GArray *prefixes)
{
    g_autofree char *first_name = g_strndup(node->text, (gsize)(dash - node->text));
    g_autofree char *last_name = g_strconcat("net.", dash + 1, NULL);
    const uint32_t first = scope_resolve(scope, node, first_name);
    const uint32_t last = scope_resolve(scope, node, last_name);
    if (last < first) {
        node_fail(node, "the run '%s' goes backwards", node->text);
    }
    for (uint64_t address = first; address <= last && !node->document->error; address++) {
        const Prefix host = prefix_of_host((uint32_t)address);
        g_array_append_val(prefixes, host);
    }
}

void scope_append_prefixes(Scope *scope, const YamlNode *list, GArray *prefixes)
{
    for (guint i = 0; i < node_count(list); i++) {
        const YamlNode *node = node_item(list, i);
        const char *text = node_text(node, "");
        const char *dash = g_str_has_prefix(text, "net.") ? strchr(text, '-') : NULL;
        if (prefixes->len > LIMIT_ADJACENCIES) {
            node_fail(list, "this lists more than %d prefixes", LIMIT_ADJACENCIES);
        } else if (dash) {
            append_run(scope, node, dash, prefixes);
        } else {
            const Prefix prefix = scope_prefix(scope, node);
            g_array_append_val(prefixes, prefix);
        }
    }
}
