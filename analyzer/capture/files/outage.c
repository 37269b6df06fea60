#include "analyzer/capture/files/outage.h"

static const char *const leads[] = {"rspfscope-outage 1 begin ", "rspfscope-outage 1 end "};

char *outage_comment(const char *interface, bool over)
{
    return g_strconcat(leads[over], interface, NULL);
}

bool outage_next(Reader *options, bool big_endian, Outage *outage)
{
    for (PcapngOption option; pcapng_next_option(options, big_endian, &option);) {
        for (size_t i = 0; i < COUNT_OF(leads) && option.code == PCAPNG_OPTION_COMMENT; i++) {
            const Bytes name = bytes_after(option.value, strlen(leads[i]));
            if (bytes_have_prefix(option.value, leads[i]) &&
                name.length < sizeof outage->interface) {
                *outage = (Outage){.over = i == 1};
                memcpy(outage->interface, name.data, name.length);
                return true;
            }
        }
    }
    return false;
}
