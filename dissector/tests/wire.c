#include "dissector/tests/wire.h"

#include <stdlib.h>

#include "dissector/link/kiss.h"

typedef struct Block {
    struct Block *next;
    uint8_t data[];
} Block;

const RspfSender wire_sender = {WIRE_SOURCE, WIRE_BROADCAST, 22, RSPF_CHECKSUM_PSEUDO_HEADER};

static Block *blocks;

static uint8_t *allocate(size_t size)
{
    Block *block = malloc(sizeof *block + size);
    REQUIRE(block);
    block->next = blocks;
    blocks = block;
    return block->data;
}

Bytes wire_join(Bytes first, Bytes second)
{
    const size_t size = first.length + second.length;
    Writer writer = writer_on(allocate(size), size);
    write_bytes(&writer, first);
    write_bytes(&writer, second);
    return writer_bytes(&writer);
}

Bytes wire_copy(Bytes bytes)
{
    return wire_join(bytes, (Bytes){0});
}

Bytes wire_cut(Bytes bytes, size_t length)
{
    return wire_copy(bytes_first(bytes, length));
}

Bytes wire_text(const char *text)
{
    return wire_copy((Bytes){(const uint8_t *)text, strlen(text)});
}

Bytes wire_with(Bytes bytes, size_t offset, uint8_t octet)
{
    REQUIRE(offset < bytes.length);
    uint8_t *data = allocate(bytes.length);
    memcpy(data, bytes.data, bytes.length);
    data[offset] = octet;
    return (Bytes){data, bytes.length};
}

Bytes wire_after_octet(uint8_t octet, Bytes rest)
{
    return wire_join((Bytes){&octet, 1}, rest);
}

Writer wire_start(void)
{
    static uint8_t buffer[2 * IPV4_MAXIMUM_SIZE];
    return writer_on(buffer, sizeof buffer);
}

Bytes wire_finish(const Writer *writer)
{
    REQUIRE(!writer->overrun);
    return wire_copy(writer_bytes(writer));
}

Bytes wire_random(Random *random, uint32_t shortest, uint32_t longest)
{
    Writer writer = wire_start();
    for (uint32_t left = random_between(random, shortest, longest); left > 0; left--) {
        write_u8(&writer, (uint8_t)random_next(random));
    }
    return wire_finish(&writer);
}

Callsign wire_random_callsign(Random *random)
{
    static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    Callsign callsign = {.ssid = (uint8_t)random_between(random, 0, 15)};
    const size_t length = random_between(random, 1, CALLSIGN_CHARACTERS);
    for (size_t i = 0; i < CALLSIGN_CHARACTERS; i++) {
        callsign.characters[i] =
            (uint8_t)(i < length ? alphabet[random_between(random, 0, 35)] : ' ');
    }
    return callsign;
}

Bytes wire_mutated(Random *random, Bytes bytes)
{
    static const uint8_t edges[] = {0x00, 0x01, 0x08, 0x7F, 0x80, 0xC0, 0xDB, 0xFF};
    for (uint32_t left = random_between(random, 1, 4); left > 0; left--) {
        const uint32_t value = random_next(random);
        bytes = wire_with(bytes, random_next(random) % bytes.length,
                          (value & 0x100) ? (uint8_t)value : edges[value % COUNT_OF(edges)]);
    }
    return wire_cut(bytes, random_next(random) % (4 * bytes.length));
}

void wire_shuffle(Random *random, size_t *order, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const size_t other = random_between(random, 0, (uint32_t)i);
        order[i] = other < i ? order[other] : i;
        order[other] = i;
    }
}

Callsign wire_callsign(const char *text)
{
    Callsign callsign;
    REQUIRE(callsign_from_text(text, &callsign));
    return callsign;
}

Ax25Frame wire_frame(Ax25Type type, uint8_t pid, Bytes info)
{
    return (Ax25Frame){.source = wire_callsign("N0AAA-1"),
                       .destination = wire_callsign("N0BBB-1"),
                       .role = AX25_COMMAND,
                       .type = type,
                       .modulus = AX25_MODULO_8,
                       .pid = pid,
                       .info = info};
}

Bytes wire_ax25(Ax25Frame frame)
{
    Writer writer = wire_start();
    ax25_write(&writer, &frame);
    return wire_finish(&writer);
}

Bytes wire_segment(Bytes payload, size_t index, size_t count)
{
    const Bytes so_far = bytes_first(payload, payload.length * (index + 1) / count);
    return wire_after_octet((uint8_t)((index == 0 ? 0x80 : 0) | (count - 1 - index)),
                            bytes_after(so_far, payload.length * index / count));
}

Bytes wire_kiss(Bytes frame)
{
    Writer writer = wire_start();
    kiss_write(&writer, frame);
    return wire_finish(&writer);
}

Ipv4 wire_datagram(uint8_t protocol, Bytes payload)
{
    return (Ipv4){.source = WIRE_SOURCE,
                  .destination = WIRE_BROADCAST,
                  .protocol = protocol,
                  .ttl = 1,
                  .payload = payload};
}

Bytes wire_ipv4(Ipv4 datagram)
{
    Writer writer = wire_start();
    ipv4_write(&writer, &datagram);
    return wire_finish(&writer);
}

Bytes wire_hello(const RspfSender *sender, RspfHello hello)
{
    Writer writer = wire_start();
    rspf_write_hello(&writer, sender, &hello);
    return wire_finish(&writer);
}

Bytes wire_fragment(const RspfSender *sender, RspfFragment fragment)
{
    Writer writer = wire_start();
    rspf_write_fragment(&writer, sender, &fragment);
    return wire_finish(&writer);
}
