/* Which file goes on from which, by the routers' counters. A monitor whose clock was set back
 * between two files would otherwise have them merged, or read in the wrong order. */
#pragma once

#include "analyzer/capture/files/merge.h"
#include "analyzer/pipeline/survey.h"

/* True if most of the counters that both files show go on from the one to the other. */
bool file_continues(const FileSurvey *earlier, const FileSurvey *later);

/* Sets `after` in the inputs, which are those of the survey with their clocks already aligned. */
void order_files(const Survey *survey, MergeInput *inputs);
