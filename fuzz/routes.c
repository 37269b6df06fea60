/* A pasted route table, in any encoding. It is read, or refused with a reason. */
#include "analyzer/base/text_file.h"
#include "analyzer/view/compare/pasted_routes.h"
#include "fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = text_decode("table", (Bytes){data, size}, STRAY_REPLACED, &error);
    g_autoptr(GArray) routes = text ? pasted_routes_parse("table", text, &error) : NULL;
    g_assert(!routes != !error);
    for (guint i = 0; routes && i < routes->len; i++) {
        g_assert(g_array_index(routes, PastedRoute, i).prefix.bits <= IPV4_HOST_BITS);
    }
    return 0;
}
