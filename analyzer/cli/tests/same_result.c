#include "analyzer/cli/tests/same_result.h"

#define WITHOUT_EVIDENCE " | sed -E 's/ +(proven|inferred)//'"
#define WITHOUT_PLACE " | sed -E 's/^ *[0-9]+ ([0-9:.]{12} )?[^ ]+ //; s/ .sent.//'"

Run *run_in_scratch(const char *format, ...)
{
    g_autofree char *commands = FORMATTED(format);
    return run("TRACES=$PWD/traces; folder=$(mktemp -d); trap 'rm -rf \"$folder\"' EXIT; "
               "cd \"$folder\" || exit; %s",
               commands);
}

void check_same_routes(const char *captures, const char *undisturbed)
{
    g_autoptr(Run) right = run("rspfscope routes %s" WITHOUT_EVIDENCE, undisturbed);
    g_autoptr(Run) ours = run("rspfscope routes %s" WITHOUT_EVIDENCE, captures);
    CHECK_CONTAINS(right->out, "/32");
    CHECK_TEXT(ours->out, right->out);
}

const char *check_same_frames(const char *command, const char *capture)
{
    static char said[1024];
    g_autoptr(Run) right = run_in_scratch("rspfscope decode %s" WITHOUT_PLACE, capture);
    g_autoptr(Run) ours = run_in_scratch(
        "C=%s; (%s) 2> noise | cat > in; rspfscope decode in" WITHOUT_PLACE, capture, command);
    CHECK_CONTAINS(right->out, "RSPF");
    CHECK_TEXT(ours->out, right->out);
    g_strlcpy(said, ours->err, sizeof said);
    return said;
}
