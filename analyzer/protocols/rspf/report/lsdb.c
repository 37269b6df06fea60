/* A router's link-state database, with all that RSPF holds of each bulletin. */
#include "analyzer/protocols/rspf/report/report.h"

#include "analyzer/protocols/rspf/beliefs/databases.h"
#include "analyzer/stations/router.h"

static void add_entry(Table *table, const Network *network, const RspfEntry *entry)
{
    const bool host = entry->bits == IPV4_HOST_BITS;
    const Callsign callsign = network_callsign_of(network, entry->address);
    table_add(table, prefix_text(rspf_entry_prefix(entry)).text);
    table_add(table, host && callsign_is_set(callsign) ? callsign_text(callsign).text : "");
    table_add_format(table, "%u", entry->cost);
    table_add_format(table, "%u", entry->horizon);
}

/* Blank where only one number is possible. */
static void add_range(Table *table, SequenceRange range)
{
    if (range.has_oldest && range.has_newest && range.oldest == range.newest) {
        table_add(table, "");
    } else if (range.has_oldest && range.has_newest) {
        table_add_format(table, "%u to %u", range.oldest, range.newest);
    } else if (range.has_oldest) {
        table_add_format(table, "%u or newer", range.oldest);
    } else {
        table_add_format(table, range.has_newest ? "%u or older" : "any", range.newest);
    }
}

static void add_lsdb_entry(Table *table, const ViewRouter *router, const LsdbEntry *held)
{
    const Network *network = router->view->network;
    const Bulletin *bulletin = held->bulletin;
    table_add(table, address_text(bulletin->origin).text);
    table_add(table, callsign_or_dash(network_callsign_of(network, bulletin->origin)).text);
    table_add_format(table, "%u.%u%s", bulletin->sequence, bulletin->subsequence,
                     held->partial ? " (part)" : "");
    add_range(table, sequence_range_of(router, bulletin));
    table_add_evidence(table, (Evidence)held->evidence);
    table_add_format(table, "%u", held->frame);
    if (bulletin->count == 0) {
        table_add(table, "nothing");
        table_add_blanks(table, 3);
    }
    for (uint32_t i = 0; i < bulletin->count; i++) {
        table_add_blanks(table, i == 0 ? 0 : 6);
        add_entry(table, network, &bulletin->entries[i]);
    }
}

/* Each way in which the router has shown that it differs from its dialect. */
static GPtrArray *learned_behaviours(const Router *router)
{
    static const char *const orders[] = {[SEQUENCE_WRAPPING] = "wrapping sequence numbers",
                                         [SEQUENCE_LOLLIPOP] = "signed sequence numbers",
                                         [SEQUENCE_LINEAR] = "sequence numbers that never wrap"};
    const Dialect *shown = dialect_of(router);
    const Dialect *prior = rspf_of(router)->prior;
    GPtrArray *phrases = g_ptr_array_new();
    if (shown->sequence_order != prior->sequence_order) {
        g_ptr_array_add(phrases, without_const(orders[shown->sequence_order]));
    }
    if (shown->relays_at_once != prior->relays_at_once) {
        g_ptr_array_add(phrases, without_const(shown->relays_at_once ? "relays at once"
                                                                     : "relays with its updates"));
    }
    if (shown->relays_merged_news != prior->relays_merged_news) {
        g_ptr_array_add(phrases,
                        without_const(shown->relays_merged_news ? "merges news into the list"
                                                                : "relays news as it is"));
    }
    return phrases;
}

void rspf_print_database(const Output *output, const ViewRouter *router)
{
    Table *table =
        table_new("ORIGIN|CALLSIGN|>NUMBER|CAN BE|EVIDENCE|>FRAME|LISTS||>COST|>HORIZON");
    FOR_EACH_VALUE (const LsdbEntry, held, database_of(router)) {
        add_lsdb_entry(table, router, held);
    }
    table_print(table, output);
    if (database_of(router)->len == 0) {
        output_line(output, STYLE_PLAIN, "  No bulletin is known to have reached it.");
    }
    g_autoptr(GPtrArray) behaviours = learned_behaviours(router->router);
    FOR_EACH (const char, phrase, behaviours) {
        output_line(output, STYLE_PLAIN, "  Unlike its dialect: %s.", phrase);
    }
}

static json_t *range_json(SequenceRange range)
{
    return json_pack("[oo]", range.has_oldest ? json_integer(range.oldest) : json_null(),
                     range.has_newest ? json_integer(range.newest) : json_null());
}

static json_t *lsdb_entry_json(const ViewRouter *router, const LsdbEntry *held)
{
    const Bulletin *bulletin = held->bulletin;
    json_t *entries = json_array();
    for (uint32_t i = 0; i < bulletin->count; i++) {
        const RspfEntry *entry = &bulletin->entries[i];
        json_push(entries,
                  json_pack("{so si si si}", "prefix", json_of_prefix(rspf_entry_prefix(entry)),
                            "cost", entry->cost, "horizon", entry->horizon, "erp", entry->erp));
    }
    return json_pack("{so si si so ss sI sb so}", "origin", json_of_address(bulletin->origin),
                     "sequence", bulletin->sequence, "subsequence", bulletin->subsequence,
                     "sequence_range", range_json(sequence_range_of(router, bulletin)), "evidence",
                     evidence_name((Evidence)held->evidence), "frame", (json_int_t)held->frame,
                     "partial", held->partial, "adjacencies", entries);
}

void rspf_put_database_json(json_t *object, const ViewRouter *router)
{
    json_t *bulletins = json_array();
    FOR_EACH_VALUE (const LsdbEntry, held, database_of(router)) {
        json_push(bulletins, lsdb_entry_json(router, held));
    }
    json_put(object, "bulletins", bulletins);
    json_t *phrases = json_array();
    g_autoptr(GPtrArray) behaviours = learned_behaviours(router->router);
    FOR_EACH (const char, phrase, behaviours) {
        json_push(phrases, json_string(phrase));
    }
    json_put(object, "learned_behaviours", phrases);
}
