#include "conformance/router/logic/state.h"

void ref_log(const RefRouter *router, const char *format, ...)
{
    if (router->callbacks.log) {
        va_list arguments;
        va_start(arguments, format);
        g_autofree char *message = g_strdup_vprintf(format, arguments);
        va_end(arguments);
        router->callbacks.log(router->callbacks.context, message);
    }
}

void ref_log_limit(RefRouter *router, RefNotice notice)
{
    static const char *const texts[] = {
        [REF_NOTICE_NEIGHBOURS] = "too many neighbours; further ones are ignored",
        [REF_NOTICE_END_NODES] = "too many end nodes; further ones are ignored",
        [REF_NOTICE_ORIGINS] = "too many routers in the database; further ones are ignored",
        [REF_NOTICE_ADJACENCIES] = "too many adjacencies in one bulletin; it is ignored",
        [REF_NOTICE_REASSEMBLIES] = "too many incomplete envelopes; the oldest are given up",
        [REF_NOTICE_FRAGMENTS] = "a bulletin needs more than 255 fragments; it is not sent",
        [REF_NOTICE_RESTARTS] = "newer bulletins keep coming under our address; is it used twice?",
    };
    if (!(router->limits_logged >> notice & 1)) {
        router->limits_logged |= UINT32_C(1) << notice;
        ref_log(router, "limit: %s", texts[notice]);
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

static void release(void *bulletin)
{
    bulletin_unref(bulletin);
}

GPtrArray *ref_bulletins_new(void)
{
    return g_ptr_array_new_with_free_func(release);
}
