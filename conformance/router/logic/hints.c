#include "conformance/router/logic/hints.h"

void ref_hint_at_start(const RefRouter *router)
{
    const RefConfig *config = router->config;
    if (!config->dialect->address_per_interface || config->address_per_interface) {
        return;
    }
    FOR_EACH_VALUE (const RefInterface, interface, config->interfaces) {
        if (!prefix_contains(interface->subnet, config->address)) {
            ref_log(router,
                    "%s is outside the subnet of %s, so NOS routers there need a route to it; "
                    "without 'address', each interface uses its own",
                    address_text(config->address).text, interface->name);
        }
    }
}

/* NOS sends no envelope to a router that it cannot hear, so its hello is the only sign (J1). */
void ref_hint_at_hello(RefRouter *router, const RspfPacket *packet)
{
    const RefConfig *config = router->config;
    if (!router->hinted_at_hello &&
        dialect_accepts(&dialect_nos, packet->version, packet->checksum_form) &&
        !dialect_accepts(&dialect_nos, config->version, config->checksum_form)) {
        router->hinted_at_hello = true;
        ref_log(router,
                "%s sends version %u; if it is NOS, it drops all our packets: set 'dialect: nos', "
                "and neither 'version' nor 'checksum'",
                address_text(packet->hello.router).text, packet->version);
    }
}

/* By 2.1 IV.6, the number with which NOS starts is newer than those that follow it (J3). */
void ref_hint_at_refusal(RefRouter *router, const Bulletin *held, const Bulletin *refused)
{
    if (!router->hinted_at_refusal && dialect_is_boot_sequence(&dialect_nos, held->sequence) &&
        dialect_is_newer(&dialect_nos, refused->sequence, held->sequence)) {
        router->hinted_at_refusal = true;
        ref_log(router,
                "%s began at sequence %u, as NOS does, so its bulletins from %u on look older and "
                "are refused; set 'dialect: nos' to work with NOS",
                address_text(held->origin).text, held->sequence, refused->sequence);
    }
}
