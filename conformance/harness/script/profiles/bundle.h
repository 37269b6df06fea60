/* The vectors, profiles and requirements that come with the program. They are in share/rspfscope
 * beside its bin folder, both in a build tree and in an installation. */
#pragma once

#include "analyzer/base/common.h"

/* The caller frees each result. */
char *bundle_program_folder(void);
char *bundle_path(const char *name);

/* The YAML files of a folder, in order of name. NULL if it cannot be read. */
GPtrArray *yaml_files_in(const char *folder, GError **error);

/* A bare name is a bundled profile's if there is one. Otherwise it is a file, relative to
 * `folder` unless that is NULL. */
char *bundle_find_profile(const char *name, const char *folder, GError **error);
