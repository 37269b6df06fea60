/* Files that overlap in time come from several receivers. One that has ended or fallen quiet while
 * the others go on is in an outage, like a live source that is lost. */
#pragma once

#include "analyzer/pipeline/clock_event.h"
#include "analyzer/stations/model.h"

typedef struct OutageWatch OutageWatch;

OutageWatch *outage_watch_new(void);
void outage_watch_free(OutageWatch *watch);

/* Call before the network has the packet. */
void outage_watch_follow(OutageWatch *watch, Network *network, const Packet *packet,
                         ClockEvents *events);
