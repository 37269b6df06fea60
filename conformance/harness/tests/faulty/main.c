/* Usage: faulty_router FAULT CONFIG.yaml. The faults of configuration are here too. */
#include <signal.h>
#include <stdlib.h>

#include "conformance/harness/tests/faulty/fault.h"
#include "conformance/router/host/command.h"
#include "conformance/router/host/settings.h"

static const char *fault;
static RefRouter *the_router;

bool fault_is(const char *name)
{
    return strcmp(fault, name) == 0;
}

RefRouter *faulty_router(void)
{
    return the_router;
}

bool has_station_in(RefState state, uint32_t address)
{
    FOR_EACH (const RefStation, station, the_router->stations) {
        if (station->address == address && station->state == state) {
            return true;
        }
    }
    return false;
}

void crash(void)
{
    (void)raise(SIGKILL);
    abort();
}

WRAP(RefRouter *, ref_router_new, const RefConfig *config, BulletinPool *pool,
     const RefCallbacks *callbacks, Time now)
{
    if (fault_is("ip-fragments")) {
        ref_config_interface(config, 0)->mtu = 1500;
    }
    return the_router = real_ref_router_new(config, pool, callbacks, now);
}

static void spoil_timers(RefTimers *timers)
{
    timers->hello = fault_is("hellos-too-rare")    ? timers->hello * 5 / 2
                    : fault_is("hellos-too-often") ? timers->hello / 4
                                                   : timers->hello;
    timers->update = fault_is("updates-too-rare")    ? timers->update * 3
                     : fault_is("updates-too-often") ? timers->update / 4
                                                     : timers->update;
    timers->suspect = fault_is("suspects-too-soon") ? timers->hello * 4 / 3 : timers->suspect;
    timers->hold = fault_is("bad-news-at-once") ? MILLISECOND : timers->hold;
    timers->end_node = fault_is("end-nodes-expire-with-arp") ? 2 * SECOND : timers->end_node;
}

static void spoil_links(RefConfig *config)
{
    const uint8_t first_cost = ref_config_interface(config, 0)->cost;
    FOR_EACH_VALUE (RefInterface, interface, config->interfaces) {
        interface->cost += fault_is("cost-plus-one");
        interface->cost = fault_is("one-cost-for-all-ports") ? first_cost : interface->cost;
        interface->cost = fault_is("cost-200") ? 200 : interface->cost;
        interface->broadcast =
            fault_is("wrong-broadcast-address") ? UINT32_MAX : interface->broadcast;
    }
    FOR_EACH_VALUE (RefGroup, group, config->groups) {
        group->cost = fault_is("group-cost-ignored") ? first_cost : group->cost;
    }
    RefHorizons *horizons = &config->horizons;
    horizons->link += fault_is("link-horizon-plus-one");
    if (fault_is("one-horizon-setting")) {
        horizons->group = horizons->local = horizons->portable = horizons->link;
    }
}

WRAP(RefConfig *, ref_config_load, const char *path, GError **error)
{
    RefConfig *config = real_ref_config_load(path, error);
    if (!config) {
        return NULL;
    }
    spoil_timers(&config->timers);
    spoil_links(config);
    config->maxping =
        (uint8_t)(config->maxping + fault_is("one-ping-too-many") - fault_is("one-ping-too-few"));
    config->checksum_form =
        fault_is("plain-checksum-only") ? RSPF_CHECKSUM_PLAIN : config->checksum_form;
    config->last_flag &= !fault_is("no-last-flag");
    config->maximum_cost = fault_is("no-maximum-cost") ? 0 : config->maximum_cost;
    config->quality_threshold = fault_is("quality-ignored") ? 0 : config->quality_threshold;
    if (fault_is("no-node-groups")) {
        g_array_set_size(config->groups, 0);
    }
    if (fault_is("no-manual-routes")) {
        g_array_set_size(config->manual_routes, 0);
    }
    return config;
}

WRAP(bool, ref_settings_apply, const RefConfig *config, GError **error)
{
    return real_ref_settings_apply(config, error) &&
           (!fault_is("sends-redirects") ||
            g_file_set_contents_full("/proc/sys/net/ipv4/conf/all/send_redirects", "1", 1,
                                     G_FILE_SET_CONTENTS_NONE, 0644, error));
}

int main(int argc, char **argv)
{
    fault = argc > 1 ? argv[1] : "";
    return argc > 1 ? rspfref_main(argv + 1) : EXIT_FAILURE;
}
