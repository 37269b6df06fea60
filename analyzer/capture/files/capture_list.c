#include "analyzer/capture/files/capture_list.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/packed.h"

/* Where something was met. */
typedef struct {
    const char *name;
    unsigned depth; /* in folders and archives; 0 for what the user has named */
    bool may_stay_pipe;
} Place;

static void free_capture(void *data)
{
    Capture *capture = data;
    g_clear_pointer(&capture->pipe, input_close);
    g_free(capture->name);
    g_free(capture->path);
    g_free(capture->copy.failure);
    g_free(capture);
}

static Capture *add_capture(CaptureList *list, Place place)
{
    Capture *capture = g_new(Capture, 1);
    *capture = (Capture){
        .name = g_strdup(place.name), .named = place.depth == 0, .protocols = list->protocols};
    g_ptr_array_add(list->captures, capture);
    return capture;
}

/* It stays in the list without content, so that reading says what was left out. */
static void add_unreadable(CaptureList *list, Place place, const char *reason)
{
    add_capture(list, place)->copy.failure = g_strdup(reason);
}

static bool fail_to_copy(Place place, GError **error)
{
    const char *cause = g_strerror(errno);
    return FAIL_WITH(error, "%s: cannot keep a copy in %s: %s", place.name, g_get_tmp_dir(), cause);
}

/* It is unlinked at once, so that it is not left behind if a signal ends the run. */
static int open_temporary_file(void)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "rspfscope-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (descriptor >= 0) {
        (void)unlink(path);
    }
    return descriptor;
}

static bool add_copy(CaptureList *list, Input *input, Place place, GError **error)
{
    list->copies = list->copies < 0 ? open_temporary_file() : list->copies;
    if (list->copies < 0) {
        return fail_to_copy(place, error);
    }
    Capture *capture = add_capture(list, place);
    capture->copy.descriptor = list->copies;
    capture->copy.start = list->copied;
    for (Bytes some; (some = input_peek(input, 1)).length > 0; input_consume(input, some.length)) {
        if (write_fully(list->copies, some) < some.length) {
            return fail_to_copy(place, error);
        }
        capture->size += some.length;
    }
    list->copied += capture->size;
    capture->copy.failure = g_strdup(input_failure(input));
    return true;
}

static bool has_room(const CaptureList *list, Place place, GError **error)
{
    return list->captures->len < LIMIT_CAPTURES ||
           FAIL_WITH(error, "%s: more than %d files cannot be read in one run", place.name,
                     LIMIT_CAPTURES);
}

static bool add_input(CaptureList *list, Input *packed, const char *path, Place place,
                      GError **error);

/* NOLINTNEXTLINE(misc-no-recursion): the input limits the depth */
static bool add_members(CaptureList *list, Archive *archive, const Input *input, Place place,
                        GError **error)
{
    const guint before = list->captures->len;
    const char *member_name;
    for (Input *member; (member = archive_next_member(archive, &member_name));) {
        g_autofree char *name = g_strconcat(place.name, "/", member_name, NULL);
        if (!add_input(list, member, NULL, (Place){name, place.depth + 1, false}, error)) {
            return false;
        }
    }
    if (list->captures->len == before) {
        add_unreadable(list, place,
                       input_failure(input) ? input_failure(input) : "the archive is empty");
    } else if (input_failure(input)) {
        g_autofree char *name = g_strconcat("the rest of ", place.name, NULL);
        add_unreadable(list, (Place){name, place.depth + 1, false}, input_failure(input));
    }
    return true;
}

/* Takes over the input. `path` is NULL unless it can be opened there again. */
/* NOLINTNEXTLINE(misc-no-recursion): the input limits the depth */
static bool add_input(CaptureList *list, Input *packed, const char *path, Place place,
                      GError **error)
{
    g_autoptr(Input) input = input_decompress(packed);
    g_autoptr(Archive) archive = archive_begin(input);
    if (!has_room(list, place, error)) {
        return false;
    }
    if (!archive && path) {
        struct stat status;
        Capture *capture = add_capture(list, place);
        capture->path = g_strdup(path);
        capture->size = stat(path, &status) == 0 ? (uint64_t)status.st_size : 0;
        return true;
    }
    if (!archive && place.may_stay_pipe) {
        add_capture(list, place)->pipe = g_steal_pointer(&input);
        return true;
    }
    return (archive ? add_members(list, archive, input, place, error)
                    : add_copy(list, input, place, error)) &&
           (!input_excess(input) || FAIL_WITH(error, "%s: %s", place.name, input_excess(input)));
}

