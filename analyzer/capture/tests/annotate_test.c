/* Writing pcapng: what is kept, the comments, and how the output is put in place. */
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analyzer/capture/tests/containers.h"
#include "analyzer/capture/write/annotate.h"
#include "analyzer/protocols/protocols.h"

#define PATHS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    uint32_t frame;
    const char *text; /* NULL ends a list */
} Note;

#define NOTES(...) ((const Note[]){__VA_ARGS__, {0, NULL}})

/* A folder for one test. */
typedef struct {
    char *path;
    char *in;
    char *out;
    char *other;
} AnnotateFiles;

/* Fails the test if anything else was left in it. */
static void remove_folder(AnnotateFiles *folder)
{
    char *files[] = {folder->in, folder->out, folder->other};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        (void)unlink(files[i]);
        g_free(files[i]);
    }
    CHECK(rmdir(folder->path) == 0);
    g_free(folder->path);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(AnnotateFiles, remove_folder)

static void save(const char *path, Bytes bytes)
{
    REQUIRE(g_file_set_contents_full(path, (const char *)bytes.data, (gssize)bytes.length,
                                     G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
}

static Bytes load(const char *path)
{
    g_autofree char *content = NULL;
    size_t length = 0;
    REQUIRE(g_file_get_contents(path, &content, &length, NULL));
    return wire_copy((Bytes){(const uint8_t *)content, length});
}

static AnnotateFiles folder_with(Bytes input)
{
    char *path = g_dir_make_tmp("rspfscope-XXXXXX", NULL);
    REQUIRE(path);
    const AnnotateFiles folder = {path, g_build_filename(path, "in", NULL),
                                  g_build_filename(path, "out", NULL),
                                  g_build_filename(path, "other", NULL)};
    save(folder.in, input);
    return folder;
}

/* Returns the error, or "". */
static const char *annotate(const char *const *paths, const Note *notes, const char *out_path)
{
    static char message[512];
    g_autoptr(GArray) comments = g_array_new(false, false, sizeof(FrameComment));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(64);
    for (; notes && notes->text; notes++) {
        const FrameComment comment = {notes->frame, g_string_chunk_insert(texts, notes->text)};
        g_array_append_val(comments, comment);
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(CaptureList) list = capture_list_new(paths, all_protocols, true, NULL);
    g_autofree MergeInput *inputs = merge_inputs_of(list);
    const bool written = check_not_an_input(list, out_path, &error) &&
                         annotate_write(inputs, comments, out_path, &error);
    CHECK_NUMBER(written, error == NULL);
    g_strlcpy(message, error ? error->message : "", sizeof message);
    return message;
}

static Bytes annotated(Bytes input, const Note *notes)
{
    g_auto(AnnotateFiles) folder = folder_with(input);
    CHECK_TEXT(annotate(PATHS(folder.in), notes, folder.out), "");
    return load(folder.out);
}

static Bytes comment(const char *text)
{
    return ng_option(PCAPNG_OPTION_COMMENT, wire_text(text));
}

static Bytes ng_start(void)
{
    return JOINED(ng_section(), ng_interface(LINK_KISS, 0, hex("")));
}

/* At time 0 on interface 0. Its lengths read the same in either byte order. */
static Bytes empty_packet(Bytes options)
{
    const Bytes fields = hex("00000000 00000000 00000000 00000000 00000000");
    return ng_block(PCAPNG_PACKET, JOINED(fields, options, hex("00000000")));
}

static Bytes small_capture(void)
{
    return JOINED(classic_header(LINK_KISS, true), classic_record(7, 123456789, hex("00 01"), 90));
}

static void check_same_frames(const char *const *paths, const char *copy_path)
{
    Merge *original = merge_open(paths, all_protocols, NULL);
    Merge *copy = merge_open(PATHS(copy_path), all_protocols, NULL);
    REQUIRE(original && copy);
    Frame seen;
    for (Frame expected; merge_next(original, &expected);) {
        REQUIRE(merge_next(copy, &seen));
        CHECK_BYTES(seen.bytes, expected.bytes);
        CHECK_NUMBER(seen.original_length, expected.original_length);
        CHECK_NUMBER(seen.time, expected.time);
        CHECK_NUMBER(seen.timed, expected.timed);
        CHECK_NUMBER(seen.interface->link_type, expected.interface->link_type);
        CHECK(g_strcmp0(seen.interface->name, expected.interface->name) == 0);
    }
    CHECK(!merge_next(copy, &seen));
    CHECK_NUMBER(merge_warnings(copy)->len, 0);
    merge_close(original);
    merge_close(copy);
}

TEST(every_form_keeps_its_frames_and_annotating_again_changes_nothing)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    const Note *notes = NOTES({1, "rspfscope: a"}, {3, "rspfscope: b"});
    glob_t forms;
    REQUIRE(glob("traces/forms/*.[pk]*", 0, NULL, &forms) == 0);
    for (size_t i = 0; i < forms.gl_pathc; i++) {
        test_context("%s", forms.gl_pathv[i]);
        CHECK_TEXT(annotate(PATHS(forms.gl_pathv[i]), notes, folder.out), "");
        check_same_frames(PATHS(forms.gl_pathv[i]), folder.out);
        CHECK_TEXT(annotate(PATHS(folder.out), notes, folder.other), "");
        CHECK_BYTES(load(folder.other), load(folder.out));
    }
    globfree(&forms);
}

TEST(several_captures_are_merged)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    const char *const *paths = PATHS("traces/forms/mixed-link-types.pcapng", folder.in,
                                     "traces/forms/stream.kiss", "traces/forms/kiss.pcap");
    CHECK_TEXT(annotate(paths, NULL, folder.out), "");
    check_same_frames(paths, folder.out);
}

TEST(our_old_comments_are_replaced_and_others_stay)
{
    const Bytes input =
        JOINED(ng_start(), empty_packet(JOINED(comment("rspfscope: old"), comment("rspfscope"))),
               empty_packet(comment("mine")));
    const Bytes output = annotated(input, NOTES({2, "rspfscope: a"}, {2, "rspfscope: bc"}));
    CHECK(holds(output, JOINED(empty_packet(comment("rspfscope")),
                               empty_packet(JOINED(comment("mine"), comment("rspfscope: a"),
                                                   comment("rspfscope: bc"))))));
}

TEST(a_comment_is_made_valid_and_cut_between_characters)
{
    const Bytes input = JOINED(ng_start(), empty_packet(hex("")));
    CHECK(holds(annotated(input, NOTES({1, "a\xFF"})), comment("a\xEF\xBF\xBD")));
    g_autofree char *filler = g_strnfill(UINT16_MAX - 1, 'x');
    g_autofree char *text = g_strconcat(filler, "\xC3\xA9", NULL);
    CHECK(holds(annotated(input, NOTES({1, text})), hex("0100 FEFF 7878")));
}

TEST(options_keep_their_meaning_in_either_byte_order)
{
    static const struct {
        uint16_t code;
        const char *value[2]; /* little-endian, big-endian */
    } cases[] = {
        {PCAPNG_OPTION_COMMENT, {"6162636465", "6162636465"}},
        {PCAPNG_OPTION_FLAGS, {"02000000", "00000002"}},
        {PCAPNG_OPTION_FLAGS, {"0102", "0102"}},
        {PCAPNG_OPTION_DROPS, {"0807060504030201", "0102030405060708"}},
        {PCAPNG_OPTION_VERDICT, {"02 0100000000000000", "02 0000000000000001"}},
        {PCAPNG_OPTION_VERDICT, {"00 0102030405060708", "00 0102030405060708"}},
        {PCAPNG_OPTION_THREAD, {"01000000 02000000", "00000001 00000002"}},
        {PCAPNG_OPTION_CUSTOM_OCTETS, {"D97E0000 0102", "00007ED9 0102"}},
        {999, {"01020304", "01020304"}},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        test_context("case %zu", i);
        const uint16_t code = cases[i / 2].code;
        const char *const *value = cases[i / 2].value;
        containers_set_big_endian(i % 2);
        const Bytes input = JOINED(ng_start(), empty_packet(ng_option(code, hex(value[i % 2]))));
        containers_set_big_endian(false);
        CHECK(holds(annotated(input, NULL), empty_packet(ng_option(code, hex(value[0])))));
    }
}

TEST(an_interface_keeps_its_options_even_if_we_cannot_decode_it)
{
    containers_set_big_endian(true);
    const Bytes options = JOINED(ng_option(PCAPNG_OPTION_NAME, wire_text("wlan0")),
                                 ng_option(PCAPNG_OPTION_SPEED, hex("00000000000004B0")),
                                 ng_option(PCAPNG_OPTION_RESOLUTION, hex("03")),
                                 ng_option(PCAPNG_OPTION_OFFSET, hex("0000000000000064")));
    g_auto(AnnotateFiles) folder = folder_with(
        JOINED(ng_section(), ng_interface(105, 0, options), ng_packet(0, 1500, hex("010203"))));
    containers_set_big_endian(false);
    CHECK_TEXT(annotate(PATHS(folder.in), NULL, folder.out), "");
    check_same_frames(PATHS(folder.in), folder.out);
    CHECK(holds(load(folder.out), ng_option(PCAPNG_OPTION_SPEED, hex("B004000000000000"))));
}

TEST(simple_and_obsolete_packets_take_comments)
{
    const Bytes obsolete = hex("0000 0500 00000000 00000000 00000000 00000000");
    const Bytes input = JOINED(ng_start(), ng_block(PCAPNG_OBSOLETE_PACKET, obsolete),
                               ng_block(PCAPNG_SIMPLE_PACKET, hex("02000000 AABB")));
    const Bytes output = annotated(input, NOTES({1, "a"}, {2, "b"}));
    const Bytes drops = ng_option(PCAPNG_OPTION_DROPS, hex("0500000000000000"));
    CHECK(holds(output, empty_packet(JOINED(drops, comment("a")))));
    CHECK(holds(output, JOINED(hex("AABB0000"), comment("b"))));
    const Reading *reading = read_content(output);
    CHECK(reading->count == 2 && reading->frames[0].timed && !reading->frames[1].timed);
}

static Bytes records(const char *enterprise)
{
    return JOINED(ng_block(PCAPNG_JOURNAL, wire_text("__REALTIME_TIMESTAMP=1\n")),
                  ng_block(PCAPNG_CUSTOM, JOINED(hex(enterprise), hex("01020304"))),
                  ng_block(PCAPNG_CUSTOM_NO_COPY, hex(enterprise)));
}

TEST(records_that_are_no_packets_keep_their_numbers)
{
    containers_set_big_endian(true);
    const Bytes input =
        JOINED(ng_start(), empty_packet(hex("")), records("00007ED9"), empty_packet(hex("")));
    containers_set_big_endian(false);
    CHECK(holds(annotated(input, NOTES({3, "a"}, {5, "b"})),
                JOINED(records("D97E0000"), empty_packet(JOINED(comment("a"), comment("b"))))));
}

TEST(a_damaged_capture_is_copied_as_far_as_it_can_be_read)
{
    const Bytes packet = empty_packet(JOINED(comment("mine"), ng_option(2, hex("01000000"))));
    const Bytes input = JOINED(ng_start(), packet, records("D97E0000"), packet);
    g_auto(AnnotateFiles) folder = folder_with(input);
    Random random = {1};
    for (unsigned i = 0; i < 200; i++) {
        test_context("mutation %u", i);
        save(folder.in, wire_mutated(&random, input));
        if (*annotate(PATHS(folder.in), NULL, folder.out) == '\0') {
            check_same_frames(PATHS(folder.in), folder.out);
        }
    }
}

TEST(a_failure_leaves_the_older_file)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    save(folder.out, wire_text("older"));
    CHECK_CONTAINS(annotate(PATHS(folder.other), NULL, folder.out), "other: No such file");
    CHECK_CONTAINS(annotate(PATHS(folder.in), NOTES({2, "a"}), folder.out), "no packet 2");

    struct rlimit usual;
    REQUIRE(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){64, usual.rlim_max}) == 0);
    const char *error = annotate(PATHS(folder.in), NULL, folder.out);
    REQUIRE(setrlimit(RLIMIT_FSIZE, &usual) == 0);
    CHECK_CONTAINS(error, "out: File too large");
    CHECK_BYTES(load(folder.out), wire_text("older"));
}

