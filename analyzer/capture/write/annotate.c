#include "analyzer/capture/write/annotate.h"

#include "analyzer/capture/write/destination.h"
#include "analyzer/capture/write/pcapng_writer.h"

bool check_not_an_input(const char *const *paths, const char *out_path, GError **error)
{
    for (; *paths; paths++) {
        if (destination_would_overwrite(out_path, *paths)) {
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

static bool copy_frames(Merge *merge, const GArray *comments, PcapngWriter *writer, GError **error)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new();
    guint next = 0;
    for (Frame frame; merge_next(merge, &frame);) {
        const PcapngDetails *details = merge_details(merge);
        g_ptr_array_set_size(texts, 0);
        if (details->record_type == 0) {
            next = take_comments(comments, next, frame.number, texts);
        }
        if (!pcapng_writer_add(writer, &frame, details, texts, error)) {
            return false;
        }
    }
    if (next < comments->len) {
        return FAIL_WITH(error,
                         "the input has no packet %u to comment on; did it change meanwhile?",
                         g_array_index(comments, FrameComment, next).frame);
    }
    return true;
}

bool annotate_write(const MergeInput *inputs, const GArray *comments, const char *out_path,
                    GError **error)
{
    for (const MergeInput *input = inputs; input->path; input++) {
        if (!check_not_an_input((const char *const[]){input->path, NULL}, out_path, error)) {
            return false;
        }
    }
    g_autoptr(Merge) merge = merge_open_inputs(inputs, error);
    g_autoptr(Destination) output = merge ? destination_open(out_path, error) : NULL;
    g_autoptr(PcapngWriter) writer =
        output ? pcapng_writer_new(output, ANNOTATE_PREFIX, error) : NULL;
    return writer && copy_frames(merge, comments, writer, error) &&
           destination_finish(output, error);
}
