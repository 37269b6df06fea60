/* Keeps a model that runs for months the size of the network as it is now. */
#pragma once

#include "analyzer/stations/model.h"

/* Drops the routers, stations and addresses of which nothing has been heard since that time, unless
 * a router that stays still lists them. */
void network_forget(Network *network, Time before);
