/* A line on standard error that shows how far a long reading has got. */
#pragma once

#include "analyzer/capture/frame.h"

/* Shows nothing in the first second. With NULL, it wipes the line and starts afresh. */
void progress_show(const Frame *latest);
