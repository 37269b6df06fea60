#include "packaging/tests/scratch.h"

#include <stdlib.h>
#include <sys/stat.h>

static char *folder;

static void remove_folder(void)
{
    g_autofree char *command = g_strdup_printf("rm -rf '%s'", folder);
    (void)g_spawn_command_line_sync(command, NULL, NULL, NULL, NULL);
}

const char *scratch_folder(void)
{
    if (!folder) {
        folder = g_dir_make_tmp("rspfscope-XXXXXX", NULL);
        REQUIRE(folder && atexit(remove_folder) == 0);
        /* tshark runs as another user if we are root. */
        (void)umask(022);
        REQUIRE(chmod(folder, 0755) == 0);
    }
    return folder;
}

const char *installed_prefix(void)
{
    static char *prefix;
    if (!prefix) {
        /* Installing from the subfolder spares the build's install_manifest.txt. */
        g_autoptr(Run) installed =
            run("DESTDIR='%s' '" CMAKE "' --install '" BUILD_FOLDER "/packaging' --prefix /opt",
                scratch_folder());
        CHECK_TEXT(installed->err, "");
        REQUIRE(installed->status == 0);
        prefix = g_build_filename(scratch_folder(), "opt", NULL);
    }
    return prefix;
}

Run *run_from(const char *prefix, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *command = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *quoted = g_shell_quote(command);
    return run("cd '%s' && P='%s' && env -i P=\"$P\" HOME=\"$PWD\" PATH=\"$P/bin:/usr/bin:/bin\" "
               "bash -c %s",
               scratch_folder(), prefix, quoted);
}
