/* Plays conversations at a device, and shrinks those that fail. */
#pragma once

#include "conformance/harness/explore/conversation_vector.h"
#include "conformance/harness/run/schedule.h"
#include "conformance/harness/script/vectors/suite.h"

/* Some conversations, and how each went. */
typedef struct {
    GArray *conversations;
    GArray *vectors; /* ConversationVector */
    Suite *suite;
    GPtrArray *results; /* in the order of the conversations */
} Batch;

/* Takes over the conversations, and leaves NAME-N.yaml beside each capture in the settings' folder.
 * N is the seed if `by_seed`, and otherwise counts from 1. An interruption is an error. */
Batch *batch_play(const ScheduleSettings *settings, GArray *conversations, const char *name,
                  bool by_seed, GError **error);
void batch_free(Batch *batch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Batch, batch_free)

/* The requirement that a result shows to be broken, or NULL. */
const char *broken_requirement(const Result *result);

/* Takes turns and links out of a failed conversation, for as long as it breaks the same
 * requirement. */
bool batch_shrink(const ScheduleSettings *settings, const Batch *batch, guint position,
                  Conversation *shrunk, GError **error);
