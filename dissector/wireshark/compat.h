/* Everything that differs between Wireshark 4.0 and 4.6. Include it before any epan header.
 *
 * The plugin also keeps clear of what changed in passing: it reads packets with the project's own
 * parser and not tvb_get_guint8, allocates from pinfo->pool, and never looks inside a field_info.
 */
#pragma once

#define WS_BUILD_DLL
#include <ws_version.h>

#include <epan/packet.h>
#include <stdbool.h>
#include <wsutil/str_util.h>

#define WIRESHARK_AT_LEAST(major, minor)                                                           \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if WIRESHARK_AT_LEAST(4, 4)
#include <epan/wmem_scopes.h>
#include <wsutil/plugins.h>
typedef bool WiresharkBool; /* of preferences and heuristic dissectors */
#define HAS_PLUGIN_DESCRIBE 1
#else
typedef gboolean WiresharkBool;
#define HAS_PLUGIN_DESCRIBE 0
#endif

/* What the id of a field or subtree must hold until it is registered. */
#define UNREGISTERED (-1)
