/* The answers to an operator's questions, each as text or as JSON. docs/json.md lists the keys. */
#pragma once

#include "analyzer/report/report.h"
#include "analyzer/view/path.h"

/* Out to the destination, and back from the last router on the way. */
void path_print(const Report *report, const Path *out);
void path_print_json(const Report *report, const Path *out);

/* `compared` is an array of ComparedRoute. */
void comparison_print(const Report *report, const Router *router, const GArray *compared);
void comparison_print_json(const Report *report, const Router *router, const GArray *compared);

/* From an earlier report on the same capture to a later one, whose routers are shown. */
void difference_print(const Report *earlier, const Report *later);
void difference_print_json(const Report *earlier, const Report *later);

void stats_print(const Report *report);
void stats_print_json(const Report *report);

/* Who loses what in a what-if. These do nothing for a real one. */
void losses_print(const Report *report);
void losses_put_json(const Report *report, JsonDocument *document);

void weak_points_print(const Report *report);
void weak_points_put_json(const Report *report, JsonDocument *document);
