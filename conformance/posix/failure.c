#include "conformance/posix/failure.h"

#include <errno.h>

bool fail_to(GError **error, const char *capability, const char *format, ...)
{
    const int cause = errno;
    g_autofree char *action = FORMATTED(format);
    const bool lacking = capability && (cause == EPERM || cause == EACCES);
    return FAIL_WITH(error, "cannot %s: %s%s%s", action, g_strerror(cause),
                     lacking ? "; run as root, or with " : "", lacking ? capability : "");
}
