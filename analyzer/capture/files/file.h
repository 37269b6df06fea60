/* One capture file, in whichever format its content shows. */
#pragma once

#include "analyzer/base/pasted_lines.h"
#include "analyzer/capture/files/capture_list.h"
#include "analyzer/capture/files/pcapng.h"
#include "analyzer/capture/frame.h"

#define CUT_OFF_IN_FRAME "the file is cut off in the middle of a frame"
#define ZEROS_AT_END "zeros stand where frames should, as a power cut leaves them"

typedef struct CaptureFile CaptureFile;

/* Each format fills in the two functions, and keeps its own state behind `format`. */
struct CaptureFile {
    Input *input;
    void *format;
    bool (*next)(CaptureFile *file, Frame *frame);
    GDestroyNotify free_format;
    const Capture *capture;
    bool is_trace;      /* of JNOS */
    bool may_be_joined; /* another pcap or pcapng may follow where the format stops */

    char *damage;          /* why reading stopped before the end, or NULL */
    GPtrArray *remarks;    /* what else the user should know; the reader may take them away */
    guint remark_count;    /* of all so far */
    uint64_t noise_octets; /* between the frames of a KISS log */
    PcapngDetails details; /* of the latest frame */
    GArray *other_blocks;  /* if set, a pcapng adds to it; see pcapng_other_blocks */
};

/* `other_blocks` may be NULL. */
CaptureFile *capture_file_open(Capture *capture, GArray *other_blocks, GError **error);
void capture_file_close(CaptureFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CaptureFile, capture_file_close)

/* Sets all but the frame's number. The frame and its interface are valid until the next call. */
bool capture_file_next(CaptureFile *file, Frame *frame);

/* libpcap has a number of its own for raw IP. */
uint32_t link_type_of_pcap(int datalink);

/* Says that we do not read this link type, and names it. */
void set_link_type_error(GError **error, uint32_t link_type);

/* The rest is for the formats. A recogniser is given the start of the input, and `complete` if it
 * will be shown no more of it. */

void capture_file_remark(CaptureFile *file, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Finds out the format, undoes what lies around it, and starts it. */
bool capture_file_start(CaptureFile *file, GError **error);

/* Where the first pcap or pcapng header begins; the length if there is none. */
size_t find_capture_header(Bytes bytes);

/* What became of a binary file if it was copied as text, which puts a CR before each LF. */
typedef enum {
    TEXT_MODE_NO,
    TEXT_MODE_REVERSIBLE,
    TEXT_MODE_IRREVERSIBLE /* a CR that belonged there cannot be told from the others */
} TextMode;

bool pcap_file_recognise(Bytes head);
TextMode pcap_file_text_mode(Bytes head, Bytes without_cr);
bool pcap_file_start(CaptureFile *file, GError **error);

bool pcapng_file_recognise(Bytes head);
bool pcapng_file_start(CaptureFile *file, GError **error);

bool kiss_file_recognise(Bytes head, bool complete);
TextMode kiss_file_text_mode(Bytes head, Bytes without_cr);
void kiss_file_start(CaptureFile *file);

bool log_read_line(Input *input, PastedLines *lines, PastedLine *line);
void jnos_trace_file_start(CaptureFile *file);
void frame_dump_file_start(CaptureFile *file);

/* Puts the octets that a hex dump of a whole file shows in the place of the input. */
void file_dump_undo(CaptureFile *file);
