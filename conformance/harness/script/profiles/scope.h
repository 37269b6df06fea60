/* What the names in a vector stand for during one run: addresses, the device's timers and
 * settings, and captured values. Steps are read against a scope twice: in a dry run, which finds
 * their mistakes and what they need of the profile, and again as each is run. */
#pragma once

#include "conformance/harness/script/profiles/address_plan.h"
#include "conformance/yaml/node.h"

#define TIMER_NAMES "hello update suspect ping hold reaction startup fragment end_node arp connect"
#define SETTING_NAMES                                                                              \
    "cost cost2 maxping mtu horizon_link horizon_group horizon_local horizon_portable "            \
    "maximum_cost quality_threshold cost_factor"
#define MODE_NAMES "datagram connected"

typedef enum {
    MODE_DATAGRAM,
    MODE_CONNECTED,
    MODE_COUNT
} Mode;

typedef struct {
    Prefix prefix;
    uint8_t cost; /* 0: the interface's */
} NodeGroup;

typedef struct {
    Prefix prefix;
    uint32_t via;
} ManualRoute;

typedef struct {
    AddressPlan plan;
    GHashTable *values; /* name to double */
    Mode mode;
    GArray *groups;
    GArray *manual_routes;

    /* What the steps that were read need. */
    uint8_t ports;
    bool needs_six_bits; /* for a prefix length that five cannot tell from another */
    char *missing_name;  /* a timer or setting that is used, and that the profile does not give */
} Scope;

/* The values are copied. */
Scope *scope_new(const AddressPlan *plan, GHashTable *values);
void scope_free(Scope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scope, scope_free)

GHashTable *values_new(void);
GHashTable *values_copy(GHashTable *values);
void values_set(GHashTable *values, const char *name, double value);
double values_get(GHashTable *values, const char *name, double fallback);

/* A timer that every profile has, on the device's clock. */
Time values_timer(GHashTable *values, const char *name);

/* Arithmetic: numbers and names joined by + - * and /. `node` is blamed for a mistake. */
double scope_evaluate(Scope *scope, const YamlNode *node, const char *text);

/* A field from 0 to `highest`. A calculated counter of 16 bits wraps round. */
uint32_t scope_field(Scope *scope, const YamlNode *node, uint32_t highest, uint32_t fallback);

Time scope_duration(Scope *scope, const YamlNode *node, Time fallback);
uint8_t scope_station(Scope *scope, const YamlNode *node, uint8_t fallback);
uint32_t scope_resolve(Scope *scope, const YamlNode *node, const char *name);
uint32_t scope_address(Scope *scope, const YamlNode *node, uint32_t fallback);

/* NAME, NAME/BITS, or a run of hosts such as net.1-40. Appends a Prefix for each. */
void scope_append_prefixes(Scope *scope, const YamlNode *list, GArray *prefixes);
Prefix scope_prefix(Scope *scope, const YamlNode *node);
