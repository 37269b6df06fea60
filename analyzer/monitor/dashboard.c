/* The screen and the keys. The panes are printed as text, and copied to the screen from that. */
#include "analyzer/monitor/dashboard.h"

#include <curses.h>
#include <locale.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "analyzer/report/decode.h"

enum {
    LINES_KEPT = 500,
    LEAST_COLUMNS = 40,
    LEAST_ROWS = 12,
    SIDE_STEP = 20
};

static const Time redraw_interval = SECOND / 2;

static const struct {
    const char *title;
    ReportPrinter *print; /* NULL for the events */
    bool of_router;
} tabs[] = {{"Routes", pane_routes, true},      {"Database", pane_database, true},
            {"Links", pane_links, true},        {"Stations", pane_stations, false},
            {"Findings", pane_findings, false}, {"Events", NULL, false}};

struct Dashboard {
    SCREEN *screen;
    bool colour;
    GQueue events;
    GQueue frames;
    Time draw_at;

    uint32_t selected; /* a router's address, which outlasts changes to the list */
    int move;          /* rows that the selection has yet to move */
    guint tab;
    int scroll;
    int page; /* the rows of the lower pane */
    int shift;
};

bool dashboard_check_terminal(GError **error)
{
    return (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) ||
           FAIL_WITH(error, "--dashboard needs a terminal for its input and output");
}

Dashboard *dashboard_open(GError **error)
{
    (void)setlocale(LC_CTYPE, "");
    SCREEN *screen = newterm(NULL, stdout, stdin);
    if (!screen) {
        SET_ERROR(error, "--dashboard cannot use this terminal; check TERM");
        return NULL;
    }
    Dashboard *dashboard = g_new0(Dashboard, 1);
    dashboard->screen = screen;
    dashboard->colour =
        output_on(stdout).colour && start_color() == OK && use_default_colors() == OK;
    for (short colour = COLOR_RED; dashboard->colour && colour <= COLOR_YELLOW; colour++) {
        (void)init_pair(colour, colour, -1);
    }
    (void)cbreak();
    (void)noecho();
    (void)curs_set(0);
    (void)keypad(stdscr, true);
    (void)nodelay(stdscr, true);
    return dashboard;
}

void dashboard_close(Dashboard *dashboard)
{
    (void)endwin();
    delscreen(dashboard->screen);
    g_queue_clear_full(&dashboard->events, g_free);
    g_queue_clear_full(&dashboard->frames, g_free);
    g_free(dashboard);
}

static void remember(GQueue *lines, char *line)
{
    g_queue_push_head(lines, line);
    if (lines->length > LINES_KEPT) {
        g_free(g_queue_pop_tail(lines));
    }
}

void dashboard_add_event(Dashboard *dashboard, const char *line)
{
    remember(&dashboard->events, g_strconcat("  ", line, NULL));
}

void dashboard_add_frame(Dashboard *dashboard, const Packet *packet, Time clock_offset)
{
    const Frame *frame = packet->frame;
    GString *line = g_string_new(NULL);
    g_string_printf(line, "%u %.8s", frame->number,
                    frame->timed ? time_of_day_text(frame->time + clock_offset).text : "");
    decode_append_content(line, &(Output){NULL, true}, packet);
    /* The callsigns are enough on a narrow screen. */
    if (packet->protocol && packet_has(packet, LAYER_AX25)) {
        g_autofree char *addresses = g_strdup_printf(" %s>%s", address_text(packet->ip.source).text,
                                                     address_text(packet->ip.destination).text);
        (void)g_string_replace(line, addresses, "", 1);
    }
    remember(&dashboard->frames, g_string_free(line, false));
}

void dashboard_resize(Dashboard *dashboard)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0) {
        (void)resizeterm(size.ws_row, size.ws_col);
        (void)clearok(stdscr, true);
    }
    dashboard->draw_at = 0;
}

static void use_attribute(attr_t attribute)
{
    (void)attrset((int)attribute);
}

static attr_t attribute_of(const Dashboard *dashboard, long code)
{
    if (code >= 31 && code <= 33) {
        return dashboard->colour ? (attr_t)COLOR_PAIR((int)code - 30) : A_NORMAL;
    }
    return code == 1 ? A_BOLD : code == 2 ? A_DIM : A_NORMAL;
}

