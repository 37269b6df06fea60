#include "analyzer/stations/name.h"

#include "dissector/link/ipv4.h"

bool name_from_text(const char *text, RouterName *name)
{
    *name = (RouterName){.any_ssid = strchr(text, '-') == NULL};
    return address_from_text(text, &name->address) || callsign_from_text(text, &name->callsign);
}

bool name_matches(const RouterName *name, uint32_t address, Callsign callsign)
{
    if (!callsign_is_set(name->callsign)) {
        return name->address == address;
    }
    callsign = callsign_in_capitals(callsign);
    return name->any_ssid ? callsign_same_holder(name->callsign, callsign)
                          : callsign_equal(name->callsign, callsign);
}
