#include "analyzer/report/page/table_edits.h"

#include "analyzer/base/json.h"

/* Rows that are kept, and the difference that follows them. */
typedef struct {
    guint step;
    guint kept;
    guint dropped;
    guint inserted;
} Splice;

struct TableEdits {
    const char *cells;
    GArray *old_rows;
    GArray *new_rows;
    GArray *splices;  /* of all steps */
    GArray *inserted; /* their rows, in the same order */
};

static GArray *rows_new(void)
{
    return g_array_new(false, false, sizeof(Row));
}

TableEdits *table_edits_new(const char *cells)
{
    TableEdits *table = g_new(TableEdits, 1);
    *table = (TableEdits){cells, rows_new(), rows_new(), g_array_new(false, false, sizeof(Splice)),
                          rows_new()};
    return table;
}

void table_edits_free(TableEdits *table)
{
    g_array_unref(table->old_rows);
    g_array_unref(table->new_rows);
    g_array_unref(table->splices);
    g_array_unref(table->inserted);
    g_free(table);
}

Row *table_edits_rows(TableEdits *table, guint count)
{
    return (Row *)(void *)g_array_set_size(table->new_rows, count)->data;
}

static const Row *row_at(const GArray *rows, guint index)
{
    return index < rows->len ? &g_array_index(rows, Row, index) : NULL;
}

static void append_rows(GArray *to, const GArray *from, guint first, guint count)
{
    if (count > 0) {
        g_array_append_vals(to, row_at(from, first), count);
    }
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

void table_edits_end_step(TableEdits *table, guint step)
{
    for (guint old = 0, new = 0;;) {
        Splice splice = next_splice(table, old, new);
        if (splice.dropped + splice.inserted == 0) {
            break;
        }
        splice.step = step;
        g_array_append_val(table->splices, splice);
        append_rows(table->inserted, table->new_rows, new + splice.kept, splice.inserted);
        old += splice.kept + splice.dropped;
        new += splice.kept + splice.inserted;
    }
    GArray *spare = table->old_rows;
    table->old_rows = table->new_rows;
    table->new_rows = g_array_set_size(spare, 0);
}

/* The next splice and inserted row to apply, and the rows that the earlier ones gave. */
typedef struct {
    const TableEdits *table;
    guint splice;
    guint inserted;
    GArray *rows;
} EditCursor;

static bool has_splice_at(const EditCursor *cursor, guint step)
{
    const GArray *splices = cursor->table->splices;
    return cursor->splice < splices->len &&
           g_array_index(splices, Splice, cursor->splice).step == step;
}

static void apply_step(EditCursor *cursor, guint step)
{
    g_autoptr(GArray) old = cursor->rows;
    cursor->rows = g_array_sized_new(false, false, sizeof(Row), old->len);
    guint place = 0;
    while (has_splice_at(cursor, step)) {
        const Splice splice = g_array_index(cursor->table->splices, Splice, cursor->splice++);
        append_rows(cursor->rows, old, place, splice.kept);
        append_rows(cursor->rows, cursor->table->inserted, cursor->inserted, splice.inserted);
        place += splice.kept + splice.dropped;
        cursor->inserted += splice.inserted;
    }
    append_rows(cursor->rows, old, place, old->len - place);
}

void table_edits_thin(TableEdits *table, const bool *chosen, guint count)
{
    TableEdits *thinned = table_edits_new(table->cells);
    EditCursor cursor = {.table = table, .rows = rows_new()};
    bool changed = false;
    for (guint step = 0, kept = 0; step < count; kept += chosen[step++]) {
        if (has_splice_at(&cursor, step)) {
            apply_step(&cursor, step);
            changed = true;
        }
        if (chosen[step] && changed) {
            append_rows(thinned->new_rows, cursor.rows, 0, cursor.rows->len);
            table_edits_end_step(thinned, kept);
            changed = false;
        }
    }
    g_array_unref(cursor.rows);
    const TableEdits whole = *table;
    *table = *thinned;
    *thinned = whole;
    table_edits_free(thinned);
}

void table_edits_mark_words(const TableEdits *table, uint32_t *numbers)
{
    for (const char *cell = table->cells; (cell = strchr(cell, 'w')); cell++) {
        FOR_EACH_VALUE (const Row, row, table->inserted) {
            numbers[row->cells[cell - table->cells]] = 1;
        }
    }
}

static void renumber_column(GArray *rows, ptrdiff_t column, const uint32_t *numbers)
{
    FOR_EACH_VALUE (Row, row, rows) {
        row->cells[column] = numbers[row->cells[column]];
    }
}

void table_edits_renumber_words(TableEdits *table, const uint32_t *numbers)
{
    for (const char *cell = table->cells; (cell = strchr(cell, 'w')); cell++) {
        renumber_column(table->inserted, cell - table->cells, numbers);
        renumber_column(table->old_rows, cell - table->cells, numbers);
    }
}

/* Each with a comma after it. */
static void append_numbers(GString *edit, const uint32_t *numbers, size_t count)
{
    uint8_t text[ROW_CELLS * sizeof "4294967295"];
    Writer writer = writer_on(text, sizeof text);
    for (size_t i = 0; i < count; i++) {
        write_decimal(&writer, numbers[i]);
        write_u8(&writer, ',');
    }
    g_string_append_len(edit, (const char *)text, (gssize)writer.length);
}

json_t *table_edits_json(const TableEdits *table)
{
    const size_t width = strlen(table->cells);
    json_t *edits = json_object();
    g_autoptr(GString) edit = g_string_new(NULL);
    for (guint i = 0, row = 0; i < table->splices->len; i++) {
        const Splice *splice = &g_array_index(table->splices, Splice, i);
        const uint32_t counts[] = {splice->kept, splice->dropped, splice->inserted};
        append_numbers(edit, counts, G_N_ELEMENTS(counts));
        for (const guint end = row + splice->inserted; row < end; row++) {
            append_numbers(edit, g_array_index(table->inserted, Row, row).cells, width);
        }
        if (i + 1 == table->splices->len || splice[1].step != splice->step) {
            char key[sizeof "4294967295"];
            g_snprintf(key, sizeof key, "%u", splice->step);
            json_put(edits, key, json_stringn_nocheck(edit->str, edit->len - 1));
            g_string_truncate(edit, 0);
        }
    }
    return edits;
}