/* The only escapes in the text are the colour codes that our own reports put there. */
static void put_line(const Dashboard *dashboard, int row, const char *text, int skip, attr_t base)
{
    use_attribute(base);
    (void)mvhline(row, 0, ' ' | base, COLS);
    int column = -skip;
    for (const char *at = text; *at;) {
        if (*at == '\033') {
            char *end;
            const attr_t attribute = attribute_of(dashboard, strtol(at + 2, &end, 10));
            use_attribute(base != A_NORMAL ? base : attribute);
            at = end + 1;
            continue;
        }
        const gunichar character = g_utf8_get_char(at);
        const int width = wcwidth((wchar_t)character);
        if (column + MAX(width, 1) > COLS) {
            (void)mvaddch(row, COLS - 1, '>');
            break;
        }
        if (column >= 0) {
            (void)mvaddnwstr(row, column, (const wchar_t[]){width < 0 ? L'?' : (wchar_t)character},
                             1);
        }
        column += ABS(width);
        at = g_utf8_next_char(at);
    }
    use_attribute(A_NORMAL);
}

static GStrv lines_of(const Report *report, ReportPrinter *print)
{
    g_autofree char *text = report_to_text(*report, print, true);
    return g_strsplit(g_strchomp(text), "\n", -1);
}

static void draw_title(const Dashboard *dashboard, const Monitor *monitor, const Report *report)
{
    unsigned counts[SEVERITY_ERROR + 1] = {0};
    FOR_EACH (const Finding, finding, report->findings) {
        counts[finding->severity] += finding->active;
    }
    const Network *network = monitor->live->analysis->network;
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, " %.8s UTC  %u frames  %u error%s, %u warning%s ",
                    time_of_day_text(monitor_now(monitor) + monitor->clock.offset).text,
                    network->frame, counts[SEVERITY_ERROR], plural(counts[SEVERITY_ERROR]),
                    counts[SEVERITY_WARNING], plural(counts[SEVERITY_WARNING]));
    for (int up = 0; up <= 1; up++) {
        FOR_EACH (const Feed, feed, monitor->feeds) {
            if ((feed->state == FEED_UP) == up) {
                g_string_append_printf(line, " %s%s", up ? "" : "DOWN ", feed->source->name);
            }
        }
    }
    g_string_append(line, !monitor->replay            ? ""
                          : monitor->replay->has_next ? " replay"
                                                      : " replay ended");
    put_line(dashboard, 0, line->str, 0, A_REVERSE);
}

/* Then narrows the report to the selected router. */
static void draw_routers(Dashboard *dashboard, Report *report, int rows)
{
    const int count = (int)report->routers->len;
    if (count == 0) {
        put_line(dashboard, 1, "  No router yet. Hellos may be 15 minutes apart.", 0, A_DIM);
        return;
    }
    int place = 0;
    for (int i = 0; i < count; i++) {
        const ViewRouter *listed = report->routers->pdata[i];
        place = listed->router->address <= dashboard->selected ? i : place;
    }
    place = CLAMP(place + dashboard->move, 0, count - 1);
    ViewRouter *view_router = report->routers->pdata[place];
    dashboard->selected =
        dashboard->move != 0 || dashboard->selected != 0 ? view_router->router->address : 0;
    dashboard->move = 0;
    g_auto(GStrv) lines = lines_of(report, pane_routers);
    const int first = CLAMP(place - rows / 2, 0, count - rows);
    for (int i = -1; i < rows && (int)g_strv_length(lines) > count; i++) {
        put_line(dashboard, 2 + i, lines[i < 0 ? 0 : 1 + first + i], dashboard->shift,
                 i >= 0 && first + i == place ? A_REVERSE : A_NORMAL);
    }
    g_ptr_array_set_size(report->routers, 0);
    g_ptr_array_add(report->routers, view_router);
}

static void draw_rule(int row, const char *label)
{
    use_attribute(A_DIM);
    (void)mvhline(row, 0, '-', COLS);
    use_attribute(A_NORMAL);
    if ((int)strlen(label) + 2 < COLS) {
        (void)mvaddstr(row, COLS - (int)strlen(label) - 1, label);
    }
}

static void draw_tabs(const Dashboard *dashboard, int row, const char *label)
{
    draw_rule(row, label);
    (void)move(row, 0);
    for (guint i = 0; i < COUNT_OF(tabs); i++) {
        const bool current = i == dashboard->tab;
        use_attribute(current ? A_REVERSE : A_NORMAL);
        (void)printw(" %u %s ", i + 1, current || COLS >= 80 ? tabs[i].title : "");
    }
    use_attribute(A_NORMAL);
}

