/* Headless Chromium, driven over its DevTools pipe. It can resolve no host name. */
#pragma once

#include "analyzer/tests/program.h"

typedef struct Browser Browser;

/* Starts it, and returns once the file has loaded. */
Browser *browser_open(const char *path);
void browser_close(Browser *browser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Browser, browser_close)

/* Calls a DevTools method, and takes over the parameters. */
void browser_command(Browser *browser, const char *method, json_t *parameters);

/* The value of a JavaScript expression or its promise, as text. It lasts until the next call. */
const char *browser_value(Browser *browser, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Input as from real devices. `key` is Tab, Enter, Home, End, an arrow, or one character. */
void browser_press(Browser *browser, const char *key);
void browser_type(Browser *browser, const char *text);
void browser_focus(Browser *browser, const char *selector);
void browser_click(Browser *browser, const char *selector);
void browser_drag(Browser *browser, const char *selector, int rightward);

/* A line for each console message, exception and dialog so far, and each request but the first. */
const char *browser_incidents(Browser *browser);
