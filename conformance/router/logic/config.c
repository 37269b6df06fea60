#include "conformance/router/logic/config.h"

#include "analyzer/base/auto_new.h"
#include "analyzer/base/table_limits.h"
#include "conformance/yaml/node.h"
#include "dissector/rspf/bulletin.h"

enum {
    NEWEST_FORMAT = 1,
    DEFAULT_COST = 10, /* 2.1 IV.6: 1200 bit/s */
    SUSPECT_MARGIN_DIVISOR = 9
};

/* 2.2 II.3.2: a little more than two hello intervals, which is 1900 s for 900 s. */
static Time suspect_time_for(Time hello)
{
    return 2 * hello + hello / SUSPECT_MARGIN_DIVISOR;
}

RefConfig *ref_config_new(void)
{
    const Time hello = 900 * SECOND;
    RefConfig *config = AUTO_NEW(RefConfig, 1);
    *config = (RefConfig){
        .version = 22,
        .checksum_form = RSPF_CHECKSUM_PSEUDO_HEADER,
        .last_flag = true,
        .text = g_strdup(""),
        .interfaces = g_array_new(false, true, sizeof(RefInterface)),
        .groups = g_array_new(false, true, sizeof(RefGroup)),
        .manual_routes = g_array_new(false, true, sizeof(RefManualRoute)),
        .horizons = {.link = 32, .group = 32, .local = 1, .portable = 32},
        .timers = {.hello = hello,
                   .update = 1800 * SECOND,
                   .suspect = suspect_time_for(hello),
                   .ping = 30 * SECOND,
                   .hold = 60 * SECOND,
                   .fragment = 30 * SECOND,
                   .end_node = 3600 * SECOND},
        .maxping = 3,
        .cost_factor = 1,
        .set_forwarding = true,
        .dialect = &dialect_spec,
    };
    return config;
}

void ref_config_free(RefConfig *config)
{
    g_free(config->text);
    g_array_unref(config->interfaces);
    g_array_unref(config->groups);
    g_array_unref(config->manual_routes);
    g_free(config);
}

/* An optional key with nothing after it counts as absent. */
static const YamlNode *optional(const YamlNode *map, const char *key)
{
    const YamlNode *node = node_get(map, key);
    return node && node->kind != NODE_EMPTY ? node : NULL;
}

static uint8_t read_octet(const YamlNode *map, const char *key, uint8_t high, uint8_t fallback)
{
    return (uint8_t)node_integer(optional(map, key), 1, high, fallback);
}

static uint32_t read_station_address(const YamlNode *node)
{
    const uint32_t address = node_address(node, 0);
    if (node && !ref_is_station_address(address)) {
        node_fail(node, "%s cannot be a station's address", address_text(address).text);
    }
    return address;
}

static void read_interface(const YamlNode *node, RefConfig *config)
{
    node_check_keys(node, "name cost broadcast mtu");
    RefInterface interface = {
        .cost = read_octet(node, "cost", RSPF_MAXIMUM_COST, DEFAULT_COST),
        .mtu = (uint16_t)node_integer(optional(node, "mtu"), REF_MINIMUM_MTU, UINT16_MAX, 0),
        .broadcast = node_address(optional(node, "broadcast"), 0),
    };
    const YamlNode *name = node_need(node, "name");
    const size_t length = g_strlcpy(interface.name, node_text(name, ""), sizeof interface.name);
    if (name && (length == 0 || length >= sizeof interface.name)) {
        node_fail(name, "an interface's name has 1 to %d characters", REF_NAME_SIZE - 1);
    }
    FOR_EACH_VALUE (const RefInterface, other, config->interfaces) {
        if (name && g_str_equal(other->name, interface.name)) {
            node_fail(name, "the interface %s is listed twice", interface.name);
        }
    }
    g_array_append_val(config->interfaces, interface);
}

static void read_group(const YamlNode *node, RefConfig *config)
{
    node_check_keys(node, "prefix cost");
    const uint8_t usual =
        config->interfaces->len > 0 ? ref_config_interface(config, 0)->cost : DEFAULT_COST;
    const RefGroup group = {node_prefix(node_need(node, "prefix"), (Prefix){0}),
                            read_octet(node, "cost", RSPF_MAXIMUM_COST, usual)};
    FOR_EACH_VALUE (const RefGroup, other, config->groups) {
        if (prefix_key(prefix_masked(other->prefix)) == prefix_key(prefix_masked(group.prefix))) {
            node_fail(node, "the group %s is listed twice", prefix_text(group.prefix).text);
        }
    }
    g_array_append_val(config->groups, group);
}

static void read_manual_route(const YamlNode *node, RefConfig *config)
{
    node_check_keys(node, "prefix via");
    RefManualRoute route = {prefix_masked(node_prefix(node_need(node, "prefix"), (Prefix){0})), 0};
    route.via = read_station_address(node_need(node, "via"));
    FOR_EACH_VALUE (const RefManualRoute, other, config->manual_routes) {
        if (prefix_key(other->prefix) == prefix_key(route.prefix)) {
            node_fail(node, "the route to %s is listed twice", prefix_text(route.prefix).text);
        }
    }
    g_array_append_val(config->manual_routes, route);
}

