#include "conformance/router/host/settings.h"

#include "conformance/posix/system.h"

#define FOLDER "/proc/sys/net/ipv4/conf"

typedef struct {
    char *path;
    char *value;
} SavedSetting;

static char *path_of(const char *interface, const char *setting)
{
    return g_build_filename(FOLDER, interface, setting, NULL);
}

static void save(GArray *settings, const char *interface, const char *setting)
{
    SavedSetting saved = {path_of(interface, setting), NULL};
    if (g_file_get_contents(saved.path, &saved.value, NULL, NULL)) {
        g_array_append_val(settings, saved);
    } else {
        g_free(saved.path);
    }
}

/* A change of all/forwarding makes the kernel rewrite every interface's, and accept_redirects. */
GArray *ref_settings_save(const RefConfig *config)
{
    GArray *settings = g_array_new(false, false, sizeof(SavedSetting));
    save(settings, "all", "forwarding");
    save(settings, "all", "accept_redirects");
    save(settings, "all", "send_redirects");
    g_autoptr(GDir) folder = g_dir_open(FOLDER, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        save(settings, name, "forwarding");
    }
    FOR_EACH_VALUE (const RefInterface, interface, config->interfaces) {
        save(settings, interface->name, "send_redirects");
    }
    return settings;
}

static bool set(const char *interface, const char *setting, const char *value, GError **error)
{
    g_autofree char *path = path_of(interface, setting);
    return write_setting(path, value) ||
           fail_to(error, "CAP_NET_ADMIN", "write %s, as set_forwarding asks", path);
}

static bool apply_to(const char *interface, GError **error)
{
    return set(interface, "forwarding", "1\n", error) &&
           set(interface, "send_redirects", "0\n", error);
}

bool ref_settings_apply(const RefConfig *config, GError **error)
{
    bool applied = apply_to("all", error);
    FOR_EACH_VALUE (const RefInterface, interface, config->interfaces) {
        g_autofree char *folder = path_of(interface->name, NULL);
        if (g_file_test(folder, G_FILE_TEST_IS_DIR)) {
            applied = applied && apply_to(interface->name, error);
        }
    }
    return applied;
}

void ref_settings_restore(GArray *settings)
{
    FOR_EACH_VALUE (SavedSetting, saved, settings) {
        (void)write_setting(saved->path, saved->value); /* the interface may have gone */
        g_free(saved->path);
        g_free(saved->value);
    }
    g_array_unref(settings);
}
