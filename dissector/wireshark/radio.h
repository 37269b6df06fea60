/* Follows AX.25 connections beside Wireshark's own dissector, and joins PID 0x08 segments. */
#pragma once

#include "dissector/wireshark/plugin.h"

#include "dissector/link/callsign.h"

typedef struct {
    Callsign sender; /* none if the packet did not come over AX.25 */
    bool connected;
    uint32_t repeat_of; /* the frame that this one retransmits, or 0 */
} RadioFrame;

RadioFrame radio_frame(packet_info *pinfo);
