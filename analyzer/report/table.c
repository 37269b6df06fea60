#include "analyzer/report/table.h"

typedef struct {
    char *text;
    Style style;
} Cell;

typedef struct {
    size_t width;
    bool right;
    bool used;
} Column;

struct Table {
    GArray *cells; /* the headings first */
    Column *columns;
    guint column_count;
};

static void add_cell(Table *table, Style style, char *text)
{
    Column *column = &table->columns[table->cells->len % table->column_count];
    column->width = MAX(column->width, (size_t)g_utf8_strlen(text, -1));
    column->used |= table->cells->len >= table->column_count && *text && strcmp(text, "-") != 0;
    const Cell cell = {text, style};
    g_array_append_val(table->cells, cell);
}

Table *table_new(const char *headings)
{
    g_auto(GStrv) names = g_strsplit(headings, "|", -1);
    Table *table = g_new(Table, 1);
    table->cells = g_array_new(false, false, sizeof(Cell));
    table->column_count = g_strv_length(names);
    table->columns = g_new0(Column, table->column_count);
    for (guint i = 0; i < table->column_count; i++) {
        table->columns[i].right = names[i][0] == '>';
        add_cell(table, STYLE_FAINT, g_strdup(names[i] + table->columns[i].right));
    }
    return table;
}

void table_add(Table *table, const char *cell)
{
    add_cell(table, STYLE_PLAIN, g_strdup(cell));
}

void table_add_styled(Table *table, Style style, const char *cell)
{
    add_cell(table, style, g_strdup(cell));
}

void table_add_format(Table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_cell(table, STYLE_PLAIN, g_strdup_vprintf(format, arguments));
    va_end(arguments);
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
        const size_t padding = column->width - (size_t)g_utf8_strlen(cells[i].text, -1);
        owed += 2 + (column->right ? padding : 0);
        for (; owed > 0 && *cells[i].text; owed--) {
            g_string_append_c(line, ' ');
        }
        text_append_styled(line, output, cells[i].style, cells[i].text);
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
    FOR_EACH_VALUE (Cell, cell, table->cells) {
        g_free(cell->text);
    }
    g_array_unref(table->cells);
    g_free(table->columns);
    g_free(table);
}
