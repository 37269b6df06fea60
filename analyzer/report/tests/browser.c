#include "analyzer/report/tests/browser.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

struct Browser {
    GPid process;
    char *profile;
    FILE *commands;
    FILE *replies;
    char *session;
    char *address;
    json_int_t last_id;
    bool loaded;
    GString *incidents;
    char *value;
};

static void note_event(Browser *browser, const json_t *event)
{
    static const char *const incidents[] = {"Runtime.consoleAPICalled", "Runtime.exceptionThrown",
                                            "Log.entryAdded", "Page.javascriptDialogOpening", NULL};
    const char *method = text_at(event, "method");
    const json_t *parameters = json_object_get(event, "params");
    const char *requested = text_at(json_object_get(parameters, "request"), "url");
    browser->loaded |= g_str_equal(method, "Page.loadEventFired");
    if (g_strv_contains(incidents, method) || (g_str_equal(method, "Network.requestWillBeSent") &&
                                               !g_str_equal(requested, browser->address))) {
        char *details = json_dumps(parameters, JSON_COMPACT);
        g_string_append_printf(browser->incidents, "%s %s\n", method, details);
        free(details);
    }
}

/* Each message ends with a NUL. */
static json_t *receive(Browser *browser)
{
    char *text = NULL;
    size_t size = 0;
    json_t *message =
        getdelim(&text, &size, '\0', browser->replies) > 0 ? json_loads(text, 0, NULL) : NULL;
    free(text);
    REQUIRE(message);
    note_event(browser, message);
    return message;
}

static json_t *call(Browser *browser, const char *method, json_t *parameters)
{
    json_auto_t *command = json_pack("{sI ss so* ss*}", "id", ++browser->last_id, "method", method,
                                     "params", parameters, "sessionId", browser->session);
    REQUIRE(json_dumpf(command, browser->commands, 0) == 0 && fputc(0, browser->commands) == 0 &&
            fflush(browser->commands) == 0);
    for (;;) {
        json_auto_t *message = receive(browser);
        if (number_at(message, "id") == browser->last_id) {
            CHECK_TEXT(text_at(json_object_get(message, "error"), "message"), "");
            return json_incref(json_object_get(message, "result"));
        }
    }
}

void browser_command(Browser *browser, const char *method, json_t *parameters)
{
    json_decref(call(browser, method, parameters));
}

/* Chromium reads descriptor 3 and writes 4. Its sandbox does not start for root. */
static void start(Browser *browser)
{
    int commands[2];
    int replies[2];
    REQUIRE(pipe2(commands, O_CLOEXEC) == 0 && pipe2(replies, O_CLOEXEC) == 0);
    g_autofree char *profile = g_strconcat("--user-data-dir=", browser->profile, NULL);
    const char *const words[] = {"chromium",
                                 "--headless",
                                 "--no-sandbox",
                                 "--no-first-run",
                                 "--disable-gpu",
                                 "--disable-dev-shm-usage",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--no-proxy-server",
                                 "--host-resolver-rules=MAP * ~NOTFOUND",
                                 "--window-size=1400,1000",
                                 "--remote-debugging-pipe",
                                 profile,
                                 "about:blank",
                                 NULL};
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "HOME", browser->profile, true);
    environment = g_environ_unsetenv(environment, "G_DEBUG");
    const GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                              G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL;
    REQUIRE(g_spawn_async_with_pipes_and_fds(NULL, words, (const char *const *)environment, flags,
                                             NULL, NULL, -1, -1, -1,
                                             (int[]){commands[0], replies[1]}, (int[]){3, 4}, 2,
                                             &browser->process, NULL, NULL, NULL, NULL));
    (void)close(commands[0]);
    (void)close(replies[1]);
    browser->commands = fdopen(commands[1], "w");
    browser->replies = fdopen(replies[0], "r");
}

static void attach(Browser *browser)
{
    json_auto_t *target =
        call(browser, "Target.createTarget", json_pack("{ss}", "url", "about:blank"));
    json_auto_t *attachment =
        call(browser, "Target.attachToTarget",
             json_pack("{ss sb}", "targetId", text_at(target, "targetId"), "flatten", true));
    browser->session = g_strdup(text_at(attachment, "sessionId"));
    browser_command(browser, "Page.enable", NULL);
    browser_command(browser, "Runtime.enable", NULL);
    browser_command(browser, "Log.enable", NULL);
    browser_command(browser, "Network.enable", NULL);
    browser_command(browser, "Emulation.setFocusEmulationEnabled",
                    json_pack("{sb}", "enabled", true));
}

