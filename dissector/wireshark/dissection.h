/* One RSPF packet while it is being dissected. */
#pragma once

#include "dissector/wireshark/fields.h"

#include "dissector/link/callsign.h"
#include "dissector/rspf/check.h"
#include "dissector/rspf/history.h"
#include "dissector/rspf/reassembly.h"

/* How one bulletin relates to other frames; 0 where it does not. */
typedef struct {
    uint32_t first_frame;
    int64_t delay;
    uint32_t poll_frame;
    uint32_t answer_frame;
} RelatedFrames;

/* What the first pass found out about a packet. Later passes only read it, so that they all show
 * the same, in whatever order the user clicks. */
typedef struct {
    uint32_t duplicate_of;
    RspfFragmentStatus status;
    const RspfPiece *pieces; /* of the fragmented envelope that it completes, if any */
    RspfBulletinSet empty_lists;
    size_t bulletin_count;
    RelatedFrames *related; /* one for each bulletin shown */
} PacketState;

typedef struct {
    tvbuff_t *tvb;
    packet_info *pinfo;
    bool first_pass;
    PacketState *state;

    Ipv4 ip;
    Callsign sender;
    RspfSource source;
    bool connected;
    RspfPacket packet;
    RspfProblems problems;

    /* The bulletins that belong to this frame, if any, and the buffer that they are in. */
    bool has_content;
    RspfEnvelope content;
    RspfPiece piece;
    tvbuff_t *content_tvb;
    size_t content_offset;

    /* The tree item that each problem is about, as far as the tree has been built. */
    proto_item *problem_items[RSPF_CHECK_COUNT];
    proto_item *sync_item;
    proto_item *node_count_item;
} Dissection;

/* reassembly.c */
void reassembly_register(void);
void reassembly_expire(const packet_info *pinfo); /* on the first pass only */

/* Adds a valid fragment. If it completes its envelope, makes that the content and returns true. */
bool reassembly_add(Dissection *dissection, proto_tree *tree);

/* bulletins.c: these run on the first pass only. */
void bulletins_register(void);
void bulletins_add_hello(const Dissection *dissection);
void bulletins_relate_frames(Dissection *dissection);

/* Both set the envelope's `empty_lists`. The first is for an envelope that has ended. */
void bulletins_add_envelope(const RspfSource *source, RspfEnvelope *envelope);
void bulletins_preview(const RspfSource *source, RspfEnvelope *envelope);

/* tree.c */
void tree_add_header(Dissection *dissection, proto_tree *tree);
void tree_add_body(Dissection *dissection, proto_tree *tree);

/* statistics.c */
void statistics_register_tap(void);
void statistics_queue(const Dissection *dissection);
