/* The values that a pattern accepts for one field: "7", "seq + 1", "1..127", "2..", a list of
 * those, or any of them after "not". */
#pragma once

#include "conformance/harness/script/profiles/scope.h"
#include "conformance/harness/script/vectors/event.h"

typedef struct {
    Field field;
    bool negated;
    GArray *ranges;
    GString *text; /* with its arithmetic done */
} ValueSet;

ValueSet *value_set_read(Scope *scope, Field field, const YamlNode *node);
void value_set_free(ValueSet *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ValueSet, value_set_free)

bool value_set_has(const ValueSet *set, int64_t value);

ValueText value_text(const AddressPlan *plan, const FieldInfo *info, int64_t value);
