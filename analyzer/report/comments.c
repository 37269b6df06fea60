#include "analyzer/report/comments.h"

#include "analyzer/audit/causes.h"
#include "analyzer/capture/write/annotate.h"
#include "analyzer/report/findings.h"

enum {
    LONGEST_MESSAGE = 100 /* Wireshark shows a comment on one line */
};

static gint compare_comments(const void *a, const void *b)
{
    return COMPARE(((const FrameComment *)a)->frame, ((const FrameComment *)b)->frame);
}

static void clear_comment(void *comment)
{
    g_free(((FrameComment *)comment)->text);
}

/* Up to the first `stop`, and cut after a clause or a word if that is still too long. */
static void append_shortened(GString *text, const char *message, const char *stop)
{
    const char *end = strstr(message, stop);
    size_t length = end ? (size_t)(end - message) : strlen(message);
    const bool is_long = length > LONGEST_MESSAGE;
    if (is_long) {
        const char *clause = g_strrstr_len(message, LONGEST_MESSAGE, ", ");
        length = clause ? (size_t)(clause - message) : text_fit_line(message, LONGEST_MESSAGE);
    }
    length -= length > 0 && strchr(".,", message[length - 1]);
    g_string_append_len(text, message, (gssize)length);
    g_string_append(text, is_long ? " ..." : "");
}

static void add(GArray *comments, uint32_t frame, GString *text, const Cause *cause)
{
    if (cause) {
        g_string_append_printf(text, " [cause %s]", cause->rule->name);
    }
    const FrameComment comment = {frame, g_string_free(text, false)};
    g_array_append_val(comments, comment);
}

/* It goes on the first frame of any of its findings. */
static void add_cause(GArray *comments, const Cause *cause)
{
    uint32_t first = UINT32_MAX;
    FOR_EACH (const Finding, finding, cause->findings) {
        first = finding->frame_count > 0 ? MIN(first, finding->frames[0]) : first;
    }
    if (first < UINT32_MAX) {
        GString *text = g_string_new(NULL);
        g_string_printf(text, ANNOTATE_PREFIX "%s cause: ", severity_name(cause->severity));
        append_shortened(text, cause->message->str, ". ");
        add(comments, first, text, cause);
    }
}

/* A finding's message describes its first occurrence, so the later frames point back to that. */
static void add_finding(GArray *comments, const Audit *audit, const Finding *finding,
                        const Cause *cause)
{
    for (uint32_t i = 0; i < finding->frame_count; i++) {
        GString *text = g_string_new(ANNOTATE_PREFIX);
        finding_append_heading(text, audit->network, finding);
        if (i == 0 || finding->count == 1) {
            append_shortened(text, finding->message, "; ");
        } else {
            g_string_append_printf(text, "see frame %u", finding->frames[0]);
        }
        add(comments, finding->frames[i], text, cause);
    }
}

GArray *comments_for(const Audit *audit, const GPtrArray *findings)
{
    GArray *comments = g_array_new(false, false, sizeof(FrameComment));
    g_array_set_clear_func(comments, clear_comment);
    g_autoptr(GArray) causes = causes_of(audit, findings);
    g_autoptr(GHashTable) cause_of = g_hash_table_new(NULL, NULL);
    FOR_EACH_VALUE (Cause, cause, causes) {
        add_cause(comments, cause);
        FOR_EACH (Finding, finding, cause->findings) {
            g_hash_table_insert(cause_of, finding, cause);
        }
    }
    FOR_EACH (const Finding, finding, findings) {
        add_finding(comments, audit, finding, g_hash_table_lookup(cause_of, finding));
    }
    g_array_sort(comments, compare_comments);
    return comments;
}
