/* Reads frames on a clock that runs evenly. At a jump of the timestamps it reads ahead, as far as
 * it takes to tell a step of the clock from a gap. */
#pragma once

#include "analyzer/capture/files/merge.h"
#include "analyzer/stations/clock_jump.h"

typedef struct SteadyReader SteadyReader;

typedef struct {
    Frame frame;
    Time clock_offset; /* the steps so far, which its timestamp has and `frame.time` has not */
    const PcapngDetails *details; /* only the byte order and the packet's options */
    JumpVerdict jump;             /* what lies between the previous frame and this one */
} SteadyFrame;

/* Goes on from the network's time. It must have had each frame before the next is read. Without a
 * network, the frames keep their timestamps and none is read ahead. */
SteadyReader *steady_reader_new(Merge *merge, const Network *network);
void steady_reader_free(SteadyReader *reader);

/* The result is valid until the next call; NULL at the end. */
const SteadyFrame *steady_reader_next(SteadyReader *reader);
