/* The values that a pattern accepts for one field: "7", "seq + 1", "1..127", "2..", a list of
 * those, or any of them after "not". */
#pragma once

#include "conformance/harness/script/profiles/scope.h"
#include "conformance/harness/script/vectors/event.h"

typedef struct ValueSet ValueSet;

ValueSet *value_set_read(Scope *scope, const FieldInfo *info, const YamlNode *node);
void value_set_free(ValueSet *set);

bool value_set_has(const ValueSet *set, int64_t value);

/* With its arithmetic done. */
const char *value_set_text(const ValueSet *set);

ValueText value_text(const AddressPlan *plan, const FieldInfo *info, int64_t value);
