/* The routers and end nodes that the harness emulates. All of them answer ARP, ping and calls from
 * the start; a station is a router once it is told to send hellos. */
#pragma once

#include "conformance/harness/medium/medium.h"
#include "conformance/harness/script/vectors/step.h"

typedef struct Stations Stations;

/* Becomes the medium's handler. */
Stations *stations_new(Medium *medium);
void stations_free(Stations *stations);

/* Takes ownership of the change's hello. */
void stations_change(Stations *stations, StationChange *change);

void stations_send(Stations *stations, const Message *message);

/* Sends the device a datagram to forward. */
void stations_probe(Stations *stations, uint8_t from, uint32_t destination, uint16_t number);

/* Runs the timers that are due, and returns the time of the next. */
Time stations_advance(Stations *stations);
