#include "analyzer/report/deliveries.h"

#include "analyzer/stations/deliveries.h"
#include "analyzer/stations/router.h"

static Deliveries deliveries_on(const Path *path)
{
    const View *view = path->from->view;
    return view->actual ? (Deliveries){0}
                        : deliveries_from(view->network, path->from->address, path->destination);
}

static void append_outcome(GString *text, const Network *network, const Delivery *delivery)
{
    const NameText last = network_name_of(network, delivery->last);
    if (delivery->outcome == OUTCOME_ANSWERED) {
        g_string_append(text, "a ping was answered");
    } else if (delivery->outcome == OUTCOME_UNANSWERED) {
        g_string_append_printf(
            text, "a ping was last seen on its way to %s, and no answer was heard", last.text);
    } else if (delivery->outcome == OUTCOME_LOOPED) {
        g_string_append(text, "a datagram went round in a circle");
    } else if (delivery->outcome == OUTCOME_UNREACHABLE) {
        g_string_append_printf(text, "%s answered that it cannot reach the destination", last.text);
    } else if (delivery->last != 0) {
        g_string_append_printf(
            text, "a datagram was last seen on its way to %s, and nothing shows whether it arrived",
            last.text);
    } else {
        g_string_append(text, "nothing shows whether the datagram arrived");
    }
}

static void print_delivery(const Output *output, const Path *path, const Delivery *delivery)
{
    const Network *network = path->from->view->network;
    const bool worked = delivery->outcome == OUTCOME_ANSWERED;
    const bool failed = delivery->outcome > OUTCOME_ANSWERED;
    if (delivery->outcome == OUTCOME_NONE) {
        return;
    }
    g_autoptr(GString) text = g_string_new(worked   ? "Last seen to work"
                                           : failed ? "Last seen to fail"
                                                    : "Last used");
    if (network->timed) {
        g_string_append_printf(text, " at %s,",
                               time_text(delivery->time + delivery->clock_offset).text);
    }
    g_string_append_printf(text, " in frame %u: ", delivery->frame);
    append_outcome(text, network, delivery);
    const uint32_t first_hop = path->hops->len > 0 ? g_array_index(path->hops, Hop, 0).next_hop : 0;
    if (delivery->first_hop != 0 && first_hop != 0 &&
        !network_same_station(network, delivery->first_hop, first_hop)) {
        g_string_append_printf(text, ". That one took another way, through %s",
                               network_name_of(network, delivery->first_hop).text);
    }
    output_line(output, failed ? STYLE_WARNING : STYLE_PLAIN, "  %s.", text->str);
}

void deliveries_print(const Output *output, const Path *path)
{
    const Deliveries known = deliveries_on(path);
    const bool failed_last = known.failed.frame > known.worked.frame;
    print_delivery(output, path, &known.open);
    print_delivery(output, path, failed_last ? &known.failed : &known.worked);
    print_delivery(output, path, failed_last ? &known.worked : &known.failed);
    if (!path->from->view->actual &&
        known.open.frame + known.failed.frame + known.worked.frame == 0) {
        output_line(output, STYLE_FAINT, "  The monitor has heard no datagram from there for %s.",
                    address_text(path->destination).text);
    }
}

static json_t *delivery_json(const Network *network, const Delivery *delivery)
{
    static const char *const outcomes[] = {
        [OUTCOME_SENT] = "sent",         [OUTCOME_AWAITED] = "sent",
        [OUTCOME_ANSWERED] = "answered", [OUTCOME_UNANSWERED] = "unanswered",
        [OUTCOME_LOOPED] = "looped",     [OUTCOME_UNREACHABLE] = "unreachable"};
    if (delivery->outcome == OUTCOME_NONE) {
        return json_null();
    }
    const Time time = delivery->time + delivery->clock_offset;
    return json_pack("{ss sI so so so}", "outcome", outcomes[delivery->outcome], "frame",
                     (json_int_t)delivery->frame, "time",
                     network->timed ? json_of_time(time) : json_null(), "next_hop",
                     json_of_known_address(delivery->first_hop), "last",
                     json_of_known_address(delivery->last));
}

void deliveries_put_json(json_t *leg, const Path *path)
{
    const Network *network = path->from->view->network;
    const Deliveries known = deliveries_on(path);
    json_put(leg, "last_worked", delivery_json(network, &known.worked));
    json_put(leg, "last_failed", delivery_json(network, &known.failed));
    json_put(leg, "last_sent", delivery_json(network, &known.open));
}
