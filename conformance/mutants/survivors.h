/* survivors.yaml: why no vector catches a mutant. */
#pragma once

#include "conformance/mutants/mutations.h"
#include "conformance/yaml/node.h"

Document *survivors_load(const char *path, GError **error);

/* The entry that covers this mutant, or NULL. */
const YamlNode *survivors_find(const Document *survivors, const Mutation *mutation);
