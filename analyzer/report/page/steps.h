/* Reads the captures again: to find where the network changed, and to record its state there. */
#pragma once

#include "analyzer/report/page/page_data.h"

typedef struct {
    PageData *page_data;
    guint count;
    guint count_without_limit;
} PageSteps;

/* `paths` are the files that the report was made from. Its state is the last step. */
bool page_steps_record(PageSteps *steps, const Report *report, const char *const *paths,
                       GError **error);
void page_steps_clear(PageSteps *steps);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PageSteps, page_steps_clear)
