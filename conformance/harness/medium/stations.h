/* The routers and end nodes that the harness plays. All of them answer ARP, ping and calls from the
 * start; a station is a router once it is told to send hellos. */
#pragma once

#include "conformance/harness/medium/medium.h"
#include "conformance/harness/script/vectors/step.h"

typedef struct Stations Stations;

/* Becomes the medium's listener. */
Stations *stations_new(Medium *medium, const Profile *profile, const Scope *scope);
void stations_free(Stations *stations);

/* Takes the change's hello. */
void stations_change(Stations *stations, StationChange *change);

void stations_send(Stations *stations, const Message *message);

/* Hands the device a datagram to send on. */
void stations_probe(Stations *stations, uint8_t from, uint32_t destination, uint16_t number);

/* Does what is due, and returns when the next thing is. */
Time stations_advance(Stations *stations);
