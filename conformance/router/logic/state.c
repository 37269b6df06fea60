#include "conformance/router/logic/state.h"

void ref_log(const RefRouter *router, const char *format, ...)
{
    if (router->callbacks.log) {
        g_autofree char *message = FORMATTED(format);
        router->callbacks.log(router->callbacks.context, message);
    }
}

void ref_log_limit(RefRouter *router, const char *text)
{
    if (!g_slist_find(router->limits_logged, text)) {
        router->limits_logged = g_slist_prepend(router->limits_logged, without_const(text));
        ref_log(router, "limit: %s", text);
    }
}

bool ref_is_own_address(const RefRouter *router, uint32_t address)
{
    FOR_EACH_VALUE (const uint32_t, own, router->own_addresses) {
        if (*own == address) {
            return true;
        }
    }
    return false;
}

/* 2.1 IV.6 gives a router one address. But NOS takes no neighbour whose address it has no route to,
 * and so needs the one on the shared subnet (specs/dialects.md, "Talking to NOS"). */
uint32_t ref_origin_address(const RefRouter *router, guint interface)
{
    const RefConfig *config = router->config;
    return config->address_per_interface ? ref_config_interface(config, interface)->subnet.address
                                         : config->address;
}

bool ref_is_own_origin(const RefRouter *router, uint32_t origin)
{
    return router->config->address_per_interface ? ref_is_own_address(router, origin)
                                                 : origin == router->config->address;
}

GPtrArray *ref_bulletins_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)bulletin_unref);
}
