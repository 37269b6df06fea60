#include <glib/gstdio.h>
#include <unistd.h>

#include "analyzer/tests/air_channel.h"

uint32_t air_address(char router)
{
    return BASE_ADDRESS + (uint32_t)(router - 'A' + 1);
}

Air *air_new(AnalysisOptions options)
{
    Air *air = g_new0(Air, 1);
    air->analysis = analysis_new(options);
    air->interface.link_type = LINK_KISS;
    air->now = 1700000000 * SECOND;
    air->texts = g_string_chunk_new(256);
    const Bytes header = hex("d4c3b2a1 0200 0400 00000000 00000000 ffff0000 ca000000");
    air->pcap = g_byte_array_append(g_byte_array_new(), header.data, (guint)header.length);
    for (int i = 0; i < ROUTERS; i++) {
        const uint32_t address = air_address((char)('A' + i));
        air->senders[i] = (Sender){.callsign = {{'N', '0', 'A', 'A', (uint8_t)('A' + i), ' '}, 1},
                                   .rspf = {address, 0, 22, RSPF_CHECKSUM_PSEUDO_HEADER},
                                   .router = address,
                                   .last_flag = true,
                                   .ttl = 1,
                                   .fragment_size = 1024};
    }
    return air;
}

void air_free(Air *air)
{
    if (air->path) {
        (void)g_unlink(air->path);
    }
    g_free(air->path);
    analysis_free(air->analysis);
    g_byte_array_unref(air->pcap);
    g_string_chunk_free(air->texts);
    g_free(air);
}

Analysis *air_analysis(Air *air)
{
    return air->analysis;
}

const char *air_save(Air *air)
{
    if (!air->path) {
        REQUIRE(close(g_file_open_tmp("rspfscope-XXXXXX", &air->path, NULL)) == 0);
    }
    REQUIRE(g_file_set_contents(air->path, (const char *)air->pcap->data, (gssize)air->pcap->len,
                                NULL));
    return air->path;
}

Sender *air_sender(Air *air, char letter)
{
    REQUIRE(letter >= 'A' && letter <= 'Z');
    return &air->senders[letter - 'A'];
}
