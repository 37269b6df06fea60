/* Several capture files as one series of frames, in order of time. */
#pragma once

#include "analyzer/capture/files/capture_list.h"
#include "analyzer/capture/files/pcapng.h"
#include "analyzer/capture/frame.h"

typedef struct Merge Merge;

typedef struct MergeInput {
    Capture *capture;
    GArray *anchors;                /* ClockAnchor, if its timestamps are to be corrected */
    const struct MergeInput *after; /* another of the list, which must end first; or NULL */
} MergeInput;

/* The list's captures as they are, and then an input without one. Free the array. */
MergeInput *merge_inputs_of(const CaptureList *list);

/* An error names the file. One that was only found in a folder or archive draws a warning instead,
 * unless none can be read. The captures and anchors must outlive the merge. */
Merge *merge_open_inputs(const MergeInput *inputs, GError **error);
Merge *merge_open(const char *const *paths, Protocols protocols, GError **error);
void merge_close(Merge *merge);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Merge, merge_close)

/* The frame's bytes are valid until the next call, and its interface until the merge is closed. */
bool merge_next(Merge *merge, Frame *frame);

/* For the frame that merge_next has just given, and valid as long as its bytes. */
const PcapngDetails *merge_details(const Merge *merge);

/* The place of its file in the list of inputs. */
guint merge_input_place(const Merge *merge);

/* Fails if a file has had frames, but none of a link type that we read. A pcapng may describe
 * an interface at any point, so only reading it can tell. */
bool merge_check_link_types(const Merge *merge, GError **error);

/* A line for each file that ended early or was left out, and each remark on one. */
const GPtrArray *merge_warnings(const Merge *merge);

uint64_t merge_noise_octets(const Merge *merge);

/* True once a file has given a frame while another had begun and not yet ended. */
bool merge_has_overlapped(const Merge *merge);
