#include "analyzer/audit/rule.h"

/* clang-format off */
const Rule rule_routing_loop = {"routing-loop", "Network",
    SEVERITY_ERROR, "Routers send traffic round in a circle",
    "V.3-routes-follow-paths", NULL,
    "Compare their databases with `rspfscope lsdb`; a faulty relay or unequal horizons may "
    "be the cause",
    "Found by walking each hop's own table once flooding has settled, where we are sure of "
    "every table on the way."};

const Rule rule_forwarding_loop = {"forwarding-loop", "Network",
    SEVERITY_ERROR, "A datagram was seen to go round in a circle",
    "V.3-routes-follow-paths", NULL,
    "Look for a manual route on the first router named. In JNOS, `route` lists them and `route drop` "
    "removes one; rspfref has them in `manual_routes`",
    "The same datagram was sent to the same station twice, with less time to live. This needs "
    "link addresses, and no knowledge of the routers' tables."};

const Rule rule_black_hole = {"black-hole", "Network",
    SEVERITY_ERROR, "Traffic is sent where it cannot go on",
    "V.3-routes-follow-paths", "C1",
    "If the next hop is dead, lower `rspf suspecttimer` and `rspf maxping` in JNOS, or `suspect` and "
    "`maxping` in rspfref. Otherwise `rspfscope path` names the bulletin that the router lacks",
    "A router routes through a neighbour that has gone, goes on using a link that fails its"
    " pings, or is sent traffic for which it has no route. A router that follows the text"
    " stops using such a link while it holds the bad news back, so that delay is no fault."};

const Rule rule_partition = {"partition", "Network",
    SEVERITY_ERROR, "The network has split",
    "V.2-least-cost", NULL,
    "Check the radios and the path between the two. No setting helps where there is only one way, "
    "so add a second link between the two parts",
    "Only for routers that were connected through a link since lost, and that are both "
    "still heard."};
/* clang-format on */

static void add_to_its_group(GPtrArray *rules, const Rule *rule)
{
    guint place = rules->len;
    while (place > 0 && strcmp(((const Rule *)rules->pdata[place - 1])->group, rule->group) != 0) {
        place--;
    }
    g_ptr_array_insert(rules, place > 0 ? (gint)place : -1, without_const(rule));
}

GPtrArray *rules_all(Protocols protocols)
{
    GPtrArray *rules = g_ptr_array_new();
    FOR_EACH_PROTOCOL (id) {
        protocols[id]->rules->list(rules);
    }
    add_to_its_group(rules, &rule_routing_loop);
    add_to_its_group(rules, &rule_forwarding_loop);
    add_to_its_group(rules, &rule_black_hole);
    add_to_its_group(rules, &rule_partition);
    return rules;
}

const Rule *rule_named(const GPtrArray *rules, const char *name)
{
    FOR_EACH (const Rule, rule, rules) {
        if (strcmp(rule->name, name) == 0) {
            return rule;
        }
    }
    return NULL;
}
