#include "conformance/router/logic/reassembly.h"

#include "conformance/router/logic/flood.h"

static void on_incomplete(void *router, const RspfReassembled *envelope)
{
    if (envelope->outcome == RSPF_EVICTED) {
        ref_log_limit(router, "too many incomplete envelopes; the oldest are given up");
    }
    ref_flood_envelope(router, envelope->user_data, &envelope->content);
}

void ref_reassembly_start(RefRouter *router)
{
    router->reassembler = (RspfReassembler){
        .on_incomplete = on_incomplete,
        .context = router,
        .user_size = sizeof(RefPeer),
        .timeout = router->config->timers.fragment - 1, /* it ends when the timer is due */
        .in_order = true,
    };
}

void ref_reassembly_add(RefRouter *router, const RefPeer *sender, uint32_t destination,
                        const RspfFragment *fragment)
{
    const RspfReception reception = {.link = sender->interface,
                                     .source = sender->address,
                                     .destination = destination,
                                     .time = router->now,
                                     .user_data = sender};
    const RspfReassembled *complete =
        rspf_reassembler_add(&router->reassembler, &reception, fragment).complete;
    if (complete) {
        ref_flood_envelope(router, sender, &complete->content);
    }
}
