/* Why a path fails, in terms of the bulletins that routers hold. */
#include "analyzer/protocols/rspf/report/report.h"

#include "analyzer/protocols/rspf/beliefs/databases.h"
#include "analyzer/stations/router.h"

static bool covers(const Bulletin *bulletin, uint32_t address)
{
    for (uint32_t i = 0; i < bulletin->count; i++) {
        const RspfEntry *entry = &bulletin->entries[i];
        if (entry->cost != RSPF_COST_LOST && prefix_contains(rspf_entry_prefix(entry), address)) {
            return true;
        }
    }
    return false;
}

static void explain_no_route(GString *text, const Path *path, const ViewRouter *advertiser)
{
    const ViewRouter *here = path->last_router;
    const Bulletin *own = lsdb_find(database_of(advertiser), advertiser->own.origin)->bulletin;
    const LsdbEntry *held = lsdb_find(database_of(here), own->origin);
    if (!held) {
        g_string_append_printf(text, "this router holds no bulletin of it (sent with horizon %u)",
                               own->horizon);
    } else if (covers(held->bulletin, path->destination)) {
        g_string_append(text, "no chain of links in this router's database leads there");
    } else {
        g_string_append_printf(text, "not in the copy held here: %u.%u of frame %u, against %u.%u",
                               held->bulletin->sequence, held->bulletin->subsequence, held->frame,
                               own->sequence, own->subsequence);
    }
}

static bool append_disagreement(GString *text, const ViewRouter *a, const ViewRouter *b)
{
    FOR_EACH_VALUE (const LsdbEntry, mine, database_of(a)) {
        const LsdbEntry *theirs = lsdb_find(database_of(b), mine->bulletin->origin);
        if (theirs && theirs->bulletin->links_hash == mine->bulletin->links_hash) {
            continue;
        }
        g_string_append_printf(text, "of %s, %s holds %u.%u (frame %u) and %s holds ",
                               network_name_of(a->view->network, mine->bulletin->origin).text,
                               address_text(a->address).text, mine->bulletin->sequence,
                               mine->bulletin->subsequence, mine->frame,
                               address_text(b->address).text);
        if (theirs) {
            g_string_append_printf(text, "another list, %u.%u (frame %u)",
                                   theirs->bulletin->sequence, theirs->bulletin->subsequence,
                                   theirs->frame);
        } else {
            g_string_append(text, "nothing");
        }
        return true;
    }
    return false;
}

static void explain_loop(GString *text, const Path *path)
{
    const ViewRouter *start = path->last_router;
    bool on_loop = false;
    FOR_EACH_VALUE (const Hop, hop, path->hops) {
        if (on_loop && (append_disagreement(text, start, hop->from) ||
                        append_disagreement(text, hop->from, start))) {
            return;
        }
        on_loop |= hop->from == start;
    }
    g_string_append(text, "their databases agree, but they draw different routes from them");
}

void rspf_explain_path(GString *text, const Path *path, const ViewRouter *advertiser)
{
    if (path->end == PATH_LOOP) {
        explain_loop(text, path);
    } else {
        explain_no_route(text, path, advertiser);
    }
}
