#include "analyzer/report/events.h"

#include "analyzer/report/causes.h"
#include "analyzer/report/findings.h"
#include "analyzer/stations/router.h"

enum {
    FRAME_WIDTH = 6,
    KIND_WIDTH = 10
};

const char *const event_kind_names[EVENT_KIND_COUNT] = {
    "router", "restart", "adjacency", "cost", "group", "route", "spread", "finding", "cause"};

void stamp_append(GString *line, Stamp stamp)
{
    if (stamp.timed) {
        g_string_append_c(g_string_append(line, time_text(stamp.time).text), ' ');
    }
    const gsize start = line->len;
    text_append_number(line, stamp.frame);
    while (line->len < start + FRAME_WIDTH) {
        g_string_insert_c(line, (gssize)start, ' ');
    }
    g_string_append_c(line, ' ');
}

void route_choice_append(GString *line, RouteChoice choice)
{
    if (!choice.route) {
        g_string_append(line, "none");
        return;
    }
    g_string_append(line, choice.route->hop_count > 0 ? "via" : "own group");
    for (uint32_t i = 0; i < choice.route->hop_count; i++) {
        g_string_append(line, i > 0 ? " or " : " ");
        g_string_append(line, address_text(route_next_hop(choice.table, choice.route, i)).text);
    }
    text_append_labelled(line, ", cost ", choice.route->cost);
}

static const char *status_phrase(const Change *change)
{
    if (g_str_equal(change->new_state, "heard")) {
        return !change->old_state || g_str_equal(change->old_state, "unheard") ? "heard"
                                                                               : "heard again";
    }
    if (g_str_equal(change->new_state, "unknown")) {
        return "not heard, but the monitor was not listening";
    }
    return g_str_equal(change->new_state, "silent") ? "silent" : "known from a relayed bulletin";
}

static void append_adjacency(GString *line, const Output *output, const Change *change)
{
    const bool up = g_str_equal(change->new_state, "good");
    const bool lost = g_str_equal(change->new_state, "lost");
    text_append_styled(line, output,
                       up     ? STYLE_GOOD
                       : lost ? STYLE_BAD
                              : STYLE_WARNING,
                       up ? "up" : change->new_state);
    if (up) {
        g_string_append_printf(line, ", cost %u", change->new_cost);
    }
    if (change->old_state) {
        g_string_append_printf(line, " (was %s)", change->old_state);
    }
}

static void append_group(GString *line, const Change *change)
{
    g_string_append_printf(line, "node group %s ", prefix_text(change->prefix).text);
    if (change->old_cost != 0 && change->new_cost != 0) {
        g_string_append_printf(line, "cost %u -> %u", change->old_cost, change->new_cost);
    } else {
        g_string_append_printf(
            line, change->new_cost != 0 ? "offered, cost %u" : "withdrawn (cost was %u)",
            change->new_cost + change->old_cost);
    }
}

static void append_spread(GString *line, const Network *network, const Spread *spread)
{
    g_string_append_printf(line, "change of frame %u ", spread->first_frame);
    if (spread->reached == spread->expected && spread->expected > 1) {
        g_string_append_printf(line, "reached all %u other routers", spread->expected);
    } else {
        g_string_append_printf(line, "reached %u of %u other router%s", spread->reached,
                               spread->expected, plural(spread->expected));
    }
    if (spread->reached > 0 && network->timed) {
        g_string_append_printf(line, " in %s", duration_text(spread->duration).text);
    }
    if (spread->reached < spread->expected || spread->expected > 1) {
        g_string_append_printf(line, "; %s %s", spread->reached < spread->expected ? "not" : "last",
                               network_name_of(network, spread->straggler).text);
    }
    if (spread->reached < spread->expected && spread->horizon < spread->expected) {
        g_string_append_printf(line, "; its horizon is %u", spread->horizon);
    }
}

void change_append(GString *line, const Output *output, const Network *network,
                   const Change *change)
{
    const char *kind = event_kind_names[change->kind];
    g_string_append_len(g_string_append(line, kind), "          ",
                        KIND_WIDTH - (gssize)strlen(kind));
    g_string_append(g_string_append(line, name_text(change->router, change->callsign).text), ": ");
    switch (change->kind) {
    case CHANGE_ROUTER:
        text_append_styled(line, output,
                           g_str_equal(change->new_state, "silent") ? STYLE_WARNING : STYLE_PLAIN,
                           status_phrase(change));
        break;
    case CHANGE_RESTART:
        text_append_styled(line, output, STYLE_WARNING, "restarted");
        break;
    case CHANGE_ADJACENCY:
        g_string_append_printf(line, "%s ", network_name_of(network, change->prefix.address).text);
        append_adjacency(line, output, change);
        break;
    case CHANGE_COST:
        g_string_append_printf(line, "%s cost %u -> %u",
                               network_name_of(network, change->prefix.address).text,
                               change->old_cost, change->new_cost);
        break;
    case CHANGE_GROUP:
        append_group(line, change);
        break;
    case CHANGE_ROUTE:
        g_string_append_c(g_string_append(line, prefix_text(change->prefix).text), ' ');
        route_choice_append(line, change->old_route);
        route_choice_append(g_string_append(line, " -> "), change->new_route);
        break;
    case CHANGE_SPREAD:
        append_spread(line, network, &change->spread);
        break;
    case CHANGE_KIND_COUNT:
        break;
    }
}

