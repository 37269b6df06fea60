/* The layout and the keys. The panes are printed as text, and copied to the screen from that. */
#include "analyzer/monitor/dashboard.h"

#include <unistd.h>

#include "analyzer/monitor/screen.h"
#include "analyzer/report/decode.h"

enum {
    LINES_KEPT = 500,
    LEAST_COLUMNS = 40,
    LEAST_ROWS = 12,
    SIDE_STEP = 20,
    ESCAPE = 27,
    DELETE = 127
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
    Screen *screen;
    GQueue events;
    GQueue frames;
    Time draw_at;

    uint32_t selected; /* a router's address, which outlasts changes to the list */
    int move;          /* rows that the selection has yet to move */
    guint tab;
    int scroll;
    int page; /* the rows of the lower pane */
    int shift;

    bool helping;
    bool typing; /* keys go into the search */
    GString *search;
};

bool dashboard_check_terminal(GError **error)
{
    return (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) ||
           FAIL_WITH(error, "--dashboard needs a terminal for its input and output");
}

Dashboard *dashboard_open(GError **error)
{
    Screen *screen = screen_open(error);
    if (!screen) {
        return NULL;
    }
    Dashboard *dashboard = g_new(Dashboard, 1);
    *dashboard = (Dashboard){.screen = screen, .search = g_string_new(NULL)};
    return dashboard;
}

void dashboard_close(Dashboard *dashboard)
{
    screen_close(dashboard->screen);
    g_string_free(dashboard->search, true);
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
    screen_resize();
    dashboard->draw_at = 0;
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
    const Time now = monitor_now(monitor) + monitor->clock.offset;
    g_string_printf(line, " %.8s %s  %u router%s  %u frames  %u error%s, %u warning%s ",
                    time_of_day_text(now).text, time_zone_name(now), report->routers->len,
                    plural(report->routers->len), network->frame, counts[SEVERITY_ERROR],
                    plural(counts[SEVERITY_ERROR]), counts[SEVERITY_WARNING],
                    plural(counts[SEVERITY_WARNING]));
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
    screen_put_line(dashboard->screen, 0, line->str, 0, A_REVERSE);
}

/* Returns how many rows it took. */
static int draw_causes(const Dashboard *dashboard, const Report *report, int top, int most_rows)
{
    g_auto(GStrv) lines = causes_in_rows(report, COLS, most_rows);
    int rows = 0;
    for (; lines[rows]; rows++) {
        screen_put_line(dashboard->screen, top + rows, lines[rows], 0, A_NORMAL);
    }
    return rows;
}

static bool matches(const Router *router, const char *text)
{
    bool found = strstr(callsign_text(router->callsign).text, text);
    FOR_EACH_VALUE (const uint32_t, address, router->addresses) {
        found |= strstr(address_text(*address).text, text) != NULL;
    }
    return found;
}

static void narrow_to_search(const Dashboard *dashboard, Report *report)
{
    for (guint i = report->routers->len; i > 0 && dashboard->search->len > 0; i--) {
        const ViewRouter *listed = report->routers->pdata[i - 1];
        if (!matches(listed->router, dashboard->search->str)) {
            g_ptr_array_remove_index(report->routers, i - 1);
        }
    }
}

/* Then narrows the report to the selected router. */
static void draw_routers(Dashboard *dashboard, Report *report, int top, int rows)
{
    const int count = (int)report->routers->len;
    if (count == 0) {
        screen_put_line(dashboard->screen, top,
                        dashboard->search->len > 0
                            ? "  No router matches the search."
                            : "  No router yet. Hellos may be 15 minutes apart.",
                        0, A_DIM);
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
        screen_put_line(dashboard->screen, top + 1 + i, lines[i < 0 ? 0 : 1 + first + i],
                        dashboard->shift, i >= 0 && first + i == place ? A_REVERSE : A_NORMAL);
    }
    g_ptr_array_set_size(report->routers, 0);
    g_ptr_array_add(report->routers, view_router);
    report->view->focus = view_router;
}

static void draw_tabs(const Dashboard *dashboard, int row, const char *label)
{
    screen_put_rule(row, label);
    (void)move(row, 0);
    for (guint i = 0; i < COUNT_OF(tabs); i++) {
        const bool current = i == dashboard->tab;
        screen_use_attribute(current ? A_REVERSE : A_NORMAL);
        (void)printw(" %u %s ", i + 1, current || COLS >= 80 ? tabs[i].title : "");
    }
    screen_use_attribute(A_NORMAL);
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
    screen_put_line(dashboard->screen, top + 1, count > 0 ? lines[0] : "  \033[2mNone.",
                    count > 0 ? dashboard->shift : 0, A_NORMAL);
    for (int i = 0; i < MIN(dashboard->page, count - dashboard->scroll); i++) {
        screen_put_line(dashboard->screen, top + 2 + i, lines[1 + dashboard->scroll + i],
                        dashboard->shift, A_NORMAL);
    }
}

