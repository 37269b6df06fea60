#include "analyzer/capture/unwrap/ip_fragments.h"

#include "analyzer/base/table_limits.h"

enum {
    BLOCK_SIZE = 8,
    BLOCKS = (IPV4_MAXIMUM_SIZE + 1) / BLOCK_SIZE,
    UNTIMED_TIMEOUT_FRAMES = 256
};

static const Time timeout = 120 * SECOND;

typedef struct {
    Ipv4 header;
    uint32_t medium;
    Time started;
    uint32_t latest_frame;
    GByteArray *payload;
    size_t total; /* 0 until the final fragment is seen */
    uint8_t have[BLOCKS / 8];
} Assembly;

static void free_assembly(void *data)
{
    Assembly *assembly = data;
    g_byte_array_unref(assembly->payload);
    g_free(assembly);
}

GPtrArray *ip_fragments_new(void)
{
    return g_ptr_array_new_with_free_func(free_assembly);
}

static bool is_recent(const Assembly *assembly, const Frame *frame)
{
    return frame->timed ? ABS(frame->time - assembly->started) <= timeout
                        : frame->number - assembly->latest_frame <= UNTIMED_TIMEOUT_FRAMES;
}

static bool belongs_to(const Assembly *assembly, const Packet *packet)
{
    const Ipv4 *a = &assembly->header;
    const Ipv4 *b = &packet->ip;
    return a->id == b->id && a->source == b->source && a->destination == b->destination &&
           a->protocol == b->protocol && assembly->medium == packet->channel->medium &&
           is_recent(assembly, packet->frame);
}

static bool has_block(const Assembly *assembly, size_t block)
{
    return assembly->have[block / 8] >> block % 8 & 1;
}

/* A sender may reuse an IP id, as after a restart. Only conflicting content reveals that. */
static bool contradicts(const Assembly *assembly, const Ipv4 *ip)
{
    const Bytes held = {assembly->payload->data, assembly->payload->len};
    const size_t end = ip->fragment_offset + ip->payload.length;
    if ((assembly->total > 0 && end > assembly->total) ||
        (!ip->more_fragments && end < held.length)) {
        return true;
    }
    for (size_t at = ip->fragment_offset; at < MIN(end, held.length); at++) {
        if (has_block(assembly, at / BLOCK_SIZE) &&
            held.data[at] != ip->payload.data[at - ip->fragment_offset]) {
            return true;
        }
    }
    return false;
}

static Assembly *assembly_for(GPtrArray *assemblies, const Packet *packet)
{
    FOR_EACH (Assembly, assembly, assemblies) {
        if (!belongs_to(assembly, packet)) {
            continue;
        }
        if (!contradicts(assembly, &packet->ip)) {
            return assembly;
        }
        g_ptr_array_remove(assemblies, assembly);
        break;
    }
    if (assemblies->len == LIMIT_IP_REASSEMBLIES) {
        g_ptr_array_remove_index(assemblies, 0);
    }
    Assembly *assembly = g_new0(Assembly, 1);
    assembly->header = packet->ip;
    assembly->medium = packet->channel->medium;
    assembly->started = packet->frame->time;
    assembly->payload = g_byte_array_new();
    g_ptr_array_add(assemblies, assembly);
    return assembly;
}

static bool is_complete(const Assembly *assembly)
{
    for (size_t block = 0; block * BLOCK_SIZE < assembly->total; block++) {
        if (!has_block(assembly, block)) {
            return false;
        }
    }
    return assembly->total > 0;
}

GByteArray *ip_fragments_add(GPtrArray *assemblies, const Packet *packet)
{
    const Ipv4 *ip = &packet->ip;
    const size_t end = ip->fragment_offset + ip->payload.length;
    if (end > IPV4_MAXIMUM_SIZE || ip->payload.length == 0) {
        return NULL;
    }
    Assembly *assembly = assembly_for(assemblies, packet);
    assembly->latest_frame = packet->frame->number;
    const size_t old_length = assembly->payload->len;
    if (end > old_length) {
        g_byte_array_set_size(assembly->payload, (guint)end);
        memset(assembly->payload->data + old_length, 0, end - old_length);
    }
    memcpy(assembly->payload->data + ip->fragment_offset, ip->payload.data, ip->payload.length);
    const size_t end_block = (end + (ip->more_fragments ? 0 : BLOCK_SIZE - 1)) / BLOCK_SIZE;
    for (size_t block = ip->fragment_offset / BLOCK_SIZE; block < end_block; block++) {
        assembly->have[block / 8] |= (uint8_t)(1U << block % 8);
    }
    if (!ip->more_fragments) {
        assembly->total = end;
    }
    if (!is_complete(assembly)) {
        return NULL;
    }
    GByteArray *payload =
        g_byte_array_ref(g_byte_array_set_size(assembly->payload, (guint)assembly->total));
    g_ptr_array_remove(assemblies, assembly);
    return payload;
}
