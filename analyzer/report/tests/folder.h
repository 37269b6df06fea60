/* A temporary folder, deleted with all that is in it. */
#pragma once

#include "analyzer/tests/program.h"

typedef char Folder; /* its path */

static inline Folder *folder_new(void)
{
    Folder *folder = g_dir_make_tmp("rspfscope-drawing-XXXXXX", NULL);
    REQUIRE(folder);
    return folder;
}

static inline void folder_delete(Folder *folder)
{
    run_free(run("rm -rf '%s'", folder));
    g_free(folder);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Folder, folder_delete)
