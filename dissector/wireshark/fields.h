/* The ids of RSPF's filter fields, subtrees and expert items. */
#pragma once

#include "dissector/wireshark/plugin.h"

#include <epan/expert.h>
#include <epan/reassemble.h>

#include "dissector/rspf/problem.h"

/* An envelope's contents. There are two sets: see `Fields`. */
typedef struct {
    int bulletin;
    int router;
    int sequence;
    int subsequence;
    int link_count;
    int kind;
    int relayed;
    int link;
    int horizon;
    int erp;
    int cost;
    int adjacency_count;
    int adjacency;
    int last;
    int reserved;
    int bits;
    int address;
} ContentFields;

typedef struct {
    int protocol;
    int version;
    int type;
    int checksum;
    int checksum_status;
    int checksum_form;
    int checksum_expected;
    int callsign;
    int duplicate_of;
    int rule;
    int data;

    int hello_router;
    int hello_counter;
    int hello_flags;
    int hello_connectionless;
    int hello_reserved;
    int hello_text;

    int envelope;
    int fragment_number;
    int fragment_total;
    int sync;
    int node_count;
    int envelope_id;

    int first_seen;
    int delay;
    int answer_in;
    int answer_to;

    /* A fragment is previewed under names of its own, or else a filter or a column would find each
     * bulletin twice: there, and again where its envelope is complete. */
    ContentFields content;
    ContentFields preview;
    int preview_root;
} Fields;

typedef struct {
    int rspf;
    int checksum;
    int flags;
    int envelope;
    int preview;
    int bulletin;
    int link;
    int adjacency;
} Subtrees;

extern Fields fields;
extern Subtrees subtrees;
extern expert_field check_experts[RSPF_CHECK_COUNT];
extern expert_field truncation_expert;
extern const fragment_items reassembly_fields;

void fields_register(void);

/* Registers one field. Wireshark keeps the pointers, so the description is never freed. */
void field_register(int protocol, hf_register_info info);
void subtree_register(int *id);
void expert_register(int protocol, expert_field *id, const char *name, int group, int severity,
                     const char *summary);

#define FIELD(id, name, filter, type, display, strings, mask, blurb)                               \
    ((hf_register_info){&(id), {name, filter, type, display, strings, mask, blurb, HFILL}})
