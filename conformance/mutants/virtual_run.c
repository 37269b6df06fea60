#include "conformance/mutants/virtual_run.h"

#include <poll.h>

#include "conformance/harness/medium/attachment.h"
#include "conformance/harness/run/device.h"
#include "conformance/harness/run/vector_run.h"

/* Each wait takes at least this long, so that one for a past deadline ends. */
static const Time shortest_wait = MILLISECOND / 100;

struct Attachment {
    uint8_t port;
};

/* The functions that we stand in for have no argument for this. */
static struct Device {
    const RouterEntry *entry;
    const AddressPlan *plan;
    Attachment attachments[PORT_LIMIT];
    VirtualHost host;
    Replay *replay;
    Time now;
} bench;

gint64 virtual_clock(void) __asm__("__wrap_g_get_monotonic_time");
int virtual_poll(struct pollfd *waits, nfds_t count, int milliseconds) __asm__("__wrap_poll");
int virtual_fsync(int descriptor) __asm__("__wrap_fsync");

gint64 virtual_clock(void)
{
    return bench.now / (SECOND / G_USEC_PER_SEC);
}

int virtual_poll(struct pollfd *waits, nfds_t count, int milliseconds)
{
    (void)waits;
    (void)count;
    VirtualHost *host = &bench.host;
    const bool has_frames = host->sent[0].length > 0 || host->sent[1].length > 0;
    const Time until_timer = MAX(host->deadline - bench.now, MILLISECOND);
    const Time wait = MIN(has_frames ? 0 : milliseconds * MILLISECOND, until_timer);
    bench.now += MAX(wait, shortest_wait);
    if (bench.now >= host->deadline) {
        replay_give(bench.replay, host, bench.now, 0, (Bytes){0});
    }
    return 0;
}

/* The captures of a mutant are thrown away. */
int virtual_fsync(int descriptor)
{
    (void)descriptor;
    return 0;
}

Attachment *attachment_open(const Profile *profile, const Scope *scope, uint8_t port,
                            Placeholders *placeholders, GError **error)
{
    (void)profile;
    (void)error;
    placeholders_set_for_port(placeholders, port, "interface", port == 0 ? "tap0" : "tap1");
    bench.plan = &scope->plan;
    bench.attachments[port].port = port;
    return &bench.attachments[port];
}

void attachment_close(Attachment *attachment)
{
    (void)attachment;
}

int attachment_descriptor(Attachment *attachment)
{
    return attachment->port;
}

const char *attachment_problem(const Attachment *attachment)
{
    (void)attachment;
    return NULL;
}

void attachment_read(Attachment *attachment, ReceiveHandler *handler, void *context)
{
    for (GBytes *sent; (sent = g_queue_pop_head(&bench.host.sent[attachment->port]));) {
        Bytes frame;
        frame.data = g_bytes_get_data(sent, &frame.length);
        handler(context, attachment->port, frame);
        g_bytes_unref(sent);
    }
}

void attachment_write(Attachment *attachment, Bytes frame)
{
    replay_give(bench.replay, &bench.host, bench.now, attachment->port, frame);
}

Device *device_start(const Profile *profile, Placeholders *placeholders, const char *folder,
                     GError **error)
{
    (void)folder;
    g_autofree char *text = placeholders_fill_file(placeholders, node_value_at(profile->files, 0));
    RefConfig *config = ref_config_parse(profile->name, text, error);
    if (!config) {
        return NULL;
    }
    bench.replay = replay_new(config, bench.plan, bench.now);
    virtual_host_start(&bench.host, bench.entry, config, bench.plan, bench.now);
    return &bench;
}

const char *device_exit_reason(Device *device)
{
    (void)device;
    return NULL;
}

void device_stop(Device *device)
{
    virtual_host_stop(&device->host);
}

Result *virtual_run(const RouterEntry *entry, const Vector *vector, const Profile *profile,
                    const char *folder, Replay **replay)
{
    bench = (Device){.entry = entry, .now = SECOND};
    Result *result = vector_run(vector, profile, folder, 0, -1);
    *replay = bench.replay;
    return result;
}
