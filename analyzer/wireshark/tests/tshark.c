#include "analyzer/wireshark/tests/tshark.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analyzer/capture/tests/containers.h"

static char *home;

static void remove_home(void)
{
    g_autofree char *command = g_strdup_printf("rm -rf '%s'", home);
    (void)g_spawn_command_line_sync(command, NULL, NULL, NULL, NULL);
    g_free(home);
}

static Run *run_as_user(const char *command)
{
    g_autofree char *quoted = g_shell_quote(command);
    /* The empty folders hide any copy of the plugin that is installed on the system, and the extcap
     * programs, which can hang when they are started under the sanitizer's runtime. They also hide
     * the dictionaries of other protocols, which take nearly half of tshark's time to start. */
    return run(
        "cd '%s' && %s env -u XDG_CONFIG_HOME HOME=\"$PWD\" WIRESHARK_PLUGIN_DIR=\"$PWD/none\" "
        "WIRESHARK_EXTCAP_DIR=\"$PWD/none\" WIRESHARK_DATA_DIR=\"$PWD/none\" "
        "PATH=\"$PWD/bin:$PATH\" sh -c %s",
        home, geteuid() == 0 ? "setpriv --reuid=65534 --regid=65534 --clear-groups" : "", quoted);
}

static void make_home(void)
{
    home = g_dir_make_tmp("rspfscope-XXXXXX", NULL);
    REQUIRE(home && atexit(remove_home) == 0);
    g_autoptr(Run) copied =
        run("H='%s' && mkdir \"$H/bin\" && cp -r '%s' dissector/wireshark/install "
            "dissector/wireshark/profile \"$H\" && "
            "printf '#!/bin/sh\\nLD_PRELOAD=%s ASAN_OPTIONS=detect_leaks=0 exec %%s \"$@\"\\n' "
            "\"$(command -v tshark)\" > \"$H/bin/tshark\" && "
            "chmod -R a+rwx \"$H\"",
            home, PLUGIN_FILE, SANITIZER_RUNTIME);
    REQUIRE(copied->status == 0);
    g_autoptr(Run) installed = run_as_user("./install rspf.so");
    CHECK_TEXT(installed->err, "");
    REQUIRE(installed->status == 0 && strstr(installed->out, "tshark loaded"));
}

Run *run_at_home(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *command = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!home) {
        make_home();
    }
    return run_as_user(command);
}

const char *home_file(const char *name, Bytes content)
{
    if (!home) {
        make_home();
    }
    g_autofree char *path = g_build_filename(home, name, NULL);
    REQUIRE(g_file_set_contents(path, (const char *)content.data, (gssize)content.length, NULL));
    REQUIRE(chmod(path, 0644) == 0);
    return g_intern_string(path);
}

const char *home_capture(uint32_t link_type, const Bytes *frames, const size_t *snap_lengths,
                         size_t count)
{
    g_autoptr(GByteArray) file = g_byte_array_new();
    Bytes part = classic_header(link_type, false);
    g_byte_array_append(file, part.data, (guint)part.length);
    for (size_t i = 0; i < count; i++) {
        part = classic_record((uint32_t)(1700000000 + i), 0,
                              bytes_first(frames[i], snap_lengths ? snap_lengths[i] : SIZE_MAX),
                              frames[i].length);
        g_byte_array_append(file, part.data, (guint)part.length);
    }
    return home_file("built.pcap", (Bytes){file->data, file->len});
}

char *tshark(const char *capture, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *options = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *content = NULL;
    gsize length = 0;
    REQUIRE(g_file_get_contents(capture, &content, &length, NULL));
    const char *copy = home_file("capture", (Bytes){(const uint8_t *)content, length});
    g_autoptr(Run) result =
        run_at_home("WIRESHARK_ABORT_ON_DISSECTOR_BUG=1 tshark -n -r '%s' %s", copy, options);
    test_context("tshark -r %s %s", capture, options);
    CHECK_TEXT(result->err, "");
    CHECK_NUMBER(result->status, 0);
    return g_steal_pointer(&result->out);
}
