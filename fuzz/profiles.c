/* A profile, and the reference router's configuration. Loading them runs no command. */
#include "conformance/harness/script/profiles/profile_file.h"
#include "conformance/router/logic/config.h"
#include "fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = fuzz_file((Bytes){data, size});
    g_autoptr(GError) profile_error = NULL;
    g_autoptr(GError) config_error = NULL;
    g_autoptr(Profile) profile = profile_load(path, &profile_error);
    g_autoptr(RefConfig) config = ref_config_load(path, &config_error);
    g_assert(!profile != !profile_error && !config != !config_error);
    return 0;
}
