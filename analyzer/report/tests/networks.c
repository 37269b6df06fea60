#include "analyzer/report/tests/networks.h"

#define UNCHANGED(text) text, text

/* Each fits the 32 characters of a label. */
const HostileText hostile_texts[] = {
    {UNCHANGED("</script><script>hit=1</script>")},
    {UNCHANGED("<img src=x onerror=hit=1>")},
    {UNCHANGED("\"]; evil [label=<<b>x</b>>]; //")},
    {"\\N \\G \\l &lt; &x; &#1; \\", "\\\\N \\\\G \\\\l &lt; &x; &#1; \\\\"},
    {UNCHANGED("]]> --> {{script}} %s%n café")},
    {NULL, NULL},
};

/* Raw, because a script cannot hold a semicolon. */
static void send_hello(Air *air, char router, const char *text)
{
    g_autofree char *digits = g_strdup_printf("16 03 0000 %08x 0001 01", air_address(router));
    const Bytes header = hex(digits);
    g_autoptr(GByteArray) packet = g_byte_array_new();
    g_byte_array_append(packet, header.data, (guint)header.length);
    g_byte_array_append(packet, (const uint8_t *)text, (guint)strlen(text));
    air_send_raw(air, router, (Bytes){packet->data, packet->len});
}

Air *air_with_hostile_hellos(void)
{
    Air *air = air_new((AnalysisOptions){0});
    for (int i = 0; hostile_texts[i].sent; i++) {
        const char router = (char)('A' + i);
        send_hello(air, router, hostile_texts[i].sent);
        air_play(air, "%c: %c#1 32/5:%c", router, router, i == 0 ? 'B' : router - 1);
    }
    return air;
}

Air *air_with_ring(unsigned routers, unsigned changes)
{
    Air *air = air_new((AnalysisOptions){0});
    for (unsigned i = 0; i < routers; i++) {
        air_play(air, "%c: %c#1 32/5:%c,%c", 'A' + i, 'A' + i, 'A' + (i + 1) % routers,
                 'A' + (i + routers - 1) % routers);
    }
    for (unsigned i = 0; i < changes; i++) {
        air_play(air, "A: A#%u 32/%u:B,%c", i + 2, 6 + i % 100, 'A' + routers - 1);
    }
    return air;
}
