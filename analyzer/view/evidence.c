#include "analyzer/view/evidence.h"

const char *evidence_name(Evidence evidence)
{
    static const char *const names[] = {"assumed", "inferred", "proven"};
    return names[evidence];
}

void table_add_evidence(Table *table, Evidence evidence)
{
    static const Style styles[] = {STYLE_WARNING, STYLE_PLAIN, STYLE_GOOD};
    table_add_styled(table, styles[evidence], evidence_name(evidence));
}
