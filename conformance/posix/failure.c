#include "conformance/posix/failure.h"

#include <errno.h>

bool fail_to(GError **error, const char *capability, const char *format, ...)
{
    const int cause = errno;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *action = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const bool lacking = capability && (cause == EPERM || cause == EACCES);
    SET_ERROR(error, "cannot %s: %s%s%s", action, g_strerror(cause),
              lacking ? "; run as root, or with " : "", lacking ? capability : "");
    return false;
}
