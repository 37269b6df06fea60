#include "analyzer/capture/files/trace_parts.h"

#include "analyzer/base/table_limits.h"
#include "analyzer/capture/files/file.h"
#include "analyzer/capture/files/text/jnos_trace.h"

static const Time least_step_back = 2 * SECOND;

/* The lines at which the second and later parts begin. */
static GArray *find_parts(Input *input)
{
    GArray *starts = g_array_new(false, false, sizeof(uint32_t));
    g_auto(PastedLines) lines = pasted_lines_start(input_peek(input, 1));
    Time previous = 0;
    for (PastedLine line;
         starts->len + 1 < LIMIT_TRACE_PARTS && log_read_line(input, &lines, &line);) {
        TraceHeading heading;
        if (trace_heading_parse(line.text, &heading) && heading.timed) {
            if (heading.time + least_step_back <= previous) {
                g_array_append_val(starts, line.number);
            }
            previous = heading.time;
        }
    }
    return starts;
}

void split_joined_traces(CaptureList *list)
{
    for (guint i = 0; i < list->captures->len; i++) {
        Capture *capture = list->captures->pdata[i];
        g_autoptr(CaptureFile) file = capture->pipe ? NULL : capture_file_open(capture, NULL, NULL);
        g_autoptr(GArray) starts = file && file->is_trace ? find_parts(file->input) : NULL;
        for (guint part = 0; starts && part < starts->len && list->captures->len < LIMIT_CAPTURES;
             part++) {
            capture_list_split(list, i++, g_array_index(starts, uint32_t, part));
        }
    }
}
