#include "analyzer/base/table.h"

typedef struct {
    size_t start; /* in the table's text */
    size_t width;
    Style style;
} Cell;

typedef struct {
    size_t width;
    bool right;
    bool used;
} Column;

struct Table {
    GArray *cells; /* the headings first */
    GString *text; /* each cell's, with its terminator */
    Column *columns;
    guint column_count;
};

static size_t width_of(const char *text, size_t length)
{
    size_t continuations = 0;
    for (size_t i = 0; i < length; i++) {
        continuations += ((uint8_t)text[i] & 0xC0) == 0x80;
    }
    return length - continuations;
}

void table_add_styled(Table *table, Style style, const char *text)
{
    const size_t length = strlen(text);
    const Cell cell = {table->text->len, width_of(text, length), style};
    Column *column = &table->columns[table->cells->len % table->column_count];
    column->width = MAX(column->width, cell.width);
    column->used |= table->cells->len >= table->column_count && *text && strcmp(text, "-") != 0;
    g_string_append_len(table->text, text, (gssize)length + 1);
    g_array_append_val(table->cells, cell);
}

Table *table_new(const char *headings)
{
    g_auto(GStrv) names = g_strsplit(headings, "|", -1);
    Table *table = g_new(Table, 1);
    table->cells = g_array_new(false, false, sizeof(Cell));
    table->text = g_string_new(NULL);
    table->column_count = g_strv_length(names);
    table->columns = g_new0(Column, table->column_count);
    for (guint i = 0; i < table->column_count; i++) {
        table->columns[i].right = names[i][0] == '>';
        table_add_styled(table, STYLE_FAINT, names[i] + table->columns[i].right);
    }
    return table;
}

void table_add(Table *table, const char *cell)
{
    table_add_styled(table, STYLE_PLAIN, cell);
}

void table_add_format(Table *table, const char *format, ...)
{
    g_autofree char *cell = FORMATTED(format);
    table_add_styled(table, STYLE_PLAIN, cell);
}

void table_add_blanks(Table *table, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        table_add(table, "");
    }
}

static void print_row(const Table *table, const Cell *cells, const Output *output, GString *line)
{
    size_t owed = 0; /* spaces are written only once something follows them */
    g_string_truncate(line, 0);
    for (guint i = 0; i < table->column_count; i++) {
        const Column *column = &table->columns[i];
        if (!column->used) {
            continue;
        }
        const char *text = table->text->str + cells[i].start;
        const size_t padding = column->width - cells[i].width;
        owed += 2 + (column->right ? padding : 0);
        for (; owed > 0 && *text; owed--) {
            g_string_append_c(line, ' ');
        }
        text_append_styled(line, output, cells[i].style, text);
        owed += column->right ? 0 : padding;
    }
    output_write(output, g_string_append_c(line, '\n'));
}

void table_print(Table *table, const Output *output)
{
    g_autoptr(GString) line = g_string_new(NULL);
    const guint count = table->column_count;
    for (guint row = 0; table->cells->len > count && row < table->cells->len / count; row++) {
        print_row(table, &g_array_index(table->cells, Cell, row * count), output, line);
    }
    g_string_free(table->text, true);
    g_array_unref(table->cells);
    g_free(table->columns);
    g_free(table);
}
