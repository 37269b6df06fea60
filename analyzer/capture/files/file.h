/* One capture file, in whichever format its content shows. */
#pragma once

#include "analyzer/capture/files/input.h"
#include "analyzer/capture/files/pcapng.h"
#include "analyzer/capture/frame.h"

typedef struct CaptureFile CaptureFile;

/* Each format fills in the two functions, and keeps its own state behind `format`. */
struct CaptureFile {
    Input *input;
    void *format;
    bool (*next)(CaptureFile *file, Frame *frame);
    GDestroyNotify free_format;

    char *damage;          /* why reading stopped before the end, or NULL */
    uint64_t noise_octets; /* between the frames of a KISS log */
    PcapngDetails details; /* of the latest frame */
    GArray *other_blocks;  /* if set, a pcapng adds each PcapngBlock that is no frame */
};

CaptureFile *capture_file_open(const char *path, GError **error);
void capture_file_close(CaptureFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CaptureFile, capture_file_close)

/* Sets all but the frame's number. The frame and its interface are valid until the next call. */
bool capture_file_next(CaptureFile *file, Frame *frame);

/* Opens the input, and leaves it to the caller to start a format. */
CaptureFile *capture_file_new(const char *path, GError **error);

/* The formats. Each recogniser looks at the start of the input without consuming it. */
bool pcap_file_recognise(Input *input);
bool pcap_file_start(CaptureFile *file, GError **error);
bool pcapng_file_recognise(Input *input);
bool pcapng_file_start(CaptureFile *file, GError **error);
bool kiss_file_recognise(Input *input);
void kiss_file_start(CaptureFile *file);

/* libpcap has a number of its own for raw IP. */
uint32_t link_type_of_pcap(int datalink);

/* Says that we do not read this link type, and names it. */
void set_link_type_error(GError **error, uint32_t link_type);
