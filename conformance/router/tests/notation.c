#include "conformance/router/tests/notation.h"

#include "dissector/tests/wire.h"

enum {
    MOST_HOSTS = 65536
};

static unsigned number_in(const char *text)
{
    guint64 number = 0;
    REQUIRE(g_ascii_string_to_unsigned(text, 10, 0, UINT16_MAX, &number, NULL));
    return (unsigned)number;
}

static RspfEntry parse_entry(const char *word)
{
    g_auto(GStrv) parts = g_strsplit(word, ":", -1);
    REQUIRE(g_strv_length(parts) == 3);
    Prefix prefix;
    if (!prefix_from_text(parts[0], &prefix)) {
        prefix = prefix_of_host(host(number_in(parts[0])));
    }
    return (RspfEntry){prefix.address, prefix.bits, (uint8_t)number_in(parts[1]),
                       (uint8_t)number_in(parts[2]), 0};
}

static void write_one(Writer *writer, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    g_auto(GStrv) numbers = g_strsplit_set(words[0], "#.", -1);
    REQUIRE(g_strv_length(numbers) == 3);
    const RspfBulletin header = {.router = host(number_in(numbers[0])),
                                 .sequence = (uint16_t)number_in(numbers[1]),
                                 .subsequence = (uint8_t)number_in(numbers[2])};
    const guint count = g_strv_length(words) - 1;
    RspfEntry *entries = g_new(RspfEntry, count + 1);
    for (guint i = 0; i < count; i++) {
        entries[i] = parse_entry(words[i + 1]);
    }
    rspf_write_bulletin(writer, &header, entries, count, true);
    g_free(entries);
}

Bytes notation_parse(const char *text)
{
    g_auto(GStrv) bulletins = g_strsplit(text, "; ", -1);
    Writer writer = wire_start();
    for (char **bulletin = bulletins; *bulletin; bulletin++) {
        write_one(&writer, *bulletin);
    }
    return wire_finish(&writer);
}

void notation_append_prefix(GString *text, Prefix prefix)
{
    if (prefix.bits == IPV4_HOST_BITS && prefix.address - host(0) < MOST_HOSTS) {
        g_string_append_printf(text, "%u", prefix.address - host(0));
    } else {
        g_string_append(text, prefix_text(prefix).text);
    }
}

void notation_append(GString *text, const Bulletin *bulletin)
{
    notation_append_prefix(text, prefix_of_host(bulletin->origin));
    g_string_append_printf(text, "#%u.%u", bulletin->sequence, bulletin->subsequence);
    for (uint32_t i = 0; i < bulletin->count; i++) {
        const RspfEntry *entry = &bulletin->entries[i];
        g_string_append_c(text, ' ');
        notation_append_prefix(text, rspf_entry_prefix(entry));
        g_string_append_printf(text, ":%u:%u", entry->cost, entry->horizon);
    }
}
