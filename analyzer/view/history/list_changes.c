#include "analyzer/view/history/list_changes.h"

static uint8_t cost_in(const Bulletin *list, Prefix prefix)
{
    const RspfEntry *entry = list ? bulletin_find(list, prefix) : NULL;
    return entry && entry->cost != RSPF_COST_LOST ? entry->cost : 0;
}

void lists_compare(const Bulletin *old, const Bulletin *new, ListChangeHandler *handler,
                   void *context)
{
    for (int pass = 0; pass < 2; pass++) {
        const Bulletin *list = pass == 0 ? old : new;
        for (uint32_t i = 0; list && i < list->count; i++) {
            const Prefix prefix = rspf_entry_prefix(&list->entries[i]);
            const uint8_t was = cost_in(old, prefix);
            const uint8_t is = cost_in(new, prefix);
            if (was != is && (pass == 1) == (is != 0) &&
                bulletin_find(list, prefix) == &list->entries[i]) {
                handler(context, prefix, was, is);
            }
        }
    }
}
