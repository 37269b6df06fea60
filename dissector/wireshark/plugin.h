/* What the plugin's parts share. */
#pragma once

#include "dissector/wireshark/compat.h"

#include "dissector/bytes.h"

#define SECOND INT64_C(1000000000)

void rspf_register(void);
void rspf_hand_off(void);
void statistics_register(void);
void carriers_register(void);
void carriers_hand_off(void);
void radio_register(void);
void radio_hand_off(void);

/* As much of the buffer as was captured. */
static inline Bytes bytes_of_tvb(tvbuff_t *tvb)
{
    const guint length = tvb_captured_length(tvb);
    return (Bytes){length > 0 ? tvb_get_ptr(tvb, 0, (gint)length) : NULL, length};
}

/* In nanoseconds, held within a range where differences cannot overflow. */
static inline int64_t time_of_frame(const packet_info *pinfo)
{
    const int64_t limit = INT64_MAX / SECOND / 4;
    return CLAMP((int64_t)pinfo->abs_ts.secs, -limit, limit) * SECOND + pinfo->abs_ts.nsecs;
}

static inline proto_item *generated(proto_item *item)
{
    proto_item_set_generated(item);
    return item;
}

/* A map from 64-bit keys that empties itself when the capture is closed. */
wmem_map_t *file_map_new(void);

/* The value under this key, made as zeros if there is none. */
void *file_map_entry(wmem_map_t *map, uint64_t key, size_t size);
