/* Generated networks that the tests of both drawings use. */
#pragma once

#include "analyzer/tests/air.h"

typedef struct {
    const char *sent;
    const char *shown; /* as on a terminal, which doubles a backslash */
} HostileText;

/* The markup of HTML, XML, DOT and our own template, up to one whose `sent` is NULL. */
extern const HostileText hostile_texts[];

/* A chain of routers from A on, each with one of those texts in its hello. */
Air *air_with_hostile_hellos(void);

/* A ring of `routers`, in which A then changes a cost `changes` times. */
Air *air_with_ring(unsigned routers, unsigned changes);