TEST(an_output_that_cannot_be_made_is_named)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    g_autofree char *nowhere = g_build_filename(folder.other, "out", NULL);
    CHECK_CONTAINS(annotate(PATHS(folder.in), NULL, nowhere), "other/out: No such file");
    CHECK_CONTAINS(annotate(PATHS(folder.in), NULL, folder.path), ": Is a directory");
}

TEST(an_input_is_not_overwritten_under_any_name)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    REQUIRE(link(folder.in, folder.out) == 0 && symlink("in", folder.other) == 0);
    for (const char *const *out = PATHS(folder.in, folder.out, folder.other); *out; out++) {
        CHECK_CONTAINS(annotate(PATHS(folder.in), NULL, *out), "the output is also an input");
    }
    CHECK_BYTES(load(folder.in), small_capture());
}

TEST(a_link_is_followed_and_permissions_stay)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    REQUIRE(symlink("other", folder.out) == 0);
    CHECK_TEXT(annotate(PATHS(folder.in), NULL, folder.out), "");
    REQUIRE(chmod(folder.other, 0660) == 0);
    CHECK_TEXT(annotate(PATHS(folder.in), NULL, folder.out), "");
    struct stat status;
    REQUIRE(stat(folder.other, &status) == 0);
    CHECK_NUMBER(status.st_mode & ACCESSPERMS, 0660);
    CHECK(g_file_test(folder.out, G_FILE_TEST_IS_SYMLINK));
}