void finding_append(GString *line, const Output *output, const Network *network,
                    const Finding *finding)
{
    const bool holds = periods_go_on(finding->periods);
    g_autoptr(GString) text = g_string_new(NULL);
    finding_append_heading(text, network, finding);
    g_string_append(text, finding->message);
    g_string_append(line, holds ? "finding   " : "cleared   ");
    text_append_styled(line, output, holds ? severity_style(finding->severity) : STYLE_FAINT,
                       text->str);
}

void cause_append(GString *line, const Output *output, const Cause *cause, CauseState state)
{
    static const char *const leads[] = {"", "over, ", "now part of another cause, "};
    g_autoptr(GString) text = g_string_new(leads[state]);
    g_string_append_printf(text, "%s %s: %s", severity_name(cause->severity), cause->rule->name,
                           cause->message->str);
    if (state == CAUSE_RAISED) {
        g_string_append_printf(text, " %s.", cause->rule->advice);
    }
    g_string_append(line, "cause     ");
    text_append_styled(line, output,
                       state == CAUSE_RAISED ? severity_style(cause->severity) : STYLE_PLAIN,
                       text->str);
}

json_t *event_json(const char *event, Stamp stamp)
{
    return json_pack("{ss si sI so}", "event", event, "schema", JSON_SCHEMA, "frame",
                     (json_int_t)stamp.frame, "time",
                     stamp.timed ? json_of_time(stamp.time) : json_null());
}

json_t *route_choice_json(RouteChoice choice)
{
    if (!choice.route) {
        return json_null();
    }
    const Route *route = choice.route;
    json_t *hops = json_of_addresses(choice.table->hops, route->first_hop, route->hop_count);
    return json_pack("{so so sI}", "next_hop",
                     route->hop_count > 0 ? json_of_address(route->next_hop) : json_null(),
                     "next_hops", hops, "cost", (json_int_t)route->cost);
}

static void put_spread(json_t *object, const Spread *spread, bool timed)
{
    const bool known = timed && spread->reached > 0;
    json_put_number(object, "sequence", spread->sequence);
    json_put_number(object, "subsequence", spread->subsequence);
    json_put_number(object, "first_frame", spread->first_frame);
    json_put(object, "seconds", known ? json_real(time_seconds(spread->duration)) : json_null());
    json_put_number(object, "horizon", spread->horizon);
    json_put_number(object, "reached", spread->reached);
    json_put_number(object, "expected", spread->expected);
    json_put(object, spread->reached == spread->expected ? "last" : "missing",
             json_of_address(spread->straggler));
}

json_t *change_json(const Change *change, Stamp stamp)
{
    const ChangeKind kind = change->kind;
    json_t *object = event_json(event_kind_names[kind], stamp);
    json_put(object, "router", json_of_address(change->router));
    json_put(object, "callsign", json_of_callsign(change->callsign));
    if (kind == CHANGE_ADJACENCY || kind == CHANGE_COST) {
        json_put(object, "neighbour", json_of_address(change->prefix.address));
    } else if (kind == CHANGE_GROUP || kind == CHANGE_ROUTE) {
        json_put(object, "prefix", json_of_prefix(change->prefix));
    }
    if (kind == CHANGE_ROUTER || kind == CHANGE_ADJACENCY) {
        json_put(object, "old", change->old_state ? json_string(change->old_state) : json_null());
        json_put(object, "new", json_string(change->new_state));
    } else if (kind == CHANGE_COST || kind == CHANGE_GROUP) {
        json_put(object, "old", json_of_cost(change->old_cost));
        json_put(object, "new", json_of_cost(change->new_cost));
    } else if (kind == CHANGE_ROUTE) {
        json_put(object, "old", route_choice_json(change->old_route));
        json_put(object, "new", route_choice_json(change->new_route));
    } else if (kind == CHANGE_SPREAD) {
        put_spread(object, &change->spread, stamp.timed);
    }
    if (kind == CHANGE_ADJACENCY) {
        json_put(object, "cost", json_of_cost(change->new_cost));
    }
    return object;
}

json_t *finding_event_json(const Network *network, const Finding *finding, Stamp stamp)
{
    json_t *object = event_json("finding", stamp);
    json_put(object, "state", json_string(periods_go_on(finding->periods) ? "raised" : "cleared"));
    json_object_update_new(object, finding_json(network, finding));
    return object;
}

json_t *cause_event_json(const Network *network, const Cause *cause, CauseState state, Stamp stamp)
{
    static const char *const states[] = {"raised", "cleared", "replaced"};
    json_t *object = event_json("cause", stamp);
    json_put(object, "state", json_string(states[state]));
    json_object_update_new(object, cause_json(network, cause));
    return object;
}
