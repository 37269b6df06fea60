/* How a user names a router: by IP address, or by callsign in either case. */
#pragma once

#include "dissector/link/callsign.h"

typedef struct {
    uint32_t address;
    Callsign callsign; /* none if the name is an address */
    bool any_ssid;     /* the callsign was given without one */
} RouterName;

bool name_from_text(const char *text, RouterName *name);
bool name_matches(const RouterName *name, uint32_t address, Callsign callsign);

/* The user's word on which implementation a router runs. */
typedef struct {
    bool for_all;
    RouterName name;
    const char *dialect;
} DialectChoice;