Browser *browser_open(const char *path)
{
    Browser *browser = g_new0(Browser, 1);
    browser->profile = g_dir_make_tmp("rspfscope-chromium-XXXXXX", NULL);
    browser->address = g_filename_to_uri(path, NULL, NULL);
    browser->incidents = g_string_new(NULL);
    start(browser);
    attach(browser);
    browser_command(browser, "Page.navigate", json_pack("{ss}", "url", browser->address));
    /* The blank page before it may fire a load event too. */
    for (;;) {
        while (!browser->loaded) {
            json_decref(receive(browser));
        }
        browser->loaded = false;
        if (g_str_equal(browser_value(browser, "location.protocol + document.readyState"),
                        "file:complete")) {
            return browser;
        }
    }
}

/* Chromium quits when its pipe closes. */
void browser_close(Browser *browser)
{
    (void)fclose(browser->commands);
    (void)fclose(browser->replies);
    (void)waitpid(browser->process, NULL, 0);
    run_free(run("rm -rf '%s'", browser->profile));
    g_string_free(browser->incidents, true);
    g_free(browser->profile);
    g_free(browser->session);
    g_free(browser->address);
    g_free(browser->value);
    g_free(browser);
}

const char *browser_value(Browser *browser, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *expression = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    json_auto_t *reply =
        call(browser, "Runtime.evaluate",
             json_pack("{so sb}", "expression",
                       json_sprintf("(async () => String(await (%s)))()", expression),
                       "awaitPromise", true));
    const json_t *result = json_object_get(reply, "result");
    CHECK_TEXT(text_at(result, "description"), ""); /* only an exception has one */
    g_free(browser->value);
    browser->value = g_strdup(text_at(result, "value"));
    return browser->value;
}

static int key_code(const char *key)
{
    static const char *const names[] = {
        [9] = "Tab",        [13] = "Enter",   [35] = "End",        [36] = "Home",
        [37] = "ArrowLeft", [38] = "ArrowUp", [39] = "ArrowRight", [40] = "ArrowDown"};
    for (size_t code = 0; code < G_N_ELEMENTS(names); code++) {
        if (g_strcmp0(names[code], key) == 0) {
            return (int)code;
        }
    }
    return 0;
}

void browser_press(Browser *browser, const char *key)
{
    const int code = key_code(key);
    const char *text = code == 0 ? key : code == '\r' ? "\r" : NULL;
    for (int up = 0; up <= 1; up++) {
        browser_command(browser, "Input.dispatchKeyEvent",
                        json_pack("{ss ss si ss*}", "type", up ? "keyUp" : "keyDown", "key", key,
                                  "windowsVirtualKeyCode", code, "text", up ? NULL : text));
    }
}

void browser_type(Browser *browser, const char *text)
{
    for (; *text; text++) {
        browser_press(browser, (char[]){*text, '\0'});
    }
}

void browser_focus(Browser *browser, const char *selector)
{
    (void)browser_value(browser, "document.querySelector(`%s`).focus()", selector);
}

static void mouse(Browser *browser, const char *type, double x, double y)
{
    browser_command(browser, "Input.dispatchMouseEvent",
                    json_pack("{ss sf sf ss si}", "type", type, "x", x, "y", y, "button", "left",
                              "clickCount", 1));
}

void browser_drag(Browser *browser, const char *selector, int rightward)
{
    const char *centre = browser_value(
        browser,
        "(async (target) => { target.scrollIntoView({block: 'center'});"
        "  await new Promise(requestAnimationFrame); await new Promise(requestAnimationFrame);"
        "  const box = target.getBoundingClientRect();"
        "  return `${box.x + box.width / 2} ${box.y + box.height / 2}`;"
        "})(document.querySelector(`%s`))",
        selector);
    char *rest = NULL;
    const double x = g_ascii_strtod(centre, &rest);
    const double y = g_ascii_strtod(rest, NULL);
    mouse(browser, "mousePressed", x, y);
    mouse(browser, "mouseMoved", x + rightward, y);
    mouse(browser, "mouseReleased", x + rightward, y);
}

void browser_click(Browser *browser, const char *selector)
{
    browser_drag(browser, selector, 0);
}

const char *browser_incidents(Browser *browser)
{
    (void)browser_value(browser, "new Promise(requestAnimationFrame)"); /* collects the events */
    return browser->incidents->str;
}
