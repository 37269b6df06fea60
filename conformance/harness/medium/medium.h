/* The channels between the stations and the device: the clock, the attachments, and the capture.
 * Times are on the device's clock, and count from when the medium was opened. */
#pragma once

#include "analyzer/capture/write/pcapng_writer.h"
#include "analyzer/pipeline/analysis.h"
#include "conformance/harness/medium/attachment.h"
#include "conformance/harness/script/vectors/event.h"

/* Called for each packet of the device's. `receivers` has a bit for each station that gets it. */
typedef void DeviceHandler(void *context, const Packet *packet, uint32_t receivers);

typedef struct {
    Attachment *attachment;
    Interface interface;
    LinkAddress device;
    bool device_heard;
    uint32_t device_frames;
} MediumPort;

typedef struct {
    const Profile *profile;
    const Scope *scope;
    MediumPort ports[PORT_LIMIT];
    GQueue send_queue;
    DeviceHandler *handler; /* the caller sets these two */
    void *context;

    Time opened; /* monotonic */
    Time epoch;
    Time due;           /* when the latest poll should have returned; any delay is a stall */
    Time longest_stall; /* for which the scheduler kept this process from running */

    Destination *capture;
    PcapngWriter *writer;
    Unwrapper *unwrapper;
    Analysis *analysis; /* audits the device's frames only, since ours are often wrong on purpose */
    GArray *events;
    GPtrArray *lines; /* one for each frame */
    WireForm form;
    GError *error;

    /* Of the frame being recorded */
    bool incoming;
    bool from_device;
} Medium;

Medium *medium_open(const Profile *profile, const Scope *scope, Placeholders *placeholders,
                    const char *capture_path, GError **error);
void medium_free(Medium *medium);

Time medium_now(const Medium *medium);

/* Sends what is queued, and waits for frames: until the deadline, or for a moment at most. Returns
 * false if the run cannot go on, and `error` then says why. */
bool medium_poll(Medium *medium, Time deadline);

/* These queue a frame. */
void medium_send_ethernet(Medium *medium, uint8_t port, const Ethernet *frame);
void medium_send_ax25(Medium *medium, uint8_t port, const Ax25Frame *frame);

/* Sends what is queued. The capture gets the comment, unless it is NULL, with each frame. */
void medium_flush(Medium *medium, const char *comment);

/* The frame's monitor line, or NULL if there is no such frame. */
const char *medium_frame_line(const Medium *medium, uint32_t frame);

/* Appends the lines of the frames from `first` to `last`, without the middle of a long list. A
 * frame in `cited` (uint32_t) is there wherever it lies, and so are those next to it. */
void medium_list_frames(const Medium *medium, uint32_t first, uint32_t last, const GArray *cited,
                        GPtrArray *lines);

/* Why a port cannot carry frames at present, or NULL. */
const char *medium_attachment_problem(const Medium *medium);
