/* The terminal under curses: lines of our own reports' text, put on rows. */
#pragma once

#include <curses.h>

#include "analyzer/base/common.h"

typedef struct Screen Screen;

Screen *screen_open(GError **error);

/* Puts the terminal back as it was. */
void screen_close(Screen *screen);

/* Takes the terminal's new size. */
void screen_resize(void);

/* Fills the row, without the first `skip` columns of the text. Unless `base` is A_NORMAL, it takes
 * the place of the text's colours. */
void screen_put_line(const Screen *screen, int row, const char *text, int skip, attr_t base);

/* A line across the screen, with the label near its right end. */
void screen_put_rule(int row, const char *label);

void screen_use_attribute(attr_t attribute);
