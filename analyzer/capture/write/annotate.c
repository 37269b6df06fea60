#include "analyzer/capture/write/annotate.h"

#include "analyzer/capture/write/destination.h"
#include "analyzer/capture/write/pcapng_writer.h"

typedef struct {
    PcapngWriter *writer;
    const GPtrArray *blocks; /* for each input, what pcapng_other_blocks gives */
    GHashTable *interfaces;  /* interface_key to the index in the output */
} Copying;

bool check_not_an_input(const CaptureList *list, const char *out_path, GError **error)
{
    FOR_EACH (const char, path, list->paths) {
        if (destination_would_overwrite(out_path, path)) {
            return FAIL_WITH(error, "%s: the output is also an input; write to another file",
                             destination_name(out_path));
        }
    }
    return true;
}

/* Collects the texts up to this frame, from index `next` on. Returns the index after them. */
static guint take_comments(const GArray *comments, guint next, uint32_t frame, GPtrArray *texts)
{
    for (; next < comments->len; next++) {
        const FrameComment *comment = &g_array_index(comments, FrameComment, next);
        if (comment->frame > frame) {
            break;
        }
        g_ptr_array_add(texts, comment->text);
    }
    return next;
}

static void *interface_key(guint input, uint32_t number)
{
    return GUINT_TO_POINTER(input << 16 | (number & UINT16_MAX));
}

static void note_interface(const Copying *copying, guint input, uint32_t number)
{
    g_hash_table_insert(copying->interfaces, interface_key(input, number),
                        GUINT_TO_POINTER(pcapng_writer_latest_interface(copying->writer)));
}

static bool copy_frames(const Copying *copying, Merge *merge, const GArray *comments,
                        GError **error)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new();
    guint next = 0;
    for (Frame frame; merge_next(merge, &frame);) {
        const PcapngDetails *details = merge_details(merge);
        g_ptr_array_set_size(texts, 0);
        if (details->record_type == 0) {
            next = take_comments(comments, next, frame.number, texts);
        }
        if (!pcapng_writer_add(copying->writer, &frame, details, texts, error)) {
            return false;
        }
        if (details->record_type == 0) {
            note_interface(copying, merge_input_place(merge), details->interface_number);
        }
    }
    if (next < comments->len) {
        return FAIL_WITH(error,
                         "the input has no packet %u to comment on; did it change meanwhile?",
                         g_array_index(comments, FrameComment, next).frame);
    }
    return true;
}

static bool is_needed_by_frames(const PcapngBlock *block)
{
    return block->type == PCAPNG_NAMES || block->type == PCAPNG_SECRETS;
}

static bool copy_block(const Copying *copying, guint input, const PcapngBlock *block,
                       GError **error)
{
    void *index = NULL;
    const bool described = g_hash_table_lookup_extended(
        copying->interfaces, interface_key(input, block->interface_number), NULL, &index);
    if (block->type != PCAPNG_INTERFACE) {
        return block->type == PCAPNG_SECTION ||
               pcapng_writer_add_block(copying->writer, block, GPOINTER_TO_UINT(index), error);
    }
    if (described) {
        return true;
    }
    const bool added = pcapng_writer_add_interface(copying->writer, block, error);
    note_interface(copying, input, block->interface_number);
    return added;
}

/* Names and secrets go before the frames. The rest go after them, where they move no frame number.
 */
static bool copy_blocks(const Copying *copying, bool before_frames, GError **error)
{
    for (guint input = 0; input < copying->blocks->len; input++) {
        const GArray *blocks = copying->blocks->pdata[input];
        FOR_EACH_VALUE (const PcapngBlock, block, blocks) {
            if (is_needed_by_frames(block) == before_frames &&
                !copy_block(copying, input, block, error)) {
                return false;
            }
        }
    }
    return true;
}

/* Adds an array of blocks for each input, and each header among them to `sections`. */
static void read_other_blocks(const MergeInput *inputs, GPtrArray *all, GPtrArray *sections)
{
    for (const MergeInput *input = inputs; input->capture; input++) {
        GArray *blocks = pcapng_other_blocks(input->capture);
        g_ptr_array_add(all, blocks);
        FOR_EACH_VALUE (PcapngBlock, block, blocks) {
            if (block->type == PCAPNG_SECTION) {
                g_ptr_array_add(sections, block);
            }
        }
    }
}

bool annotate_write(const MergeInput *inputs, const GArray *comments, const char *out_path,
                    GError **error)
{
    g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func(array_release);
    g_autoptr(GPtrArray) sections = g_ptr_array_new();
    read_other_blocks(inputs, blocks, sections);
    g_autoptr(Merge) merge = merge_open_inputs(inputs, error);
    g_autoptr(Destination) output = merge ? destination_open(out_path, error) : NULL;
    g_autoptr(PcapngWriter) writer =
        output ? pcapng_writer_new(output, ANNOTATE_PREFIX, sections, error) : NULL;
    g_autoptr(GHashTable) interfaces = g_hash_table_new(NULL, NULL);
    const Copying copying = {writer, blocks, interfaces};
    return writer && copy_blocks(&copying, true, error) &&
           copy_frames(&copying, merge, comments, error) && copy_blocks(&copying, false, error) &&
           destination_finish(output, error);
}
