/* The channels between the stations and the device: the clock, the attachments, and the capture.
 * Times are on the device's clock, and count from when the medium was opened. */
#pragma once

#include "conformance/harness/medium/attachment.h"
#include "conformance/harness/script/vectors/event.h"

typedef struct Medium Medium;

/* Called for each packet of the device's. `receivers` has a bit for each station that gets it. */
typedef void DeviceHandler(void *context, const Packet *packet, uint32_t receivers);

Medium *medium_open(const Profile *profile, const Scope *scope, Placeholders *placeholders,
                    const char *capture_path, GError **error);
void medium_listen(Medium *medium, DeviceHandler *handler, void *context);

/* Completes the capture, and appends a PacketFinding for each fault in the device's packets. */
bool medium_finish(Medium *medium, GArray *findings, GError **error);
void medium_free(Medium *medium);

Time medium_now(const Medium *medium);

/* Sends what is queued, and waits for frames: until the deadline, or for a moment at most. Returns
 * false if the run cannot go on, and medium_error then says why. */
bool medium_poll(Medium *medium, Time deadline);

/* These queue a frame. */
void medium_send_ethernet(Medium *medium, uint8_t port, const Ethernet *frame);
void medium_send_ax25(Medium *medium, uint8_t port, const Ax25Frame *frame);

/* Sends what is queued. The capture gets the comment, unless it is NULL, with each frame. */
void medium_flush(Medium *medium, const char *comment);

LinkAddress medium_device_address(const Medium *medium, uint8_t port);
const GArray *medium_events(const Medium *medium);

uint32_t medium_frame_count(const Medium *medium);

/* Appends a monitor line for each later frame. The middle of a long list is left out. */
void medium_list_frames(const Medium *medium, uint32_t after, GPtrArray *lines);

/* The longest time for which the scheduler kept this process from running. */
Time medium_longest_stall(const Medium *medium);

const char *medium_error(const Medium *medium);

/* Why a port cannot carry frames at present, or NULL. */
const char *medium_attachment_problem(const Medium *medium);