TEST(a_fifo_is_written_directly)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    REQUIRE(mkfifo(folder.out, 0600) == 0);
    const int reader = open(folder.out, O_RDONLY | O_NONBLOCK);
    CHECK_TEXT(annotate(PATHS(folder.in), NULL, folder.out), "");
    uint8_t octets[512];
    const ssize_t got = read(reader, octets, sizeof octets);
    (void)close(reader);
    REQUIRE(got > 0);
    CHECK_BYTES(((Bytes){octets, (size_t)got}), annotated(small_capture(), NULL));
}

/* Puts `descriptor` in the place of a standard one, and returns what was there. */
static int exchange(int standard, int descriptor)
{
    const int former = dup(standard);
    REQUIRE(dup2(descriptor, standard) == standard);
    (void)close(descriptor);
    return former;
}

TEST(standard_output_is_written_directly_even_if_it_is_a_file)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    const int former = exchange(STDOUT_FILENO, creat(folder.out, 0600));
    (void)annotate(PATHS(folder.in), NULL, "-");
    (void)annotate(PATHS(folder.in), NULL, "/dev/fd/1");
    (void)close(exchange(STDOUT_FILENO, former));
    const Bytes once = annotated(small_capture(), NULL);
    CHECK_BYTES(load(folder.out), JOINED(once, once));
}

