#include "analyzer/cli/commands/progress.h"

#include <stdio.h>

#include "analyzer/base/time_text.h"

#define WIPE_LINE "\r\033[K"

void progress_show(const Frame *latest)
{
    static gint64 due; /* 0 before the first call */
    static bool visible;
    const gint64 now = g_get_monotonic_time();
    if (!latest) {
        (void)fputs(visible ? WIPE_LINE : "", stderr);
        due = 0;
        visible = false;
    } else if (due == 0) {
        due = now + G_USEC_PER_SEC;
    } else if (now >= due) {
        (void)fprintf(stderr, WIPE_LINE "Reading frame %u%s%s", latest->number,
                      latest->timed ? ", of " : "",
                      latest->timed ? time_text(latest->time).text : "");
        due = now + G_USEC_PER_SEC / 4;
        visible = true;
    }
}
