#include "analyzer/capture/unwrap/connection.h"

#include "analyzer/base/table_limits.h"
#include "dissector/link/history.h"

/* One direction between two stations. */
typedef struct {
    uint64_t source;
    uint64_t destination;
    uint64_t medium;
} Key;

typedef struct {
    Key key;
    GList age; /* its place in the queue of links, least recently used first */
    Ax25Modulus modulus;
    bool saw_setup;
    Ax25History history;
    int64_t position; /* of the latest I frame */
    Ax25Joiner joiner;
    Time latest_segment;
} Link;

struct Connections {
    GHashTable *links;
    GQueue by_age;
};

DEFINE_KEY_FUNCTIONS(Key)

static void free_link(void *data)
{
    Link *link = data;
    ax25_joiner_clear(&link->joiner);
    g_free(link);
}

Connections *connections_new(void)
{
    Connections *connections = g_new0(Connections, 1);
    connections->links = g_hash_table_new_full(hash_key, keys_equal, NULL, free_link);
    return connections;
}

void connections_free(Connections *connections)
{
    g_hash_table_unref(connections->links);
    g_free(connections);
}

static Link *link_between(Connections *connections, const Packet *packet, Callsign source,
                          Callsign destination)
{
    const Key key = {callsign_key(source), callsign_key(destination), packet->channel->medium};
    Link *link = g_hash_table_lookup(connections->links, &key);
    if (link) {
        g_queue_unlink(&connections->by_age, &link->age);
    } else {
        if (connections->by_age.length == LIMIT_CONNECTIONS) {
            const Link *oldest = g_queue_pop_head_link(&connections->by_age)->data;
            g_hash_table_remove(connections->links, &oldest->key);
        }
        link = g_new0(Link, 1);
        link->key = key;
        link->age.data = link;
        g_hash_table_insert(connections->links, &link->key, link);
    }
    g_queue_push_tail_link(&connections->by_age, &link->age);
    return link;
}

static Link *forward_link(Connections *connections, const Packet *packet)
{
    return link_between(connections, packet, packet->ax25.source, packet->ax25.destination);
}

static Link *reverse_link(Connections *connections, const Packet *packet)
{
    return link_between(connections, packet, packet->ax25.destination, packet->ax25.source);
}

Ax25Modulus connections_modulus(Connections *connections, const Packet *packet)
{
    if (ax25_is_unnumbered(&packet->ax25)) {
        return AX25_MODULO_8;
    }
    Link *link = forward_link(connections, packet);
    if (link->modulus == AX25_MODULUS_UNKNOWN || !link->saw_setup) {
        const Ax25Modulus guess = ax25_guess_modulus(&packet->ax25);
        if (guess != AX25_MODULUS_UNKNOWN) {
            link->modulus = reverse_link(connections, packet)->modulus = guess;
        }
    }
    return link->modulus;
}

/* After a disconnect the modulus is unknown again, since the next setup may go unheard. */
static void reset_link(Link *link, Ax25Type type)
{
    const Ax25Modulus requested = type == AX25_SABME ? AX25_MODULO_128 : AX25_MODULO_8;
    link->saw_setup = type == AX25_SABM || type == AX25_SABME;
    link->modulus = link->saw_setup ? requested : AX25_MODULUS_UNKNOWN;
    link->history = (Ax25History){0};
    ax25_joiner_clear(&link->joiner);
}

static void follow_information(Link *link, Packet *packet)
{
    const Ax25Placement placement =
        ax25_history_add(&link->history, &packet->ax25, packet->frame->number);
    link->position = placement.position;
    if (placement.repeat_of != 0) {
        packet->copy = COPY_RETRANSMITTED;
        packet->original_frame = placement.repeat_of;
    }
}

/* After a disconnect the modulus is open again, since the next setup may go unheard. */

void connections_follow(Connections *connections, Packet *packet)
{
    const Ax25Frame *frame = &packet->ax25;
    if (frame->type == AX25_SABM || frame->type == AX25_SABME || frame->type == AX25_DISC ||
        frame->type == AX25_DM) {
        reset_link(forward_link(connections, packet), frame->type);
        reset_link(reverse_link(connections, packet), frame->type);
    } else if (ax25_is_numbered(frame)) {
        ax25_history_acknowledge(&reverse_link(connections, packet)->history, frame);
    }
    if (frame->type == AX25_I) {
        follow_information(forward_link(connections, packet), packet);
    }
}

GByteArray *connections_add_segment(Connections *connections, const Packet *packet)
{
    Link *link = forward_link(connections, packet);
    if (ABS(packet->frame->time - link->latest_segment) > AX25_SEGMENT_SECONDS * SECOND) {
        ax25_joiner_clear(&link->joiner);
    }
    link->latest_segment = packet->frame->time;
    size_t length = 0;
    uint8_t *joined = ax25_joiner_add(&link->joiner, &packet->ax25, link->position, &length);
    if (!joined) {
        return NULL;
    }
    GByteArray *payload = g_byte_array_append(g_byte_array_new(), joined, (guint)length);
    free(joined);
    return payload;
}
