/* The symbols that Wireshark looks for in a plugin. */
#include "dissector/wireshark/plugin.h"

#include <epan/tap.h>

WS_DLL_PUBLIC_DEF const char plugin_version[] = RSPFSCOPE_VERSION;
WS_DLL_PUBLIC_DEF const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
WS_DLL_PUBLIC_DEF const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

WS_DLL_PUBLIC void plugin_register(void);

void plugin_register(void)
{
    static const proto_plugin protocols[] = {
        {rspf_register, rspf_hand_off},
        {carriers_register, carriers_hand_off},
        {radio_register, radio_hand_off},
    };
    static const tap_plugin statistics = {statistics_register};
    for (size_t i = 0; i < COUNT_OF(protocols); i++) {
        proto_register_plugin(&protocols[i]);
    }
    tap_register_plugin(&statistics);
}

#if HAS_PLUGIN_DESCRIBE
WS_DLL_PUBLIC uint32_t plugin_describe(void);

uint32_t plugin_describe(void)
{
    return WS_PLUGIN_DESC_DISSECTOR | WS_PLUGIN_DESC_TAP_LISTENER;
}
#endif

wmem_map_t *file_map_new(void)
{
    return wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_int64_hash,
                                  g_int64_equal);
}

void *file_map_entry(wmem_map_t *map, uint64_t key, size_t size)
{
    void *value = wmem_map_lookup(map, &key);
    if (!value) {
        value = wmem_alloc0(wmem_file_scope(), size);
        wmem_map_insert(map, wmem_memdup(wmem_file_scope(), &key, sizeof key), value);
    }
    return value;
}
