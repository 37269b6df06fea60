#include "analyzer/cli/command.h"

#include "analyzer/nearest.h"
#include "analyzer/network/router.h"

enum {
    NAMES_OFFERED = 5
};

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GString) line = g_string_new("rspfscope: ");
    text_append_escaped(line, bytes_of_string(message));
    (void)fflush(stdout);
    output_write(&(Output){stderr, false}, g_string_append_c(line, '\n'));
}

static bool names_a_router(const Network *network, const RouterName *name)
{
    FOR_EACH (const Router, router, network->routers) {
        if (router_has_name(router, name)) {
            return true;
        }
    }
    return false;
}

static void warn_of_idle_dialect_choices(const Network *network)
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

Analysis *invocation_read(const Invocation *invocation, AnalysisOptions options)
{
    options.dialect_choices = invocation->options->dialect_choices;
    g_autoptr(Analysis) analysis = analysis_new(options);
    g_autoptr(GError) error = NULL;
    if (!analysis_read(analysis, invocation->captures, invocation->options->at, &error)) {
        complain("%s", error->message);
        return NULL;
    }
    FOR_EACH (const char, warning, analysis->warnings) {
        complain("warning: %s", warning);
    }
    if (!options.skip_model) {
        warn_of_idle_dialect_choices(analysis->network);
    }
    return g_steal_pointer(&analysis);
}

void complain_of_unknown_router(const Network *network, const char *name)
{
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

bool options_want_router(const Options *options, const Router *router)
{
    FOR_EACH_VALUE (const RouterName, name, options->router_names) {
        if (router_has_name(router, name)) {
            return true;
        }
    }
    return options->router_names->len == 0;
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
