/* A conversation as a vector: each turn, and after it the steps that check what the text requires.
 */
#pragma once

#include "conformance/harness/explore/conversation.h"
#include "conformance/harness/script/profiles/profile.h"

typedef struct {
    char *text;                      /* a whole file */
    uint32_t last_lines[TURN_LIMIT]; /* of each turn's steps */
} ConversationVector;

/* The caller frees the text. */
ConversationVector conversation_vector(const Conversation *conversation, const Profile *profile,
                                       const char *id);
