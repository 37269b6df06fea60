/* A radio channel for tests, played from a script and heard by a real Analysis.
 *
 * Routers are capital letters: A is 44.128.0.1, N0AAA-1. Steps are separated by ';':
 *
 *   +20                     20 seconds pass (each frame also takes 2, which -2 takes back)
 *   untimed                 frames have no timestamps from here on
 *   end                     the capture ends
 *   A hello                 with its true counter, and any text that follows
 *   A: A#7 32/5:B,C         a broadcast envelope: bulletin 7 of A, horizon 32, cost 5, with B and C
 *   A>B: A#7.1 32/255:C | C#3 31/4:44.1.0.0/16 | D#2     to B alone: news, a relay, and a poll
 *   A ping B;  B pong A;  A arp B;  B arp-reply A;  A forward B 44.1.2.3
 *   A pass B 44.1.2.3       one and the same datagram, with a hop less to live each time
 *   B refuse A 44.1.2.3     ICMP host unreachable, about that datagram
 *   ~A hello                sent, but missed by the monitor
 *   A nos;  A version 21;  A plain;  A reboot;  A port 1;  A counter 500;  A ttl 9
 *   A connected             its unicasts go in I frames
 *   A mirror                each of its datagrams is heard on both of ports 0 and 1
 *   A mtu 40                fragments of this size
 *   A lose 2                the monitor misses that fragment of the next envelope
 *   A ip-mtu 8;  A call N0XYZ;  A source 44.9.9.9;  A router 44.9.9.9
 */
#pragma once

#include "analyzer/pipeline/analysis.h"
#include "dissector/tests/test.h"

typedef struct Air Air;

Air *air_new(AnalysisOptions options);

/* A new channel with default options, on which the script has been played. */
Air *air_with(const char *script);
void air_free(Air *air);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Air, air_free)

void air_play(Air *air, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Sends these octets as a router's RSPF packet, with a correct checksum if that field is 0. */
void air_send_raw(Air *air, char router, Bytes packet);

Analysis *air_analysis(Air *air);
uint32_t air_address(char router);

/* Writes all that the monitor heard as a pcap file, which is deleted with the channel. */
const char *air_save(Air *air);

/* These describe the model's present state, in text that lasts as long as the channel. */
const char *air_holding(Air *air, char router, char origin);      /* "7.0 inferred B,C", or "" */
const char *air_range(Air *air, char router, char origin);        /* "6..7", "6.." or ".." */
const char *air_route(Air *air, char router, char destination);   /* "B,C 10 inferred", or "" */
const char *air_adjacency(Air *air, char router, char neighbour); /* "good" */