static void read_list(const YamlNode *list, guint limit,
                      void (*read)(const YamlNode *, RefConfig *), RefConfig *config)
{
    if (node_count(list) > limit) {
        node_fail(list, "%u entries, where the limit is %u", node_count(list), limit);
        return;
    }
    for (guint i = 0; i < node_count(list); i++) {
        read(node_item(list, i), config);
    }
}

static void read_horizons(const YamlNode *node, RefHorizons *horizons)
{
    node_check_keys(node, "link group local portable");
    horizons->link = read_octet(node, "link", UINT8_MAX, horizons->link);
    horizons->group = read_octet(node, "group", UINT8_MAX, horizons->group);
    horizons->local = read_octet(node, "local", UINT8_MAX, horizons->local);
    horizons->portable = read_octet(node, "portable", UINT8_MAX, horizons->portable);
}

static void read_timers(const YamlNode *node, RefTimers *timers)
{
    node_check_keys(node, "hello update suspect ping hold fragment end_node");
    timers->hello = node_seconds(optional(node, "hello"), timers->hello);
    timers->update = node_seconds(optional(node, "update"), timers->update);
    timers->suspect = node_seconds(optional(node, "suspect"), suspect_time_for(timers->hello));
    timers->ping = node_seconds(optional(node, "ping"), timers->ping);
    timers->hold = node_seconds(optional(node, "hold"), timers->hold);
    timers->fragment = node_seconds(optional(node, "fragment"), timers->fragment);
    timers->end_node = node_seconds(optional(node, "end_node"), timers->end_node);
}

/* The dialect only sets defaults for the keys that are read after it. */
static void read_dialect(const YamlNode *node, RefConfig *config)
{
    const Dialect *dialect = node_choice(node, "spec nos", 0) == 1 ? &dialect_nos : &dialect_spec;
    config->dialect = dialect;
    config->version = dialect->only_version != 0 ? dialect->only_version : config->version;
    config->last_flag = !dialect->chokes_on_last_flag;
}

static void read_identity(const YamlNode *root, RefConfig *config)
{
    config->version = (uint8_t)node_integer(optional(root, "version"), 21, 22, config->version);
    if (node_choice(optional(root, "checksum"), "pseudo-header plain", 0) == 1) {
        config->checksum_form = RSPF_CHECKSUM_PLAIN;
    }
    config->last_flag = node_flag(optional(root, "last_flag"), config->last_flag);
    config->address = read_station_address(optional(root, "address"));
    config->address_per_interface = config->dialect->address_per_interface && config->address == 0;
    const YamlNode *text = optional(root, "text");
    g_free(config->text);
    config->text = g_strdup(node_text(text, ""));
    if (strlen(config->text) > LIMIT_HELLO_TEXT) {
        node_fail(text, "the text is longer than %d octets", LIMIT_HELLO_TEXT);
    }
}

static void read_root(const YamlNode *root, RefConfig *config)
{
    node_check_format(root, NEWEST_FORMAT);
    node_check_keys(root,
                    "format dialect version checksum last_flag address text interfaces groups "
                    "manual_routes horizons timers maxping maximum_cost quality "
                    "set_forwarding");
    read_dialect(optional(root, "dialect"), config);
    read_identity(root, config);
    const YamlNode *interfaces = node_need(root, "interfaces");
    if (interfaces && node_count(interfaces) == 0) {
        node_fail(interfaces, "the router needs at least one interface");
    }
    read_list(interfaces, REF_LIMIT_INTERFACES, read_interface, config);
    read_list(optional(root, "groups"), REF_LIMIT_GROUPS, read_group, config);
    read_list(optional(root, "manual_routes"), REF_LIMIT_GROUPS, read_manual_route, config);
    read_horizons(optional(root, "horizons"), &config->horizons);
    read_timers(optional(root, "timers"), &config->timers);
    config->maxping = read_octet(root, "maxping", UINT8_MAX, config->maxping);
    config->maximum_cost = (uint32_t)node_integer(optional(root, "maximum_cost"), 0, INT32_MAX, 0);
    const YamlNode *quality = optional(root, "quality");
    node_check_keys(quality, "threshold cost_factor");
    config->quality_threshold = node_number(optional(quality, "threshold"), 0, 100, 0);
    config->cost_factor = node_number(optional(quality, "cost_factor"), 1, RSPF_MAXIMUM_COST, 1);
    config->set_forwarding = node_flag(optional(root, "set_forwarding"), config->set_forwarding);
}

static RefConfig *config_from(const Document *document, GError **error)
{
    g_autoptr(RefConfig) config = ref_config_new();
    read_root(document->root, config);
    return document_check(document, error) ? g_steal_pointer(&config) : NULL;
}

RefConfig *ref_config_load(const char *path, GError **error)
{
    g_autoptr(Document) document = document_load(path, error);
    return document ? config_from(document, error) : NULL;
}

RefConfig *ref_config_parse(const char *name, const char *text, GError **error)
{
    g_autoptr(Document) document = document_parse(name, text, error);
    return document ? config_from(document, error) : NULL;
}
