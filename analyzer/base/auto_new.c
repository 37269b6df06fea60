#include "analyzer/base/auto_new.h"

#include <glib.h>

void *auto_new(size_t count, size_t size)
{
    return g_malloc0_n(MAX(count, 1), size);
}
