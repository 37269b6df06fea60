#include "analyzer/report/page/table_edits.h"

#include "analyzer/base/json.h"

/* Rows that are kept, and the difference that follows them. */
typedef struct {
    guint kept;
    guint dropped;
    guint inserted;
} Splice;

TableEdits *table_edits_new(unsigned width)
{
    TableEdits *table = g_new(TableEdits, 1);
    *table = (TableEdits){width, g_array_new(false, false, sizeof(Row)),
                          g_array_new(false, false, sizeof(Row)), json_object()};
    return table;
}

void table_edits_free(void *data)
{
    TableEdits *table = data;
    g_array_unref(table->old_rows);
    g_array_unref(table->new_rows);
    json_decref(table->edits);
    g_free(table);
}

void table_edits_add(TableEdits *table, Row row)
{
    g_array_append_val(table->new_rows, row);
}

static const Row *row_at(const GArray *rows, guint index)
{
    return index < rows->len ? &g_array_index(rows, Row, index) : NULL;
}

static Splice next_splice(const TableEdits *table, guint old_start, guint new_start)
{
    for (Splice splice = {0};;) {
        const Row *old = row_at(table->old_rows, old_start + splice.kept + splice.dropped);
        const Row *new = row_at(table->new_rows, new_start + splice.kept + splice.inserted);
        const bool same = old && new &&memcmp(old->cells, new->cells, sizeof old->cells) == 0;
        if ((!old && !new) || (same && splice.dropped + splice.inserted > 0)) {
            return splice;
        }
        if (same) {
            splice.kept++;
        } else {
            splice.dropped += old && (!new || old->order <= new->order);
            splice.inserted += new && (!old || new->order <= old->order);
        }
    }
}

static void append_numbers(GString *edit, const uint32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        text_append_number(edit->len > 0 ? g_string_append_c(edit, ',') : edit, numbers[i]);
    }
}

static GString *edit_of(const TableEdits *table)
{
    GString *edit = g_string_new(NULL);
    for (guint old = 0, new = 0;;) {
        const Splice splice = next_splice(table, old, new);
        if (splice.dropped + splice.inserted == 0) {
            return edit;
        }
        const uint32_t counts[] = {splice.kept, splice.dropped, splice.inserted};
        append_numbers(edit, counts, G_N_ELEMENTS(counts));
        old += splice.kept + splice.dropped;
        new += splice.kept;
        for (guint i = 0; i < splice.inserted; i++) {
            append_numbers(edit, g_array_index(table->new_rows, Row, new ++).cells, table->width);
        }
    }
}

void table_edits_end_step(TableEdits *table, guint step)
{
    g_autoptr(GString) edit = edit_of(table);
    if (edit->len > 0) {
        g_autofree char *key = g_strdup_printf("%u", step);
        json_put(table->edits, key, json_string_nocheck(edit->str));
    }
    GArray *spare = table->old_rows;
    table->old_rows = table->new_rows;
    table->new_rows = g_array_set_size(spare, 0);
}