static bool add_file(CaptureList *list, const char *path, Place place, GError **error)
{
    g_autoptr(GError) cause = NULL;
    Input *input = input_open(path, &cause);
    if (!input) {
        add_unreadable(list, place, cause->message);
        return true;
    }
    g_ptr_array_add(list->paths, g_strdup(path));
    const bool opens_again = !input_is_pipe(input) && strcmp(path, "-") != 0;
    return add_input(list, input, opens_again ? path : NULL, place, error);
}

/* As `ls -v` does, so that log9 comes before log10. */
static gint compare_paths(const void *a, const void *b)
{
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

static GPtrArray *paths_in_folder(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    if (!entries) {
        return NULL;
    }
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_paths);
    return paths;
}

/* A link to a folder could lead in a circle, and opening a pipe or a device could wait for ever or
 * key a transmitter. */
/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited */
static bool add_folder(CaptureList *list, Place place, GError **error)
{
    if (place.depth >= LIMIT_NESTING) {
        return FAIL_WITH(error, "%s: folders are nested more than %d deep", place.name,
                         LIMIT_NESTING);
    }
    g_autoptr(GPtrArray) paths = paths_in_folder(place.name);
    if (!paths || paths->len == 0) {
        add_unreadable(list, place, paths ? "the folder is empty" : "the folder cannot be read");
        return true;
    }
    bool going = true;
    for (guint i = 0; going && i < paths->len; i++) {
        const Place inside = {paths->pdata[i], place.depth + 1, false};
        if (g_file_test(inside.name, G_FILE_TEST_IS_REGULAR)) {
            going = add_file(list, inside.name, inside, error);
        } else if (g_file_test(inside.name, G_FILE_TEST_IS_DIR) &&
                   !g_file_test(inside.name, G_FILE_TEST_IS_SYMLINK)) {
            going = add_folder(list, inside, error);
        } else {
            add_unreadable(list, inside, "it is a link to a folder, or no regular file");
        }
    }
    return going;
}

CaptureList *capture_list_new(const char *const *paths, Protocols protocols, bool reread,
                              GError **error)
{
    g_autoptr(CaptureList) list = g_rc_box_new(CaptureList);
    *list = (CaptureList){g_ptr_array_new_with_free_func(free_capture),
                          g_ptr_array_new_with_free_func(g_free), protocols, -1, 0};
    for (const char *const *path = paths; *path; path++) {
        const Place place = {input_name(*path), 0, !reread && !paths[1]};
        const bool is_folder = strcmp(*path, "-") != 0 && g_file_test(*path, G_FILE_TEST_IS_DIR);
        if (!(is_folder ? add_folder(list, place, error) : add_file(list, *path, place, error))) {
            return NULL;
        }
    }
    return g_steal_pointer(&list);
}

CaptureList *capture_list_ref(CaptureList *list)
{
    return g_rc_box_acquire(list);
}

static void clear_list(void *data)
{
    CaptureList *list = data;
    g_ptr_array_unref(list->captures);
    g_ptr_array_unref(list->paths);
    close_descriptor(&list->copies);
}

void capture_list_unref(CaptureList *list)
{
    g_rc_box_release_full(list, clear_list);
}

void capture_list_split(CaptureList *list, guint place, uint32_t line)
{
    Capture *start = list->captures->pdata[place];
    Capture *rest = g_memdup2(start, sizeof *start);
    const char *old_suffix = start->first_line > 0 ? strrchr(start->name, ':') : NULL;
    const size_t name_length =
        old_suffix ? (size_t)(old_suffix - start->name) : strlen(start->name);
    rest->name = g_strdup_printf("%.*s:%u", (int)name_length, start->name, line);
    rest->path = g_strdup(start->path);
    start->copy.failure = NULL;
    start->end_line = rest->first_line = line;
    g_ptr_array_insert(list->captures, (gint)place + 1, rest);
}

Input *capture_open(Capture *capture, GError **error)
{
    if (capture->path) {
        return input_open(capture->path, error);
    }
    if (capture->pipe) {
        return g_steal_pointer(&capture->pipe);
    }
    Input *input = input_open_part(capture->copy.descriptor, capture->copy.start, capture->size);
    if (capture->copy.failure) {
        input_fail(input, "%s", capture->copy.failure);
    }
    return input;
}
