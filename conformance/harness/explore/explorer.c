#include "conformance/harness/explore/explorer.h"

#include "analyzer/base/auto_new.h"

static void clear_vector(void *vector)
{
    g_free(((ConversationVector *)vector)->text);
}

void batch_free(Batch *batch)
{
    g_clear_pointer(&batch->results, g_ptr_array_unref);
    g_clear_pointer(&batch->suite, suite_free);
    g_array_unref(batch->vectors);
    g_array_unref(batch->conversations);
    g_free(batch);
}

Batch *batch_play(const ScheduleSettings *settings, GArray *conversations, const char *name,
                  bool by_seed, GError **error)
{
    g_autoptr(Batch) batch = AUTO_NEW(Batch, 1);
    batch->conversations = conversations;
    batch->vectors = g_array_new(false, false, sizeof(ConversationVector));
    g_array_set_clear_func(batch->vectors, clear_vector);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    FOR_EACH_VALUE (const Conversation, conversation, conversations) {
        g_autofree char *id =
            g_strdup_printf("%s-%u", name, by_seed ? conversation->seed : paths->len + 1);
        const ConversationVector vector = conversation_vector(conversation, settings->profile, id);
        g_array_append_val(batch->vectors, vector);
        g_ptr_array_add(paths, g_strdup_printf("%s/%s.yaml", settings->folder, id));
        if (!g_file_set_contents_full(paths->pdata[paths->len - 1], vector.text, -1,
                                      G_FILE_SET_CONTENTS_CONSISTENT, 0666, error)) {
            return NULL;
        }
    }
    g_ptr_array_add(paths, NULL);
    batch->suite = suite_load((const char *const *)paths->pdata, error);
    if (!batch->suite || !suite_check_profile(batch->suite, settings->profile, error)) {
        return NULL;
    }
    /* The suite's choice is sorted by requirement, and its whole list is in the order of the files.
     */
    g_autoptr(GPtrArray) vectors = g_ptr_array_copy(batch->suite->vectors, NULL, NULL);
    g_ptr_array_set_free_func(vectors, NULL);
    g_ptr_array_remove_range(vectors, 0, batch->suite->bundled_count);
    bool interrupted = false;
    batch->results = schedule_run(settings, vectors, &interrupted);
    return !interrupted || FAIL_WITH(error, "interrupted") ? g_steal_pointer(&batch) : NULL;
}

const char *broken_requirement(const Result *result)
{
    if (result->verdict < VERDICT_WARN || result->broken == 0) {
        return NULL;
    }
    const Requirement *requirement =
        result->vector->requirements->pdata[g_bit_nth_lsf(result->broken, -1)];
    return requirement->id;
}

/* What comes after the step that failed was never played. */
static Conversation played_part(const Batch *batch, guint position)
{
    Conversation conversation = g_array_index(batch->conversations, Conversation, position);
    const ConversationVector *vector = &g_array_index(batch->vectors, ConversationVector, position);
    const Result *result = batch->results->pdata[position];
    while (!result->in_packets && conversation.count > 1 &&
           vector->last_lines[conversation.count - 2] >= result->line) {
        conversation.count--;
    }
    return conversation;
}

/* A turn, or one link of it. */
typedef struct {
    uint8_t turn;
    Place place; /* PLACE_COUNT for the whole turn */
} Removal;

/* The later turns come first, so that the removals can be made one after another. */
static GArray *possible_removals(const Conversation *conversation, bool of_links)
{
    GArray *removals = g_array_new(false, false, sizeof(Removal));
    for (uint8_t turn = conversation->count; turn-- > 0;) {
        const SentBulletin *bulletin = &conversation->turns[turn].bulletin;
        for (Place place = 0; place <= PLACE_COUNT; place++) {
            if (place == PLACE_COUNT ? !of_links
                                     : of_links && bulletin->links[place].cost != 0 &&
                                           sent_link_count(bulletin) > 1) {
                g_array_append_val(removals, ((Removal){turn, place}));
            }
        }
    }
    return removals;
}

/* Each removal alone, or if `together` each with all those before it. */
static GArray *with_removals(const Conversation *whole, const GArray *removals, bool together)
{
    GArray *conversations = g_array_new(false, false, sizeof(Conversation));
    Conversation conversation = *whole;
    FOR_EACH_VALUE (const Removal, removal, removals) {
        conversation = together ? conversation : *whole;
        if (removal->place == PLACE_COUNT) {
            conversation_remove_turn(&conversation, removal->turn);
        } else {
            conversation_remove_link(&conversation, removal->turn, removal->place);
        }
        g_array_append_val(conversations, conversation);
    }
    return conversations;
}

/* Keeps the removals after which the requirement is still broken, and sets `best` to what the last
 * of them gave. */
static bool try_removals(const ScheduleSettings *settings, const char *requirement,
                         const Conversation *whole, GArray *removals, bool together,
                         Conversation *best, GError **error)
{
    if (removals->len <= (together ? 1U : 0U)) {
        return true;
    }
    g_autoptr(Batch) batch =
        batch_play(settings, with_removals(whole, removals, together), "trial", false, error);
    guint kept = 0;
    for (guint i = 0; batch && i < batch->results->len; i++) {
        if (g_strcmp0(broken_requirement(batch->results->pdata[i]), requirement) == 0) {
            g_array_index(removals, Removal, kept++) = g_array_index(removals, Removal, i);
            *best = played_part(batch, i);
        }
    }
    g_array_set_size(removals, kept);
    return batch != NULL;
}

bool batch_shrink(const ScheduleSettings *settings, const Batch *batch, guint position,
                  Conversation *shrunk, GError **error)
{
    const char *requirement = broken_requirement(batch->results->pdata[position]);
    *shrunk = played_part(batch, position);
    for (int of_links = 0; of_links <= 1;) {
        const Conversation whole = *shrunk;
        g_autoptr(GArray) removals = possible_removals(&whole, of_links);
        if (!try_removals(settings, requirement, &whole, removals, false, shrunk, error)) {
            return false;
        }
        const guint harmless = removals->len;
        if (!try_removals(settings, requirement, &whole, removals, true, shrunk, error)) {
            return false;
        }
        /* Unless all could go together, more may go in another pass. */
        of_links += removals->len == harmless;
    }
    return true;
}