static GStrv event_lines(const Dashboard *dashboard)
{
    g_autoptr(GString) text = g_string_new("  \033[2mTHE NEWEST FIRST\033[0m");
    for (const GList *event = dashboard->events.head; event; event = event->next) {
        g_string_append_printf(text, "\n%s", (const char *)event->data);
    }
    return g_strsplit(text->str, "\n", -1);
}

/* The first line holds the headings, and stays. */
static void draw_tab(Dashboard *dashboard, const Report *report, int top, int rows)
{
    const guint tab = dashboard->tab;
    g_auto(GStrv) lines = !tabs[tab].print ? event_lines(dashboard)
                          : report->routers->len > 0 || !tabs[tab].of_router
                              ? lines_of(report, tabs[tab].print)
                              : g_strsplit("", "\n", 0);
    const int count = MAX((int)g_strv_length(lines) - 1, 0);
    dashboard->page = rows - 2;
    dashboard->scroll = CLAMP(dashboard->scroll, 0, MAX(count - dashboard->page, 0));
    g_autofree char *place =
        g_strdup_printf(" %d/%d ", MIN(dashboard->scroll + dashboard->page, count), count);
    draw_tabs(dashboard, top, count > dashboard->page ? place : "");
    put_line(dashboard, top + 1, count > 0 ? lines[0] : "  \033[2mNone.",
             count > 0 ? dashboard->shift : 0, A_NORMAL);
    for (int i = 0; i < MIN(dashboard->page, count - dashboard->scroll); i++) {
        put_line(dashboard, top + 2 + i, lines[1 + dashboard->scroll + i], dashboard->shift,
                 A_NORMAL);
    }
}

static void draw(Dashboard *dashboard, const Monitor *monitor)
{
    (void)erase();
    if (COLS < LEAST_COLUMNS || LINES < LEAST_ROWS) {
        put_line(dashboard, 0, "Too small. q quits.", 0, A_NORMAL);
        return;
    }
    g_auto(Report) report = report_on(monitor->options, monitor->live->analysis, NULL);
    const int router_rows = CLAMP((int)report.routers->len, 1, LINES / 4);
    const int frame_rows = LINES / 6;
    const int frames_top = LINES - frame_rows - 2;
    draw_title(dashboard, monitor, &report);
    draw_routers(dashboard, &report, router_rows);
    draw_tab(dashboard, &report, router_rows + 2, frames_top - router_rows - 2);
    draw_rule(frames_top, " latest frames ");
    const GList *frame = dashboard->frames.head;
    for (int row = frames_top + frame_rows; frame && row > frames_top; row--, frame = frame->next) {
        put_line(dashboard, row, frame->data, dashboard->shift, A_NORMAL);
    }
    put_line(dashboard, LINES - 1,
             " q quit  Up/Down router  1-6/Tab view  PgUp/PgDn scroll  Left/Right shift", 0,
             A_REVERSE);
}

static void handle_key(Dashboard *dashboard, int key)
{
    const guint count = COUNT_OF(tabs);
    const guint old_tab = dashboard->tab;
    dashboard->move += (key == KEY_DOWN || key == 'j') - (key == KEY_UP || key == 'k');
    dashboard->scroll +=
        dashboard->page * ((key == KEY_NPAGE || key == ' ') - (key == KEY_PPAGE || key == 'b'));
    dashboard->shift =
        MAX(dashboard->shift + SIDE_STEP * ((key == KEY_RIGHT) - (key == KEY_LEFT)), 0);
    if (key == '\t' || key == KEY_BTAB) {
        dashboard->tab = (old_tab + (key == '\t' ? 1 : count - 1)) % count;
    } else if (key >= '1' && key < '1' + (int)count) {
        dashboard->tab = (guint)(key - '1');
    } else if (key == '\f') {
        (void)clearok(stdscr, true);
    }
    if (dashboard->tab != old_tab) {
        dashboard->scroll = dashboard->shift = 0;
    }
    dashboard->draw_at = 0;
}

bool dashboard_serve(Dashboard *dashboard, const Monitor *monitor)
{
    for (int key; (key = getch()) != ERR;) {
        if (key == 'q' || key == 'Q') {
            return false;
        }
        handle_key(dashboard, key);
    }
    const Time start = time_since_boot();
    if (start >= dashboard->draw_at) {
        draw(dashboard, monitor);
        (void)refresh();
        dashboard->draw_at = start + MAX(redraw_interval, 10 * (time_since_boot() - start));
    }
    return true;
}
