/* Each router's adjacency table and link-state database. */
#include "analyzer/report/report.h"
#include "analyzer/stations/adjacency.h"
#include "analyzer/stations/router.h"

static Callsign callsign_of(const Network *network, const Adjacency *adjacency)
{
    const Port *port = adjacency_neighbour_port(adjacency);
    return port ? port->callsign : network_callsign_of(network, adjacency->address);
}

void adjacencies_print(const Report *report, const Router *router)
{
    static const Style styles[] = {STYLE_PLAIN, STYLE_WARNING, STYLE_GOOD, STYLE_WARNING,
                                   STYLE_BAD};
    const Network *network = report->snapshot->network;
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router);
    Table *table = table_new("NEIGHBOUR|CALLSIGN|CHANNEL|STATE|>COST|>LOSS AT MONITOR|>FRAME");
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        const AdjacencyState state = adjacency_state(network, adjacency);
        const Channel *channel = adjacency_channel(adjacency);
        table_add(table, address_text(adjacency->address).text);
        table_add(table, callsign_or_dash(callsign_of(network, adjacency)).text);
        table_add(table, channel ? channel->name : "-");
        table_add_styled(table, styles[state], adjacency_state_name(state));
        if (adjacency->listed) {
            table_add_format(table, "%u", adjacency->cost);
        } else {
            table_add(table, "-");
        }
        table_add_loss(table, adjacency_neighbour_port(adjacency));
        table_add_format(table, "%u", adjacency->frame);
    }
    table_print(table, report->output);
    if (adjacencies->len > 0) {
        output_line(report->output, STYLE_PLAIN, "%s", "");
    }
}

static void add_entry(Table *table, const Network *network, const RspfEntry *entry)
{
    const bool host = entry->bits == IPV4_HOST_BITS;
    const Callsign callsign = network_callsign_of(network, entry->address);
    table_add(table, prefix_text(rspf_entry_prefix(entry)).text);
    table_add(table, host && callsign_is_set(callsign) ? callsign_text(callsign).text : "");
    table_add_format(table, "%u", entry->cost);
    table_add_format(table, "%u", entry->horizon);
}

static void add_lsdb_entry(Table *table, const Network *network, const LsdbEntry *lsdb_entry)
{
    const Bulletin *bulletin = lsdb_entry->bulletin;
    table_add(table, address_text(bulletin->origin).text);
    table_add(table, callsign_or_dash(network_callsign_of(network, bulletin->origin)).text);
    table_add_format(table, "%u.%u%s", bulletin->sequence, bulletin->subsequence,
                     lsdb_entry->partial ? " (part)" : "");
    table_add_evidence(table, (Evidence)lsdb_entry->evidence);
    table_add_format(table, "%u", lsdb_entry->frame);
    if (bulletin->count == 0) {
        table_add(table, "nothing");
        table_add_blanks(table, 3);
    }
    for (uint32_t i = 0; i < bulletin->count; i++) {
        table_add_blanks(table, i == 0 ? 0 : 5);
        add_entry(table, network, &bulletin->entries[i]);
    }
}

void lsdb_print(const Report *report)
{
    FOR_EACH (const RouterView, view, report->views) {
        if (view != report->views->pdata[0]) {
            output_line(report->output, STYLE_PLAIN, "%s", "");
        }
        router_print_heading(report, "Database of", view->router);
        adjacencies_print(report, view->router);
        Table *table = table_new("ORIGIN|CALLSIGN|>NUMBER|EVIDENCE|>FRAME|LISTS||>COST|>HORIZON");
        FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, view->database) {
            add_lsdb_entry(table, report->snapshot->network, lsdb_entry);
        }
        table_print(table, report->output);
        if (view->database->len == 0) {
            output_line(report->output, STYLE_PLAIN, "  No bulletin is known to have reached it.");
        }
    }
}

json_t *adjacencies_json(const Report *report, const Router *router)
{
    const Network *network = report->snapshot->network;
    g_autoptr(GPtrArray) adjacencies = adjacencies_in_table(network, router);
    json_t *list = json_array();
    FOR_EACH (const Adjacency, adjacency, adjacencies) {
        const Channel *channel = adjacency_channel(adjacency);
        json_t *object =
            json_pack("{so so ss? ss so}", "address", json_of_address(adjacency->address),
                      "callsign", json_of_callsign(callsign_of(network, adjacency)), "channel",
                      channel ? channel->name : NULL, "state",
                      adjacency_state_name(adjacency_state(network, adjacency)), "cost",
                      adjacency->listed ? json_integer(adjacency->cost) : json_null());
        json_put_loss(object, adjacency_neighbour_port(adjacency));
        json_put_number(object, "frame", adjacency->frame);
        json_push(list, object);
    }
    return list;
}

static json_t *lsdb_entry_json(const LsdbEntry *lsdb_entry)
{
    const Bulletin *bulletin = lsdb_entry->bulletin;
    json_t *entries = json_array();
    for (uint32_t i = 0; i < bulletin->count; i++) {
        const RspfEntry *entry = &bulletin->entries[i];
        json_push(entries,
                  json_pack("{so si si si}", "prefix", json_of_prefix(rspf_entry_prefix(entry)),
                            "cost", entry->cost, "horizon", entry->horizon, "erp", entry->erp));
    }
    return json_pack("{so si si ss sI sb so}", "origin", json_of_address(bulletin->origin),
                     "sequence", bulletin->sequence, "subsequence", bulletin->subsequence,
                     "evidence", evidence_name((Evidence)lsdb_entry->evidence), "frame",
                     (json_int_t)lsdb_entry->frame, "partial", lsdb_entry->partial, "adjacencies",
                     entries);
}

void lsdb_print_json(const Report *report)
{
    JsonDocument document = json_document_start(report->output);
    json_document_start_list(&document, "routers");
    FOR_EACH (const RouterView, view, report->views) {
        json_t *router = router_json(report, view->router);
        json_t *bulletins = json_array();
        FOR_EACH_VALUE (const LsdbEntry, lsdb_entry, view->database) {
            json_push(bulletins, lsdb_entry_json(lsdb_entry));
        }
        json_put(router, "adjacencies", adjacencies_json(report, view->router));
        json_put(router, "bulletins", bulletins);
        json_document_push(&document, router);
    }
    json_document_end_list(&document);
    json_document_end(&document);
}
