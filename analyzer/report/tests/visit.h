/* The page that `report` writes, open in a browser. */
#pragma once

#include "analyzer/report/tests/browser.h"
#include "analyzer/report/tests/folder.h"

#define STEP_COUNT "moment.textContent.match(/ of (\\d+)/)[1]"

/* Whatever a test does with it, it may not complain or ask for anything. */
typedef struct {
    Folder *folder;
    Run *run;
    Browser *browser;
} Visit;

Visit visit_by(const char *command);
Visit visit_report(const char *arguments);
void visit_end(Visit *visit);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Visit, visit_end)

const char *text_of(Browser *browser, const char *selector);
guint64 number_from(Browser *browser, const char *expression);
guint64 count_of(Browser *browser, const char *selector);

/* Chooses a router by the search. */
void find(Browser *browser, const char *name);
