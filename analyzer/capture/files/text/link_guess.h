/* A hex dump does not name its link type, so a frame's own headers must show it. */
#pragma once

#include "analyzer/capture/frame.h"

/* LINK_UNKNOWN if nothing fits. Takes off what is left of a header that the dump shows in part. */
LinkType link_type_guess(Bytes *frame);
