#include "analyzer/capture/unwrap/channel.h"

#include <arpa/inet.h>

#include "analyzer/base/index.h"
#include "analyzer/base/table_limits.h"

static const uint8_t mapped_prefix[12] = {[10] = 0xFF, [11] = 0xFF};

/* What sets a channel apart from the others under its parent. It has no padding. */
typedef struct {
    char kind[8];
    uint32_t number;
    Endpoint ends[2];
} ChannelIdentity;

typedef struct {
    uint32_t parent;
    ChannelIdentity identity;
} ChannelKey;

struct Channels {
    GPtrArray *all;
    Index by_interface;
    GHashTable *children; /* Key, with the parent's id -> Channel */
    GHashTable *media;    /* Key, with the parent's medium -> medium */
};

DEFINE_KEY_FUNCTIONS(ChannelKey)

Channels *channels_new(void)
{
    Channels *channels = g_new0(Channels, 1);
    channels->all = g_ptr_array_new_with_free_func(g_free);
    channels->children = g_hash_table_new_full(hash_key, keys_equal, g_free, NULL);
    channels->media = g_hash_table_new_full(hash_key, keys_equal, g_free, NULL);
    return channels;
}

void channels_free(Channels *channels)
{
    g_hash_table_unref(channels->children);
    g_hash_table_unref(channels->media);
    index_clear(&channels->by_interface);
    g_ptr_array_unref(channels->all);
    g_free(channels);
}

const GPtrArray *channels_all(const Channels *channels)
{
    return channels->all;
}

static Channel *add_channel(Channels *channels, ChannelKey medium_key, GString *name)
{
    Channel *channel = g_malloc0(sizeof *channel + name->len + 1);
    channel->id = channels->all->len;
    channel->name = memcpy(channel + 1, name->str, name->len);
    g_string_free(name, true);
    g_ptr_array_add(channels->all, channel);
    const Channel *look_alike = g_hash_table_lookup(channels->media, &medium_key);
    if (!look_alike) {
        g_hash_table_insert(channels->media, g_memdup2(&medium_key, sizeof medium_key), channel);
    }
    channel->medium = look_alike ? look_alike->medium : channel->id;
    return channel;
}

char *channel_clean_name(char *name)
{
    return g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_.:/@[]", '_');
}

static GString *interface_label(const Interface *interface)
{
    GString *label = g_string_new(NULL);
    const char *link_name = link_type_name(interface->link_type);
    if (interface->name) {
        g_string_append(label, interface->name);
        channel_clean_name(label->str);
    } else {
        g_string_append(label, link_name ? link_name : "other");
        if (link_name && interface->index > 0) {
            g_string_append_printf(label, ".%u", interface->index);
        }
    }
    if (interface->instance > 0) {
        g_string_append_printf(label, "#%u", interface->instance + 1);
    }
    return label;
}

Channel *channel_of_interface(Channels *channels, const Interface *interface)
{
    Channel *channel = index_find(&channels->by_interface, interface->id);
    if (!channel) {
        const ChannelKey key = {
            interface->link_type,
            {"root",
             interface->index + g_str_hash(interface->name ? interface->name : ""),
             {{{0}, 0}}}};
        channel = add_channel(channels, key, interface_label(interface));
        channel->root = channel;
        channel->anonymous = !interface->name && interface->index == 0 && interface->instance == 0;
        index_add(&channels->by_interface, interface->id, channel);
    }
    return channel;
}

static void append_endpoint(GString *text, const Endpoint *end)
{
    char address[INET6_ADDRSTRLEN] = "";
    if (memcmp(end->address, mapped_prefix, sizeof mapped_prefix) == 0) {
        (void)inet_ntop(AF_INET, end->address + sizeof mapped_prefix, address, sizeof address);
        g_string_append(text, address);
    } else {
        (void)inet_ntop(AF_INET6, end->address, address, sizeof address);
        g_string_append_printf(text, "[%s]", address);
    }
    if (end->port != 0) {
        g_string_append_printf(text, ":%u", end->port);
    }
}

static GString *child_label(const Channel *parent, const ChannelIdentity *identity,
                            size_t end_count)
{
    GString *label = g_string_new(parent->anonymous ? "" : parent->name);
    const bool only_port = strcmp(identity->kind, "port") == 0 && identity->number == 0;
    if (only_port && label->len > 0) {
        return label;
    }
    g_string_append_printf(label, "%s%s", label->len > 0 ? "/" : "", identity->kind);
    if (end_count == 0) {
        g_string_append_printf(label, "%u", identity->number);
    }
    for (size_t i = 0; i < end_count; i++) {
        g_string_append_c(label, i == 0 ? ':' : '-');
        append_endpoint(label, &identity->ends[i]);
    }
    return label;
}

static Channel *child_of(Channels *channels, Channel *parent, const ChannelIdentity *identity,
                         size_t end_count)
{
    const ChannelKey key = {parent->id, *identity};
    Channel *channel = g_hash_table_lookup(channels->children, &key);
    if (channel || channels->all->len >= LIMIT_CHANNELS) {
        return channel ? channel : parent;
    }
    channel = add_channel(channels, (ChannelKey){parent->medium, *identity},
                          child_label(parent, identity, end_count));
    channel->root = parent->root;
    g_hash_table_insert(channels->children, g_memdup2(&key, sizeof key), channel);
    return channel;
}

Channel *channel_of_port(Channels *channels, Channel *parent, uint8_t port)
{
    if (port < CHANNEL_CACHED_PORTS && parent->ports[port]) {
        return parent->ports[port];
    }
    Channel *channel = channel_of_number(channels, parent, "port", port);
    if (port < CHANNEL_CACHED_PORTS) {
        parent->ports[port] = channel;
    }
    return channel;
}

Channel *channel_of_number(Channels *channels, Channel *parent, const char *kind, uint32_t number)
{
    ChannelIdentity identity = {.number = number};
    g_strlcpy(identity.kind, kind, sizeof identity.kind);
    return child_of(channels, parent, &identity, 0);
}

/* A tunnel is one channel whichever device captured it, so its parent is the interface. */
Channel *channel_of_tunnel(Channels *channels, Channel *parent, const char *kind, Endpoint a,
                           Endpoint b)
{
    int order = memcmp(a.address, b.address, sizeof a.address);
    if (order != 0) {
        a.port = b.port = 0; /* each direction may use ports of its own */
    } else {
        order = COMPARE(a.port, b.port);
    }
    ChannelIdentity identity = {.ends = {order < 0 ? a : b, order < 0 ? b : a}};
    g_strlcpy(identity.kind, kind, sizeof identity.kind);
    return child_of(channels, parent->root, &identity, 2);
}

Channel *channel_of_server(Channels *channels, Channel *parent, const char *kind, Endpoint server)
{
    ChannelIdentity identity = {.ends = {server}};
    g_strlcpy(identity.kind, kind, sizeof identity.kind);
    return child_of(channels, parent->root, &identity, 1);
}

Endpoint endpoint_of_ipv4(uint32_t address)
{
    Endpoint end = {{0}, 0};
    Writer writer = writer_on(end.address, sizeof end.address);
    write_bytes(&writer, (Bytes){mapped_prefix, sizeof mapped_prefix});
    write_be32(&writer, address);
    return end;
}
