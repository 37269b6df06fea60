#include "analyzer/report/tests/visit.h"

Visit visit_by(const char *command)
{
    Visit visit = {.folder = folder_new()};
    g_autofree char *path = g_build_filename(visit.folder, "page.html", NULL);
    visit.run = run("%s -o - > %s", command, path);
    REQUIRE(visit.run->status == 0);
    visit.browser = browser_open(path);
    (void)browser_value(visit.browser,
                        "new Promise(function wait(done) {"
                        "  if (document.querySelector('#needs-script').hidden) done();"
                        "  else setTimeout(wait, 10, done);"
                        "})");
    return visit;
}

Visit visit_report(const char *arguments)
{
    g_autofree char *command = g_strconcat("rspfscope report ", arguments, NULL);
    return visit_by(command);
}

void visit_end(Visit *visit)
{
    CHECK_TEXT(browser_incidents(visit->browser), "");
    browser_close(visit->browser);
    run_free(visit->run);
    folder_delete(visit->folder);
}

const char *text_of(Browser *browser, const char *selector)
{
    return browser_value(browser, "document.querySelector(`%s`).textContent", selector);
}

guint64 number_from(Browser *browser, const char *expression)
{
    return g_ascii_strtoull(browser_value(browser, "%s", expression), NULL, 10);
}

guint64 count_of(Browser *browser, const char *selector)
{
    g_autofree char *expression =
        g_strdup_printf("document.querySelectorAll(`%s`).length", selector);
    return number_from(browser, expression);
}

void find(Browser *browser, const char *name)
{
    (void)browser_value(browser, "search.select()");
    browser_focus(browser, "#search");
    browser_type(browser, name);
    browser_press(browser, "Enter");
}