static void draw_frames(const Dashboard *dashboard, int top, int rows)
{
    screen_put_rule(top, " latest frames ");
    const GList *frame = dashboard->frames.head;
    for (int row = top + rows; frame && row > top; row--, frame = frame->next) {
        screen_put_line(dashboard->screen, row, frame->data, dashboard->shift, A_NORMAL);
    }
}

static void draw_panes(Dashboard *dashboard, Report *report)
{
    const int frame_rows = LINES / 6;
    const int frames_top = LINES - frame_rows - 2;
    const int routers_top = 1 + draw_causes(dashboard, report, 1, LINES / 8);
    narrow_to_search(dashboard, report);
    const int router_rows = CLAMP((int)report->routers->len, 1, (LINES - routers_top) / 4);
    const int tab_top = routers_top + router_rows + 1;
    draw_routers(dashboard, report, routers_top, router_rows);
    draw_tab(dashboard, report, tab_top, frames_top - tab_top);
    draw_frames(dashboard, frames_top, frame_rows);
}

static void draw_help(const Dashboard *dashboard)
{
    static const char *const lines[] = {
        "Up, Down, k, j   Choose the router that views 1 to 3 show.",
        "/                Search for a callsign or address. Esc ends the search.",
        "1 to 6, Tab      Choose a view. View 5 has all causes, with advice.",
        "PgUp, PgDn       Scroll the view. So do b and the space bar.",
        "Left, Right      Shift lines that are too long, which end in >.",
        "Ctrl-L           Draw the screen afresh.",
        "q                Quit, and print the summary.",
        "",
        "HEARD is how long ago the monitor last heard a router.",
        "MISSED is the share of its frames that the monitor did not hear.",
        "A route is broken if its way is known to fail, and doubtful if it may.",
    };
    for (int i = 0; i < (int)COUNT_OF(lines) && i + 2 < LINES; i++) {
        screen_put_line(dashboard->screen, i + 1, lines[i], -2, A_NORMAL);
    }
}

static void draw_keys(const Dashboard *dashboard, const Report *report)
{
    g_autofree char *search = g_strdup_printf(
        " /%s%s  %sEsc shows all %u routers", dashboard->search->str, dashboard->typing ? "_" : "",
        dashboard->typing ? "Enter keeps the search  " : "", report->view->routers->len);
    const char *keys =
        dashboard->helping ? " Any key goes back"
        : dashboard->typing || dashboard->search->len > 0
            ? search
            : " q quit  ? help  / search  Up/Down router  1-6/Tab view  PgUp/PgDn scroll";
    screen_put_line(dashboard->screen, LINES - 1, keys, 0, A_REVERSE);
}

static void draw(Dashboard *dashboard, const Monitor *monitor)
{
    (void)erase();
    if (COLS < LEAST_COLUMNS || LINES < LEAST_ROWS) {
        screen_put_line(dashboard->screen, 0, "Too small. q quits.", 0, A_NORMAL);
        return;
    }
    g_auto(Report) report = report_on(monitor->options, monitor->live->analysis, NULL);
    draw_title(dashboard, monitor, &report);
    if (dashboard->helping) {
        draw_help(dashboard);
    } else {
        draw_panes(dashboard, &report);
    }
    draw_keys(dashboard, &report);
}

/* Returns false for a key that is not the search's. */
static bool handle_search_key(Dashboard *dashboard, int key)
{
    GString *search = dashboard->search;
    if (key == ESCAPE || (key == '/' && !dashboard->typing)) {
        g_string_truncate(search, 0);
        dashboard->typing = key == '/';
    } else if (dashboard->typing && (key == '\n' || key == KEY_ENTER)) {
        dashboard->typing = false;
    } else if (dashboard->typing && (key == KEY_BACKSPACE || key == DELETE || key == '\b')) {
        g_string_truncate(search, search->len - (search->len > 0));
    } else if (dashboard->typing && key > ' ' && key < DELETE) {
        g_string_append_c(search, g_ascii_toupper((char)key));
    } else {
        return false;
    }
    return true;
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
    } else if (key == '?') {
        dashboard->helping = true;
    } else if (key == '\f') {
        (void)clearok(stdscr, true);
    }
    if (dashboard->tab != old_tab) {
        dashboard->scroll = dashboard->shift = 0;
    }
}

bool dashboard_serve(Dashboard *dashboard, const Monitor *monitor)
{
    for (int key; (key = getch()) != ERR;) {
        dashboard->draw_at = 0;
        if (dashboard->helping) {
            dashboard->helping = key == KEY_RESIZE;
        } else if (!dashboard->typing && (key == 'q' || key == 'Q')) {
            return false;
        } else if (!handle_search_key(dashboard, key)) {
            handle_key(dashboard, key);
        }
    }
    const Time start = time_since_boot();
    if (start >= dashboard->draw_at) {
        draw(dashboard, monitor);
        (void)refresh();
        dashboard->draw_at = start + MAX(redraw_interval, 10 * (time_since_boot() - start));
    }
    return true;
}
