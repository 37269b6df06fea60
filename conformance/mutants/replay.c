#include "conformance/mutants/replay.h"

typedef struct {
    Time time;
    uint8_t port;
    uint8_t *octets;
    size_t length;
} HostInput;

static void clear_input(void *input)
{
    g_free(((HostInput *)input)->octets);
}

Replay *replay_new(RefConfig *config, const AddressPlan *plan, Time start)
{
    const Replay replay = {config, *plan, start, g_array_new(false, false, sizeof(HostInput)), 0};
    g_array_set_clear_func(replay.inputs, clear_input);
    return g_memdup2(&replay, sizeof replay);
}

void replay_free(Replay *replay)
{
    ref_config_free(replay->config);
    g_array_unref(replay->inputs);
    g_free(replay);
}

static void give(VirtualHost *host, const HostInput *input)
{
    host->now = input->time;
    if (input->length > 0) {
        virtual_host_receive(host, input->port, (Bytes){input->octets, input->length});
    }
    virtual_host_advance(host, input->time);
}

void replay_give(Replay *replay, VirtualHost *host, Time now, uint8_t port, Bytes frame)
{
    const HostInput input = {now, port, g_memdup2(frame.data, frame.length), frame.length};
    g_array_append_val(replay->inputs, input);
    give(host, &input);
    replay->digest = host->digest;
}

/* The mutant's timers run only when it has asked for that. */
bool replay_is_answered_alike(const Replay *replay, const RouterEntry *entry)
{
    VirtualHost host;
    virtual_host_start(&host, entry, replay->config, &replay->plan, replay->start);
    FOR_EACH_VALUE (const HostInput, input, replay->inputs) {
        while (MAX(host.deadline, host.now) + MILLISECOND < input->time) {
            virtual_host_advance(&host, MAX(host.deadline, host.now + MILLISECOND));
        }
        if (input->length > 0 || host.deadline <= input->time) {
            give(&host, input);
        }
    }
    virtual_host_stop(&host);
    return host.digest == replay->digest;
}
