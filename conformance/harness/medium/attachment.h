/* The link to one port of the device. Frames pass in the form in which they are captured:
 * Ethernet on a tap, and a KISS type octet followed by AX.25 on everything else. */
#pragma once

#include "conformance/harness/script/profiles/placeholders.h"

typedef struct Attachment Attachment;
typedef void ReceiveHandler(void *context, uint8_t port, Bytes frame);

/* Opens it as far as can be done before the device starts, and fills in its placeholders. */
Attachment *attachment_open(const Profile *profile, const Scope *scope, uint8_t port,
                            Placeholders *placeholders, GError **error);
void attachment_close(Attachment *attachment);

/* The descriptor to wait on, or -1. Each call tries again to reach a device that is starting. */
int attachment_descriptor(Attachment *attachment);

/* Why no frame can pass at present, or NULL. */
const char *attachment_problem(const Attachment *attachment);

void attachment_read(Attachment *attachment, ReceiveHandler *handler, void *context);

/* Never blocks. The frame is dropped if the device is not attached. */
void attachment_write(Attachment *attachment, Bytes frame);
