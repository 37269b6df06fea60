/* survivors.yaml: why no vector catches a mutant. */
#pragma once

#include "conformance/mutants/mutations.h"
#include "conformance/yaml/node.h"

Document *survivors_load(const char *path, GError **error);

/* The entry that covers this mutant, or NULL. */
const YamlNode *survivors_find(const Document *survivors, const Mutation *mutation);

/* The numbers of the lines that name none of these mutants, as text for the caller to free. */
char *survivors_unused(const Document *survivors, const GPtrArray *mutations);
