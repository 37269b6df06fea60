#include "analyzer/drawing/track.h"

#include "analyzer/report/json.h"

struct Track {
    unsigned width;
    GArray *old_rows;
    GArray *new_rows;
    json_t *edits;
};

/* Rows that are kept, and the difference that follows them. */
typedef struct {
    guint kept;
    guint dropped;
    guint inserted;
} Splice;

Track *track_new(unsigned width)
{
    Track *track = g_new(Track, 1);
    *track = (Track){width, g_array_new(false, false, sizeof(Row)),
                     g_array_new(false, false, sizeof(Row)), json_object()};
    return track;
}

void track_free(Track *track)
{
    g_array_unref(track->old_rows);
    g_array_unref(track->new_rows);
    json_decref(track->edits);
    g_free(track);
}

void track_add(Track *track, Row row)
{
    g_array_append_val(track->new_rows, row);
}

static const Row *row_at(const GArray *rows, guint index)
{
    return index < rows->len ? &g_array_index(rows, Row, index) : NULL;
}

static Splice next_splice(const Track *track, guint old_start, guint new_start)
{
    for (Splice splice = {0};;) {
        const Row *old = row_at(track->old_rows, old_start + splice.kept + splice.dropped);
        const Row *new = row_at(track->new_rows, new_start + splice.kept + splice.inserted);
        const bool same = old && new &&memcmp(old->cells, new->cells, sizeof old->cells) == 0;
        if ((!old && !new) || (same && splice.dropped + splice.inserted > 0)) {
            return splice;
        }
        if (same) {
            splice.kept++;
        } else {
            splice.dropped += old && (!new || old->order <= new->order);
            splice.inserted += new && (!old || new->order <= old->order);
        }
    }
}

static void append_numbers(GString *edit, const uint32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        text_append_number(edit->len > 0 ? g_string_append_c(edit, ',') : edit, numbers[i]);
    }
}

static GString *edit_of(const Track *track)
{
    GString *edit = g_string_new(NULL);
    for (guint old = 0, new = 0;;) {
        const Splice splice = next_splice(track, old, new);
        if (splice.dropped + splice.inserted == 0) {
            return edit;
        }
        const uint32_t counts[] = {splice.kept, splice.dropped, splice.inserted};
        append_numbers(edit, counts, G_N_ELEMENTS(counts));
        old += splice.kept + splice.dropped;
        new += splice.kept;
        for (guint i = 0; i < splice.inserted; i++) {
            append_numbers(edit, g_array_index(track->new_rows, Row, new ++).cells, track->width);
        }
    }
}

void track_end_step(Track *track, guint step)
{
    g_autoptr(GString) edit = edit_of(track);
    if (edit->len > 0) {
        g_autofree char *key = g_strdup_printf("%u", step);
        json_put(track->edits, key, json_string_nocheck(edit->str));
    }
    GArray *spare = track->old_rows;
    track->old_rows = track->new_rows;
    track->new_rows = g_array_set_size(spare, 0);
}

json_t *track_json(const Track *track)
{
    return json_incref(track->edits);
}
