/* The packet of a `send` step, including any deliberate errors. */
#pragma once

#include "conformance/harness/script/profiles/profile.h"

/* In the order of their keys. */
typedef enum {
    SEND_HELLO,
    SEND_BULLETINS,
    SEND_RAW,
    SEND_PING,
    SEND_ARP,
    SEND_DATAGRAM,
    SEND_LINK
} SendKind;

/* In the order of their words. */
typedef enum {
    CHECKSUM_PSEUDO_HEADER,
    CHECKSUM_PLAIN,
    CHECKSUM_BAD,
    CHECKSUM_ZERO,
    CHECKSUM_AS_WRITTEN
} ChecksumChoice;

enum {
    NOT_GIVEN = -1,
    ORDINARY_TTL = 16
};

static inline int32_t given_or(int32_t value, size_t fallback)
{
    return value == NOT_GIVEN ? (int32_t)fallback : value;
}

typedef struct {
    SendKind kind;
    uint8_t from;
    bool to_all;
    bool to_given;
    uint32_t source;
    uint32_t target; /* of a ping, an ARP request or a datagram */
    bool connect;    /* otherwise a link message disconnects */
    uint8_t ttl;
    uint8_t repeat; /* how many times it is sent */

    /* RSPF. Each int32_t may be NOT_GIVEN. */
    uint8_t version;
    ChecksumChoice checksum;
    int32_t type;
    int32_t truncate;

    uint32_t router;
    int32_t counter;
    uint8_t flags;

    GByteArray *octets; /* a hello's text, an envelope's body, or a raw packet */
    GArray *node_offsets;
    GArray *cuts; /* size_t: where each fragment but the last ends */
    GArray *only; /* uint32_t: the fragments to send, in this order; empty for all */
    int32_t id;
    int32_t nodes;
    int32_t sync;
    int32_t number;
    int32_t total;
} Message;

Message *message_read(Scope *scope, const Profile *profile, const YamlNode *node);

/* A hello without mistakes, changed by these keys of `fields`: address, counter, flags, text. */
Message *message_new_hello(Scope *scope, const Profile *profile, uint8_t from,
                           const YamlNode *fields);

void message_free(Message *message);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Message, message_free)

/* The RSPF packets of a hello, bulletins or raw message: an array of GBytes. `serial` is the
 * sender's hello counter or envelope id, for a message that gives none. */
GPtrArray *message_packets(const Message *message, uint32_t destination, uint16_t serial);
