#include "conformance/harness/cli/results_folder.h"

#include <fcntl.h>
#include <sys/file.h>

#include "analyzer/capture/write/destination.h"
#include "conformance/posix/system.h"

bool results_folder_take(const char *folder, Descriptor *lock, GError **error)
{
    if (g_mkdir_with_parents(folder, 0777) != 0 || access(folder, W_OK) != 0 ||
        (*lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) < 0) {
        return fail_to(error, NULL, "write results to %s", folder);
    }
    if (flock(*lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return FAIL_WITH(error, "another run is writing to %s; choose another folder with -o",
                         folder);
    }
    destination_sweep(folder);
    return true;
}
