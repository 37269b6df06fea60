#include "analyzer/options/names.h"

#include "analyzer/base/nearest.h"
#include "analyzer/base/program.h"
#include "analyzer/stations/ports.h"
#include "analyzer/stations/router.h"

enum {
    NAMES_OFFERED = 5
};

static bool names_a_router(const Network *network, const RouterName *name)
{
    FOR_EACH (const Router, router, network->routers) {
        if (router_has_name(router, name)) {
            return true;
        }
    }
    return false;
}

void warn_of_idle_dialect_choices(const Network *network)
{
    FOR_EACH_VALUE (const DialectChoice, choice, network->dialect_choices) {
        const RouterName *name = &choice->name;
        if (!choice->for_all && !names_a_router(network, name)) {
            complain("warning: --dialect names %s, which is not a router in this capture",
                     callsign_is_set(name->callsign) ? callsign_text(name->callsign).text
                                                     : address_text(name->address).text);
        }
    }
}

uint32_t end_node_named(const Network *network, const char *text)
{
    RouterName name;
    if (!name_from_text(text, &name) || names_a_router(network, &name)) {
        return 0;
    }
    g_autoptr(GPtrArray) stations = stations_sorted(network);
    FOR_EACH (const Station, station, stations) {
        if (station->address != 0 && name_matches(&name, station->address, station->callsign)) {
            return station->address;
        }
    }
    return 0;
}

void complain_of_unknown_router(const Network *network, const char *name)
{
    if (end_node_named(network, name) != 0) {
        complain("%s is a station, but no %s router", name, network->protocols[0]->name);
        return;
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    uint32_t address;
    const bool is_address = address_from_text(name, &address);
    FOR_EACH (const Router, router, network->routers) {
        const bool by_callsign = !is_address && callsign_is_set(router->callsign);
        g_ptr_array_add(names, g_strdup(by_callsign ? callsign_text(router->callsign).text
                                                    : address_text(router->address).text));
    }
    if (names->len == 0) {
        complain("no router is called %s: the capture shows no routers", name);
        return;
    }
    g_autofree char *nearest = nearest_names(name, names, NAMES_OFFERED);
    complain("no router is called %s; the nearest are %s", name, nearest);
}

bool check_router_names(const Options *options, const Network *network)
{
    for (guint i = 0; i < options->router_names->len; i++) {
        if (!names_a_router(network, &g_array_index(options->router_names, RouterName, i))) {
            complain_of_unknown_router(network, options->routers[i]);
            return false;
        }
    }
    return true;
}

const Router *router_named(const Network *network, const char *text)
{
    RouterName name;
    const Router *found = NULL;
    const bool is_name = name_from_text(text, &name);
    FOR_EACH (const Router, router, network->routers) {
        if (is_name && router_has_name(router, &name) && found) {
            complain("%s fits both %s and %s; give a name that only one of them has", text,
                     name_text(found->address, found->callsign).text,
                     name_text(router->address, router->callsign).text);
            return NULL;
        }
        found = is_name && router_has_name(router, &name) ? router : found;
    }
    if (!found) {
        complain_of_unknown_router(network, text);
    }
    return found;
}
