#include "analyzer/live/source.h"

#include <net/if.h>

#include "analyzer/base/auto_new.h"
#include "analyzer/capture/files/outage.h"
#include "analyzer/capture/unwrap/channel.h"
#include "analyzer/live/serial.h"

void source_free(void *source)
{
    SourceName *name = source;
    g_free(name->name);
    g_free(name->place);
    g_free(name);
}

/* HOST:PORT, [IPV6]:PORT, HOST, :PORT, PORT or nothing. */
static bool parse_endpoint(SourceName *source, const char *scheme, const char *text, GError **error)
{
    g_autofree char *rest = g_strdup(text + (g_str_has_prefix(text, "//") ? 2 : 0));
    if (g_str_has_suffix(rest, "/")) {
        rest[strlen(rest) - 1] = '\0';
    }
    const char *bracket = rest[0] == '[' ? strchr(rest, ']') : NULL;
    const bool only_port = *rest && !rest[strspn(rest, G_CSET_DIGITS)];
    const char *after_host = bracket ? bracket + 1 : only_port ? rest : rest + strcspn(rest, ":");
    const char *digits = after_host + (*after_host == ':');
    guint64 port = source->port;
    if (*after_host && !g_ascii_string_to_unsigned(digits, 10, 1, UINT16_MAX, &port, NULL)) {
        return FAIL_WITH(error,
                         "%s:%s: expected %s://HOST:PORT with a port from 1 to 65535, and an IPv6 "
                         "address in brackets",
                         scheme, text, scheme);
    }
    source->port = (uint16_t)port;
    source->place = bracket             ? g_strndup(rest + 1, (gsize)(bracket - rest - 1))
                    : after_host > rest ? g_strndup(rest, (gsize)(after_host - rest))
                                        : g_strdup("127.0.0.1");
    source->name = g_strdup_printf(bracket ? "%s://[%s]:%u" : "%s://%s:%u", scheme, source->place,
                                   source->port);
    return true;
}

/* The names under /dev/serial/by-path have colons of their own. */
static bool parse_serial(SourceName *source, const char *whole, GError **error)
{
    static const char handshake[] = ":handshake";
    whole += g_str_has_prefix(whole, "///") ? 2 : 0;
    source->handshake = g_str_has_suffix(whole, handshake);
    g_autofree char *text =
        g_strndup(whole, strlen(whole) - (source->handshake ? strlen(handshake) : 0));
    const char *colon = g_file_test(text, G_FILE_TEST_EXISTS) ? NULL : strrchr(text, ':');
    const bool has_baud = colon && colon[1] && !colon[1 + strspn(colon + 1, G_CSET_DIGITS)];
    source->baud =
        has_baud ? (uint32_t)MIN(g_ascii_strtoull(colon + 1, NULL, 10), UINT32_MAX) : 9600;
    source->place = has_baud ? g_strndup(text, (gsize)(colon - text)) : g_strdup(text);
    source->name = g_strconcat("serial:", source->place, NULL);
    if (!*source->place || !serial_has_speed(source->baud)) {
        return FAIL_WITH(
            error, "serial:%s: expected serial:DEVICE[:BAUD], with a usual speed such as 9600",
            text);
    }
    return true;
}

static bool parse_trace(SourceName *source, const char *path, GError **error)
{
    source->kind = SOURCE_TRACE;
    source->place = g_strdup(path);
    source->name = g_strconcat("trace:", path, NULL);
    return *path || FAIL_WITH(error, "trace: takes the file that JNOS traces to");
}

static bool parse_plain(SourceName *source, const char *text, GError **error)
{
    const bool is_interface = g_str_equal(text, "any") || if_nametoindex(text) != 0;
    const bool is_file =
        !is_interface && g_file_test(text, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR);
    source->kind = is_file ? SOURCE_REPLAY : SOURCE_INTERFACE;
    source->place = g_strdup(text);
    source->name = g_strdup(text);
    if (g_str_has_prefix(text, "/dev/") && !is_file) {
        return FAIL_WITH(error, "%s: for a KISS TNC, write serial:%s", text, text);
    }
    if (!is_file && !is_interface &&
        (!*text || *text == '-' || strpbrk(text, "/:") || strlen(text) >= IFNAMSIZ)) {
        return FAIL_WITH(
            error,
            "%s is no interface or capture file; the other sources are kiss://HOST:PORT, "
            "agw://HOST:PORT, serial:DEVICE[:BAUD], axudp://ADDRESS:PORT and trace:FILE",
            text);
    }
    return true;
}

static bool parse(SourceName *source, const char *text, GError **error)
{
    static const struct {
        const char *lead;
        const char *scheme;
        SourceKind kind;
        uint16_t usual_port;
    } schemes[] = {{"kiss:", "kiss", SOURCE_KISS, 8001},
                   {"agw:", "agw", SOURCE_AGWPE, 8000},
                   {"agwpe:", "agw", SOURCE_AGWPE, 8000},
                   {"axudp:", "axudp", SOURCE_AXUDP, 10093},
                   {"serial:", "serial", SOURCE_SERIAL, 0}};
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const size_t length = strlen(schemes[i].lead);
        if (g_ascii_strncasecmp(text, schemes[i].lead, length) == 0) {
            source->kind = schemes[i].kind;
            source->port = schemes[i].usual_port;
            return source->kind == SOURCE_SERIAL
                       ? parse_serial(source, text + length, error)
                       : parse_endpoint(source, schemes[i].scheme, text + length, error);
        }
    }
    return g_str_has_prefix(text, "trace:") ? parse_trace(source, text + strlen("trace:"), error)
                                            : parse_plain(source, text, error);
}

SourceName *source_parse(const char *text, GError **error)
{
    g_autoptr(SourceName) source = AUTO_NEW(SourceName, 1);
    if (!parse(source, text, error)) {
        return NULL;
    }
    source->name[strnlen(channel_clean_name(source->name), INTERFACE_NAME_SIZE - 1)] = '\0';
    return g_steal_pointer(&source);
}
