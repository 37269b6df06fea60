#include "conformance/harness/script/profiles/bundle.h"

char *bundle_program_folder(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    return g_path_get_dirname(program ? program : ".");
}

char *bundle_path(const char *name)
{
    g_autofree char *folder = bundle_program_folder();
    g_autofree char *path = g_build_filename(folder, "..", "share", "rspfscope", name, NULL);
    char *real = realpath(path, NULL);
    return real ? real : g_canonicalize_filename(path, NULL);
}

static gint compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GPtrArray *yaml_files_in(const char *folder, GError **error)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, error);
    if (!entries) {
        return NULL;
    }
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_autofree char *lower = g_ascii_strdown(name, -1);
        if (*name != '.' && (g_str_has_suffix(lower, ".yaml") || g_str_has_suffix(lower, ".yml"))) {
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
        }
    }
    g_ptr_array_sort(paths, compare_paths);
    return paths;
}

char *bundle_find_profile(const char *name, const char *folder, GError **error)
{
    g_autofree char *bundled = bundle_path("profiles");
    g_autoptr(GPtrArray) paths = yaml_files_in(bundled, NULL);
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; paths && i < paths->len; i++) {
        g_autofree char *stem = g_path_get_basename(paths->pdata[i]);
        stem[strcspn(stem, ".")] = '\0';
        if (strcmp(stem, name) == 0) {
            return g_strdup(paths->pdata[i]);
        }
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", stem);
    }
    g_autofree char *path =
        folder && !g_path_is_absolute(name) ? g_build_filename(folder, name, NULL) : g_strdup(name);
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        SET_ERROR(error, "'%s' is neither a file nor a bundled profile (%s)", path,
                  names->len > 0 ? names->str : "none is installed");
        return NULL;
    }
    return g_steal_pointer(&path);
}