static int pipe_of(Bytes bytes)
{
    int ends[2];
    REQUIRE(pipe(ends) == 0);
    REQUIRE(write(ends[1], bytes.data, bytes.length) == (ssize_t)bytes.length);
    (void)close(ends[1]);
    return ends[0];
}

TEST(pipes_are_copied_so_that_they_can_be_read_again)
{
    const int former = exchange(STDIN_FILENO, pipe_of(small_capture()));
    const int other = pipe_of(gzipped(small_capture()));
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", other);
    g_autoptr(CaptureList) list = capture_list_new(PATHS("-", path), all_protocols, false, NULL);
    (void)close(exchange(STDIN_FILENO, former));
    (void)close(other);
    REQUIRE(list && list->captures->len == 2);
    for (unsigned pass = 0; pass < 4; pass++) {
        g_autoptr(Input) input = capture_open(list->captures->pdata[pass % 2], NULL);
        CHECK_BYTES(input_peek(input, INPUT_BUFFER_SIZE), small_capture());
    }
}

TEST(an_error_names_the_original_and_not_the_copy)
{
    g_auto(AnnotateFiles) folder = folder_with(small_capture());
    const int former = exchange(STDIN_FILENO, pipe_of(wire_text("some prose")));
    CHECK_CONTAINS(annotate(PATHS("-"), NULL, folder.out), "standard input: not a capture");
    CHECK_CONTAINS(annotate(PATHS("absent"), NULL, folder.out), "absent: No such file");
    (void)close(exchange(STDIN_FILENO, former));
}
