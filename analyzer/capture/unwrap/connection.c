#include "analyzer/capture/unwrap/connection.h"

#include "analyzer/base/table_limits.h"
#include "dissector/link/history.h"

/* One direction between two stations. */
typedef struct {
    uint64_t source;
    uint64_t destination;
    uint64_t medium;
} ConnectionKey;

typedef struct {
    ConnectionKey key;
    GList age; /* its place in the queue of connections, least recently used first */
    Ax25Modulus modulus;
    bool saw_setup;
    Ax25History history;
    int64_t position; /* of the latest I frame */
    Ax25Joiner joiner;
    Time latest_segment;
} Connection;

struct Connections {
    GHashTable *by_key;
    GQueue by_age;
};

DEFINE_KEY_FUNCTIONS(ConnectionKey)

static void free_connection(void *data)
{
    Connection *connection = data;
    ax25_joiner_clear(&connection->joiner);
    g_free(connection);
}

Connections *connections_new(void)
{
    Connections *connections = g_new0(Connections, 1);
    connections->by_key = g_hash_table_new_full(hash_key, keys_equal, NULL, free_connection);
    return connections;
}

void connections_free(Connections *connections)
{
    g_hash_table_unref(connections->by_key);
    g_free(connections);
}

static Connection *connection_between(Connections *connections, const Packet *packet,
                                      Callsign source, Callsign destination)
{
    const ConnectionKey key = {callsign_key(source), callsign_key(destination),
                               packet->channel->medium};
    Connection *connection = g_hash_table_lookup(connections->by_key, &key);
    if (connection) {
        g_queue_unlink(&connections->by_age, &connection->age);
    } else {
        if (connections->by_age.length == LIMIT_CONNECTIONS) {
            const Connection *oldest = g_queue_pop_head_link(&connections->by_age)->data;
            g_hash_table_remove(connections->by_key, &oldest->key);
        }
        connection = g_new0(Connection, 1);
        connection->key = key;
        connection->age.data = connection;
        g_hash_table_insert(connections->by_key, &connection->key, connection);
    }
    g_queue_push_tail_link(&connections->by_age, &connection->age);
    return connection;
}

static Connection *forward_direction(Connections *connections, const Packet *packet)
{
    return connection_between(connections, packet, packet->ax25.source, packet->ax25.destination);
}

static Connection *reverse_direction(Connections *connections, const Packet *packet)
{
    return connection_between(connections, packet, packet->ax25.destination, packet->ax25.source);
}

Ax25Modulus connections_modulus(Connections *connections, const Packet *packet)
{
    if (ax25_is_unnumbered(&packet->ax25)) {
        return AX25_MODULO_8;
    }
    Connection *connection = forward_direction(connections, packet);
    /* The link may have been set up anew, unheard. */
    if (connection->saw_setup && ax25_refutes_modulus(&packet->ax25, connection->modulus)) {
        connection->saw_setup = reverse_direction(connections, packet)->saw_setup = false;
    }
    if (!connection->saw_setup) {
        const Ax25Modulus guess = ax25_guess_modulus(&packet->ax25);
        if (guess != AX25_MODULUS_UNKNOWN) {
            connection->modulus = reverse_direction(connections, packet)->modulus = guess;
        }
    }
    return connection->modulus;
}

/* After a disconnect or a refusal the modulus is unknown again, since the next setup may go
 * unheard. A version 2.0 station refuses a SABME with FRMR or DM. */
static void reset_connection(Connection *connection, Ax25Type type)
{
    const Ax25Modulus requested = type == AX25_SABME ? AX25_MODULO_128 : AX25_MODULO_8;
    connection->saw_setup = type == AX25_SABM || type == AX25_SABME;
    connection->modulus = connection->saw_setup ? requested : AX25_MODULUS_UNKNOWN;
    connection->history = (Ax25History){0};
    ax25_joiner_clear(&connection->joiner);
}

static void follow_information(Connection *connection, Packet *packet)
{
    const Ax25Placement placement =
        ax25_history_add(&connection->history, &packet->ax25, packet->frame->number);
    connection->position = placement.position;
    if (placement.repeat_of != 0) {
        packet->copy = COPY_RETRANSMITTED;
        packet->original_frame = placement.repeat_of;
    }
}

void connections_follow(Connections *connections, Packet *packet)
{
    const Ax25Frame *frame = &packet->ax25;
    if (frame->type == AX25_SABM || frame->type == AX25_SABME || frame->type == AX25_DISC ||
        frame->type == AX25_DM || frame->type == AX25_FRMR) {
        reset_connection(forward_direction(connections, packet), frame->type);
        reset_connection(reverse_direction(connections, packet), frame->type);
    } else if (ax25_is_numbered(frame)) {
        ax25_history_acknowledge(&reverse_direction(connections, packet)->history, frame);
    }
    if (frame->type == AX25_I) {
        follow_information(forward_direction(connections, packet), packet);
    }
}

void connections_lose_track(Connections *connections)
{
    for (const GList *link = connections->by_age.head; link; link = link->next) {
        Connection *connection = link->data;
        connection->history = (Ax25History){0};
        ax25_joiner_clear(&connection->joiner);
    }
}

GByteArray *connections_add_segment(Connections *connections, const Packet *packet)
{
    Connection *connection = forward_direction(connections, packet);
    if (ABS(packet->frame->time - connection->latest_segment) > AX25_SEGMENT_SECONDS * SECOND) {
        ax25_joiner_clear(&connection->joiner);
    }
    connection->latest_segment = packet->frame->time;
    size_t length = 0;
    uint8_t *joined =
        ax25_joiner_add(&connection->joiner, &packet->ax25, connection->position, &length);
    if (!joined) {
        return NULL;
    }
    GByteArray *payload = g_byte_array_append(g_byte_array_new(), joined, (guint)length);
    free(joined);
    return payload;
}
