#include "analyzer/monitor/screen.h"

#include <locale.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "analyzer/base/program.h"

struct Screen {
    SCREEN *terminal;
    bool colour;
};

Screen *screen_open(GError **error)
{
    (void)setlocale(LC_CTYPE, "");
    SCREEN *terminal = newterm(NULL, stdout, stdin);
    if (!terminal) {
        SET_ERROR(error, "--dashboard cannot use this terminal; check TERM");
        return NULL;
    }
    Screen *screen = g_new(Screen, 1);
    *screen = (Screen){terminal, output_on(stdout).colour && start_color() == OK &&
                                     use_default_colors() == OK};
    for (short colour = COLOR_RED; screen->colour && colour <= COLOR_YELLOW; colour++) {
        (void)init_pair(colour, colour, -1);
    }
    (void)cbreak();
    (void)noecho();
    (void)curs_set(0);
    (void)keypad(stdscr, true);
    (void)nodelay(stdscr, true);
    (void)set_escdelay(25); /* ms: the wait for the rest of an arrow key holds up the sources */
    return screen;
}

void screen_close(Screen *screen)
{
    (void)endwin();
    delscreen(screen->terminal);
    g_free(screen);
}

void screen_resize(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0) {
        (void)resizeterm(size.ws_row, size.ws_col);
        (void)clearok(stdscr, true);
    }
}

void screen_use_attribute(attr_t attribute)
{
    (void)attrset((int)attribute);
}

static attr_t attribute_of(const Screen *screen, long code)
{
    if (code >= 31 && code <= 33) {
        return screen->colour ? (attr_t)COLOR_PAIR((int)code - 30) : A_NORMAL;
    }
    return code == 1 ? A_BOLD : code == 2 ? A_DIM : A_NORMAL;
}

/* The only escapes in the text are the colour codes that our own reports put there. */
void screen_put_line(const Screen *screen, int row, const char *text, int skip, attr_t base)
{
    screen_use_attribute(base);
    (void)mvhline(row, 0, ' ' | base, COLS);
    int column = -skip;
    for (const char *at = text; *at;) {
        if (*at == '\033') {
            char *end;
            const attr_t attribute = attribute_of(screen, strtol(at + 2, &end, 10));
            screen_use_attribute(base != A_NORMAL ? base : attribute);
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
    screen_use_attribute(A_NORMAL);
}

void screen_put_rule(int row, const char *label)
{
    screen_use_attribute(A_DIM);
    (void)mvhline(row, 0, '-', COLS);
    screen_use_attribute(A_NORMAL);
    if ((int)strlen(label) + 2 < COLS) {
        (void)mvaddstr(row, COLS - (int)strlen(label) - 1, label);
    }
}
